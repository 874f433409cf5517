import { type Encoding, OutputDecoder } from './output-decoder';

const BATCH_MS = 30;
const FLOOD_BATCH_MS = 250;
// Output is paid for in bytes, and more for what costs an editor a row or a message.
const LINE_COST = 32;
const WIDE: Capacity = { burst: 512 * 1024, perMs: 128 };
/** The end of a flood is always shown, since it holds the last words before a stop. */
const LEAST_SHOWN = 4096;
const LINE_FEED = 0x0a;

/** `firmware` is what the program prints; `note` is what the debugger and the emulator have to say. */
export type OutputKind = 'firmware' | 'note';
/** The semihosting console, or a serial channel. */
type Source = 'console' | number;

/** What a reader takes at once, and in each millisecond after that. */
export interface Capacity {
  readonly burst: number;
  readonly perMs: number;
}

type Piece = { cost: number } & ({ source: Source; bytes: number[] } | { source: 'note'; text: string });

function costOf(byte: number): number {
  return byte === LINE_FEED ? LINE_COST : 1;
}

/** How many of the last bytes a budget pays for. They start at a line or, failing that, a UTF-8 character. */
function affordable(bytes: readonly number[], budget: number): number {
  let start = bytes.length;
  while (start > 0 && (budget -= costOf(bytes[start - 1])) >= 0) start--;
  const nextLine = bytes.indexOf(LINE_FEED, start) + 1;
  if (nextLine > 0 && nextLine < bytes.length) start = nextLine;
  else for (let skipped = 0; skipped < 3 && (bytes[start] & 0xc0) === 0x80; skipped++) start++;
  return bytes.length - start;
}

/** Gathers output into few messages, in order. Of more than an editor can show, it drops the oldest and says so. */
export class OutputBuffer {
  private readonly decoders = new Map<Source, OutputDecoder>();
  private pieces: Piece[] = [];
  private cost = 0;
  private dropped = 0;
  private allowance = Infinity;
  private flushedAt = performance.now();
  private batchMs = BATCH_MS;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly emit: (kind: OutputKind, text: string) => void,
    private readonly encoding: Encoding = 'auto',
    private readonly capacity = WIDE,
  ) {}

  writeByte(byte: number, source: Source): void {
    const last = this.pieces.at(-1);
    const cost = costOf(byte);
    if (last?.source === source) {
      last.bytes.push(byte);
      last.cost += cost;
    } else this.pieces.push({ source, bytes: [byte], cost });
    this.spend(cost);
  }

  writeNote(line: string): void {
    const text = line.endsWith('\n') ? line : `${line}\n`;
    const cost = text.length + LINE_COST;
    this.pieces.push({ source: 'note', text, cost });
    this.spend(cost);
  }

  /** Holds back an unfinished character, unless nothing more can come. */
  flush({ final } = { final: false }): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const now = performance.now();
    const earned = this.allowance + (now - this.flushedAt) * this.capacity.perMs;
    const allowance = Math.max(LEAST_SHOWN, Math.min(this.capacity.burst, earned));
    this.trimTo(allowance);
    this.allowance = allowance - this.cost;
    this.flushedAt = now;
    this.batchMs = this.dropped > 0 ? FLOOD_BATCH_MS : BATCH_MS;
    const messages = this.messages(final);
    this.pieces = [];
    this.cost = this.dropped = 0;
    for (const { kind, text } of messages) this.emit(kind, text);
  }

  private messages(final: boolean): { kind: OutputKind; text: string }[] {
    const messages: { kind: OutputKind; text: string }[] = [];
    const add = (kind: OutputKind, text: string): void => {
      const last = messages.at(-1);
      if (last?.kind === kind) last.text += text;
      else if (text) messages.push({ kind, text });
    };
    if (this.dropped > 0) add('note', `\n[Output too fast to show: ${this.dropped} bytes dropped]\n`);
    for (const piece of this.pieces) {
      if (piece.source === 'note') add('note', piece.text);
      else add('firmware', this.decoderOf(piece.source).decode(piece.bytes, false));
    }
    if (final) for (const decoder of this.decoders.values()) add('firmware', decoder.decode([], true));
    return messages;
  }

  private decoderOf(source: Source): OutputDecoder {
    if (!this.decoders.has(source)) this.decoders.set(source, new OutputDecoder(this.encoding));
    return this.decoders.get(source)!;
  }

  private spend(cost: number): void {
    this.cost += cost;
    if (this.cost > 2 * this.capacity.burst) this.trimTo(LEAST_SHOWN);
    this.timer ??= setTimeout(() => this.flush(), this.batchMs);
  }

  private trimTo(budget: number): void {
    let whole = 0;
    for (const piece of this.pieces) {
      if (this.cost <= budget) break;
      this.cost -= piece.cost;
      if (piece.source === 'note') this.dropped += piece.text.length;
      else {
        const lost = piece.bytes.length - affordable(piece.bytes, budget - this.cost);
        this.dropped += lost;
        this.decoders.delete(piece.source);
        piece.bytes = piece.bytes.slice(lost);
        piece.cost = piece.bytes.reduce((sum, byte) => sum + costOf(byte), 0);
        this.cost += piece.cost;
        if (piece.cost > 0) break;
      }
      whole++;
    }
    this.pieces.splice(0, whole);
  }
}
