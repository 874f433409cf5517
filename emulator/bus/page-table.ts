import { ADDRESS_MASK, type Arena, PAGE_BITS, PAGE_SIZE } from './arena';

/**
 * A cache from pages of the address space to plain memory, filled by the bus as pages are used.
 * An entry is 0 where an access must go through the bus. Otherwise its low byte is the page's region,
 * and the rest, added to an address, gives the offset in the arena.
 */
export class PageTable {
  readonly entries: Int32Array;
  private readonly filled = new Set<number>();

  constructor(arena: Arena, offset: number) {
    this.entries = new Int32Array(arena.buffer, offset, (ADDRESS_MASK + 1) >> PAGE_BITS);
  }

  map(address: number, arenaOffset: number, region: number): void {
    this.entries[address >> PAGE_BITS] = ((arenaOffset - address) & -PAGE_SIZE) | region;
    this.filled.add(address >> PAGE_BITS);
  }

  clear(): void {
    for (const page of this.filled) this.entries[page] = 0;
    this.filled.clear();
  }
}
