import { hex } from '../../../emulator/isa/hex';
import { decodeText } from '../../text';
import { DamagedDebugData } from '../model';

const LONGEST_LEB = 19;
const LONG_FORMAT = 0xffffffff;

export interface Section {
  readonly name: string;
  readonly bytes: Buffer;
}

/** What `read` gives, or undefined if it meets damage. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof DamagedDebugData) return undefined;
    throw error;
  }
}

/** Reads little-endian data from part of a section, and never beyond it. */
export class Cursor {
  private readonly bytes: Buffer;

  constructor(
    readonly section: Section,
    public at = 0,
    readonly end = section.bytes.length,
  ) {
    this.bytes = section.bytes;
    if (!(at >= 0 && at <= end)) throw this.damage('a reference points outside the section');
  }

  get done(): boolean {
    return this.at >= this.end;
  }

  damage(cause: string): DamagedDebugData {
    return new DamagedDebugData(`${this.section.name} at offset ${hex(this.at, 1)}: ${cause}`);
  }

  /** Passes `size` bytes and gives the offset of the first. */
  skip(size: number): number {
    if (size > this.end - this.at) throw this.damage('the data ends too early');
    this.at += size;
    return this.at - size;
  }

  /** A cursor over the next `size` bytes, which this one passes. */
  part(size: number): Cursor {
    return new Cursor(this.section, this.skip(size), this.at);
  }

  copy(): Cursor {
    return new Cursor(this.section, this.at, this.end);
  }

  take(size: number): Buffer {
    return this.bytes.subarray(this.skip(size), this.at);
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  unsigned(size: number): number {
    return size === 8 ? Number(this.wide()) : this.bytes.readUIntLE(this.skip(size), size);
  }

  signed(size: number): number {
    return this.bytes.readIntLE(this.skip(size), size);
  }

  wide(): bigint {
    return this.bytes.readBigUInt64LE(this.skip(8));
  }

  /** LEB128, as a number wherever that is exact. */
  exactLeb(signed: boolean): number | bigint {
    const start = this.at;
    let value = 0;
    for (let scale = 1; scale < 2 ** 49; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return signed && byte & 0x40 ? value - scale * 128 : value;
    }
    let wide = BigInt(value);
    while (this.at - start < LONGEST_LEB) {
      const byte = this.byte();
      wide |= BigInt(byte & 0x7f) << BigInt(7 * (this.at - start - 1));
      if (byte < 0x80) return signed ? BigInt.asIntN(7 * (this.at - start), wide) : wide;
    }
    throw this.damage('a number has no end');
  }

  uleb(): number {
    return Number(this.exactLeb(false));
  }

  sleb(): number {
    return Number(this.exactLeb(true));
  }

  /** Passes a string and its terminator, and gives the offset of its start. */
  skipString(): number {
    const end = this.bytes.indexOf(0, this.at);
    if (end < 0) throw this.damage('a string has no end');
    return this.skip(end + 1 - this.at);
  }

  string(): string {
    const start = this.skipString();
    const text = this.bytes.toString('latin1', start, this.at - 1);
    return /[\x80-\xff]/.test(text) ? decodeText(this.bytes.subarray(start, this.at - 1)) : text;
  }

  /** A unit or line program that begins with its length, which also tells the size of its offsets. */
  lengthPrefixed(): { body: Cursor; offsetSize: number } {
    const length = this.unsigned(4);
    return length === LONG_FORMAT
      ? { body: this.part(this.unsigned(8)), offsetSize: 8 }
      : { body: this.part(length), offsetSize: 4 };
  }
}
