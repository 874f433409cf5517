export const ENCODINGS = ['auto', 'utf-8', 'shift_jis'] as const;
export type Encoding = (typeof ENCODINGS)[number];

const LINE_FEED = 0x0a;

/** Decodes bytes as they come. With `auto`, a line is UTF-8 until it proves not to be, and then Shift_JIS. */
export class OutputDecoder {
  private readonly decoder: InstanceType<typeof TextDecoder>;
  private trial = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  /** The start of what may be a UTF-8 character. */
  private held: number[] = [];
  private decided: boolean;

  constructor(private readonly encoding: Encoding) {
    this.decoder = new TextDecoder(encoding === 'auto' ? 'shift_jis' : encoding);
    this.decided = encoding !== 'auto';
  }

  /** Holds back an unfinished character, unless nothing more can come. */
  decode(bytes: readonly number[], final: boolean): string {
    let text = '';
    for (let start = 0, end; start < bytes.length; start = end) {
      end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
      text += this.decodeWithinLine(bytes.slice(start, end));
      if (bytes[end - 1] === LINE_FEED) this.decided = this.encoding !== 'auto';
    }
    if (!final) return text;
    return text + this.decoder.decode() + new TextDecoder().decode(Uint8Array.from(this.held.splice(0)));
  }

  private decodeWithinLine(bytes: readonly number[]): string {
    if (this.decided) return this.decoder.decode(Uint8Array.from(bytes), { stream: true });
    const pending = Uint8Array.from([...this.held, ...bytes]);
    try {
      const text = this.trial.decode(Uint8Array.from(bytes), { stream: true });
      this.held = [...pending.subarray(Buffer.byteLength(text))];
      return text;
    } catch {
      this.trial = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
      this.held = [];
      this.decided = true;
      return this.decoder.decode(pending, { stream: true });
    }
  }
}
