import type { Field } from '../../../emulator/registers/io-registers';
import { type Capacity, OutputBuffer, type OutputKind } from './output-buffer';
import type { Target } from '../target';

export const SERIAL_CHANNELS = [0, 1, 2, 3];
/** VS Code's Debug Console is far slower than its terminals, and keeps much more. */
const DEBUG_CONSOLE: Capacity = { burst: 128 * 1024, perMs: 16 };
const LONGEST_LINE = 2000;

/** `terminal` is the serial channel whose terminal gets the text. An empty text only asks for the terminal. */
export type OutputListener = (kind: OutputKind, text: string, terminal?: number) => void;

/** Leads what a machine prints to the console, or each serial channel to a terminal of its own. */
export class MachineOutput {
  private readonly console: OutputBuffer;
  private readonly terminals: OutputBuffer[] = [];
  private readonly receivers: Field[] = [];
  private readonly announced = new Set<number>();
  private column = 0;

  constructor(
    private readonly target: Target,
    withTerminals: boolean,
    replaying: () => boolean,
    private readonly listener: OutputListener,
  ) {
    const { machine, encoding } = target;
    this.console = withTerminals
      ? new OutputBuffer((kind, text) => this.printLines(kind, text), encoding, DEBUG_CONSOLE)
      : new OutputBuffer(listener, encoding);
    for (const channel of withTerminals ? SERIAL_CHANNELS : []) {
      this.terminals.push(new OutputBuffer((kind, text) => listener(kind, text, channel), encoding));
      const receiver = machine.chip.io.field(`RXEN${channel}`);
      this.receivers.push(receiver);
      receiver.register.afterWrite(() => this.announceReceivers());
    }
    this.announceReceivers();
    machine.onConsole = (byte) => {
      if (!replaying()) this.console.writeByte(byte, 'console');
    };
    machine.onLog = (text) => {
      if (!replaying()) this.writeNote(text);
    };
    machine.chip.serial.sent.on(({ channel, byte }) => {
      if (!replaying()) this.writeSerial(byte, channel);
    });
  }

  writeNote(line: string): void {
    this.console.writeNote(line);
  }

  /** The bytes that the transmitters hold would still leave a real chip. */
  finishSending(): void {
    for (const channel of SERIAL_CHANNELS)
      for (const byte of this.target.machine.chip.serial.sending(channel)) this.writeSerial(byte, channel);
  }

  flush(options?: { final: boolean }): void {
    for (const buffer of [...this.terminals, this.console]) buffer.flush(options);
  }

  /** The Debug Console joins messages into one growing row until one of them ends with a line end. */
  private printLines(kind: OutputKind, text: string): void {
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) this.listener(kind, text.slice(0, end));
    this.column = (end > 0 ? 0 : this.column) + text.length - end;
    const tooLong = this.column > LONGEST_LINE;
    if (tooLong) this.column = 0;
    if (end < text.length) this.listener(kind, text.slice(end) + (tooLong ? '\n' : ''));
  }

  private writeSerial(byte: number, channel: number): void {
    if (channel === this.target.machine.board.display?.serialChannel) return;
    (this.terminals[channel] ?? this.console).writeByte(byte, channel);
  }

  /** Firmware that echoes prints nothing until someone has a terminal to type in. */
  private announceReceivers(): void {
    this.receivers.forEach(({ isSet }, channel) => {
      if (!isSet || this.announced.has(channel)) return;
      this.announced.add(channel);
      this.listener('firmware', '', channel);
    });
  }
}
