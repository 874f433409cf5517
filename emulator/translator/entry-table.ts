import {
  ADDRESS_MASK,
  type Arena,
  ENTRY_BLOCKS_BYTES,
  ENTRY_BLOCKS_OFFSET,
  ENTRY_PAGES_OFFSET,
  PAGE_BITS,
  PAGE_SIZE,
} from '../bus/arena';

const BLOCK_BYTES = 2 * PAGE_SIZE;

/** Maps an address to the handle of the translated block that begins there. Translated code reads it too. */
export class EntryTable {
  /** By page, the byte offset of its handles. Pages with none share the first block, which stays empty. */
  private readonly pages: Int32Array;
  private readonly handles: Int32Array;
  private usedPages: number[] = [];

  constructor(arena: Arena) {
    this.pages = new Int32Array(arena.buffer, ENTRY_PAGES_OFFSET, (ADDRESS_MASK + 1) >> PAGE_BITS);
    this.handles = new Int32Array(arena.buffer, ENTRY_BLOCKS_OFFSET, ENTRY_BLOCKS_BYTES / 4);
  }

  hasRoomFor(entries: number): boolean {
    return (this.usedPages.length + entries + 1) * BLOCK_BYTES <= ENTRY_BLOCKS_BYTES;
  }

  get(address: number): number {
    return this.handles[this.indexOf(address)];
  }

  set(address: number, handle: number): void {
    const page = address >> PAGE_BITS;
    if (this.pages[page] === 0) this.pages[page] = this.usedPages.push(page) * BLOCK_BYTES;
    this.handles[this.indexOf(address)] = handle;
  }

  /** Every handle must have been set to 0. */
  releasePages(): void {
    for (const page of this.usedPages) this.pages[page] = 0;
    this.usedPages = [];
  }

  private indexOf(address: number): number {
    return (this.pages[address >> PAGE_BITS] >> 2) + ((address & (PAGE_SIZE - 1)) >> 1);
  }
}
