import type { Arena } from './arena';
import type { BusDevice, Size } from './device';

const CHUNK_BITS = 12;
const CHUNK_SIZE = 1 << CHUNK_BITS;

/** A memory's contents in chunks; `undefined` is one still blank. Images share their unchanged chunks. */
export type MemoryImage = readonly (Uint8Array | undefined)[];

/** A flash chip's command logic, which stands between the bus and the cells. */
export interface MemoryController extends BusDevice {
  /** Whether reads get its answers instead of the cells. It calls `Bus.withdraw` as this begins. */
  readonly answering: boolean;
  /** Returns whether the write meant anything to it. */
  write(address: number, size: Size, value: number): boolean;
}

/** A RAM, ROM or flash, whose bytes live in the arena. */
export class Memory {
  readonly base: number;
  readonly blank: number;
  controller: MemoryController | undefined = undefined;
  private readonly dirty = new Set<number>();
  private image: MemoryImage;

  constructor(
    private readonly arena: Arena,
    readonly name: string,
    readonly size: number,
    readonly writable: boolean,
  ) {
    this.base = arena.allocate(size);
    this.blank = writable ? 0 : 0xff;
    if (this.blank !== 0) arena.bytes.fill(this.blank, this.base, this.base + size);
    this.image = new Array<undefined>(Math.ceil(size / CHUNK_SIZE)).fill(undefined);
  }

  /** The controller, while reads go to it. */
  get standIn(): BusDevice | undefined {
    return this.controller?.answering ? this.controller : undefined;
  }

  /** Where in the arena a bus address falls; the memory repeats. */
  locate(address: number): number {
    return this.base + (address & (this.size - 1));
  }

  get(address: number, size: Size): number {
    const at = this.locate(address);
    if (size === 4) return this.arena.words[at >> 2];
    return size === 2 ? this.arena.halves[at >> 1] : this.arena.bytes[at];
  }

  set(address: number, size: Size, value: number): void {
    const at = this.locate(address);
    this.dirty.add((at - this.base) >> CHUNK_BITS);
    if (size === 4) this.arena.words[at >> 2] = value;
    else if (size === 2) this.arena.halves[at >> 1] = value;
    else this.arena.bytes[at] = value;
  }

  /** The bytes must lie within one page. */
  getBytes(address: number, count: number): Uint8Array {
    const at = this.locate(address);
    return this.arena.bytes.subarray(at, at + count);
  }

  /** The bytes must lie within one page. */
  setBytes(address: number, bytes: Uint8Array): void {
    const at = this.locate(address);
    this.dirty.add((at - this.base) >> CHUNK_BITS);
    this.arena.bytes.set(bytes, at);
  }

  save(): MemoryImage {
    if (this.dirty.size > 0) {
      const image = this.image.slice();
      for (const chunk of this.dirty) image[chunk] = this.chunk(chunk).slice();
      this.image = image;
      this.dirty.clear();
    }
    return this.image;
  }

  restore(image: MemoryImage): void {
    if (image === this.image && this.dirty.size === 0) return;
    image.forEach((bytes, chunk) => {
      if (bytes === this.image[chunk] && !this.dirty.has(chunk)) return;
      if (bytes) this.chunk(chunk).set(bytes);
      else this.chunk(chunk).fill(this.blank);
    });
    this.image = image;
    this.dirty.clear();
  }

  private chunk(index: number): Uint8Array {
    const start = index << CHUNK_BITS;
    return this.arena.bytes.subarray(this.base + start, this.base + Math.min(this.size, start + CHUNK_SIZE));
  }
}
