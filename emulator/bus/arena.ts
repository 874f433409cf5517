// One buffer holds the CPU's registers, the bus's tables and all memory, at fixed offsets, so that the
// hot paths index a single typed array. Parts that are never touched take no physical memory.

export const ADDRESS_MASK = 0x0fffffff;
export const PAGE_BITS = 8;
export const PAGE_SIZE = 1 << PAGE_BITS;
/** The bits of a page table's entry that hold the page's region. */
export const REGION_MASK = PAGE_SIZE - 1;
const TABLE_BYTES = 4 * ((ADDRESS_MASK + 1) >> PAGE_BITS);

export const COSTS_OFFSET = 0x1000;
export const REGIONS_OFFSET = 0x4000;
export const FETCH_TABLE_OFFSET = 0x10000;
export const READ_TABLE_OFFSET = FETCH_TABLE_OFFSET + TABLE_BYTES;
export const WRITE_TABLE_OFFSET = READ_TABLE_OFFSET + TABLE_BYTES;
export const ENTRY_PAGES_OFFSET = WRITE_TABLE_OFFSET + TABLE_BYTES;
export const ENTRY_BLOCKS_OFFSET = ENTRY_PAGES_OFFSET + TABLE_BYTES;
export const ENTRY_BLOCKS_BYTES = 0x200000;
const MEMORY_OFFSET = ENTRY_BLOCKS_OFFSET + ENTRY_BLOCKS_BYTES;
const WASM_PAGE_SIZE = 0x10000;

/** Undefined where the host has no WebAssembly, or no address space for it. */
function wasmMemory(bytes: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / WASM_PAGE_SIZE);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

export class Arena {
  /** Present if translated code can reach the buffer. */
  readonly memory: WebAssembly.Memory | undefined;
  readonly buffer: ArrayBuffer;
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly words: Int32Array;
  private used = MEMORY_OFFSET;

  constructor(memoryBytes: number, forTranslator: boolean) {
    this.memory = forTranslator ? wasmMemory(MEMORY_OFFSET + memoryBytes) : undefined;
    this.buffer = this.memory?.buffer ?? new ArrayBuffer(MEMORY_OFFSET + memoryBytes);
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
