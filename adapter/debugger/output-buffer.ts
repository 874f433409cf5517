import { type Encoding, OutputDecoder } from './output-decoder';

const BATCH_MS = 30;

/** `firmware` is what the program prints; `note` is what the debugger and the emulator have to say. */
export type OutputKind = 'firmware' | 'note';

/** Gathers output into few messages, in order. Firmware writes one byte at a time. */
export class OutputBuffer {
  private readonly decoder: OutputDecoder;
  private bytes: number[] = [];
  private notes = '';
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly emit: (kind: OutputKind, text: string) => void,
    encoding: Encoding = 'auto',
  ) {
    this.decoder = new OutputDecoder(encoding);
  }

  writeByte(byte: number): void {
    if (this.notes) this.flush();
    this.bytes.push(byte);
    this.flushSoon();
  }

  writeNote(line: string): void {
    if (this.bytes.length > 0) this.flush();
    this.notes += line.endsWith('\n') ? line : `${line}\n`;
    this.flushSoon();
  }

  /** Holds back an unfinished character, unless nothing more can come. */
  flush({ final } = { final: false }): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const text = this.decoder.decode(this.bytes, final);
    if (text) this.emit('firmware', text);
    if (this.notes) this.emit('note', this.notes);
    this.bytes = [];
    this.notes = '';
  }

  private flushSoon(): void {
    this.timer ??= setTimeout(() => this.flush(), BATCH_MS);
  }
}
