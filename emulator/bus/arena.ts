// One buffer holds the CPU's registers, the bus's tables and all memory, at fixed offsets, so that the
// hot paths index a single typed array. Parts that are never touched take no physical memory.

export const ADDRESS_MASK = 0x0fffffff;
export const PAGE_BITS = 8;
export const PAGE_SIZE = 1 << PAGE_BITS;
const TABLE_BYTES = 4 * ((ADDRESS_MASK + 1) >> PAGE_BITS);

export const COSTS_OFFSET = 0x1000;
export const FETCH_TABLE_OFFSET = 0x10000;
export const READ_TABLE_OFFSET = FETCH_TABLE_OFFSET + TABLE_BYTES;
export const WRITE_TABLE_OFFSET = READ_TABLE_OFFSET + TABLE_BYTES;
const MEMORY_OFFSET = WRITE_TABLE_OFFSET + TABLE_BYTES;

export class Arena {
  readonly buffer: ArrayBuffer;
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly words: Int32Array;
  private used = MEMORY_OFFSET;

  constructor(memoryBytes: number) {
    this.buffer = new ArrayBuffer(MEMORY_OFFSET + memoryBytes);
    this.bytes = new Uint8Array(this.buffer);
    this.halves = new Uint16Array(this.buffer);
    this.words = new Int32Array(this.buffer);
  }

  /** Returns the offset of `size` more bytes. */
  allocate(size: number): number {
    this.used += size;
    return this.used - size;
  }
}
