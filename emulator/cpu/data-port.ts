import { type Arena, PAGE_BITS, REGION_MASK } from '../bus/arena';
import type { Bus } from '../bus/bus';
import type { Size } from '../bus/device';
import { FETCH, JUMP, ROW_BITS } from '../bus/timing';
import { BUDGET, PC, PC_MASK, SP, SP_MASK } from './registers';

/** The CPU's side of the bus: aligned 28-bit accesses, each charged as one of the cost table's kinds. */
export class DataPort {
  /** The cost table's row for the region that the present instruction came from. */
  row = 0;
  /** The page-table entry of the last access; 0 if its page cannot have one. */
  lastEntry = 0;
  private readonly bytes: Uint8Array;
  private readonly halves: Uint16Array;
  private readonly words: Int32Array;
  private readonly costs: Uint8Array;
  private readonly readable: Int32Array;
  private readonly writable: Int32Array;

  constructor(
    private readonly s: Int32Array,
    arena: Arena,
    private readonly bus: Bus,
  ) {
    this.bytes = arena.bytes;
    this.halves = arena.halves;
    this.words = arena.words;
    this.costs = bus.timing.costs;
    this.readable = bus.readTable.entries;
    this.writable = bus.writeTable.entries;
  }

  /** Bytes and halfwords are zero-extended. */
  read(address: number, size: Size, kind: number): number {
    const entry = this.readable[address >> PAGE_BITS];
    if (entry === 0) return this.readThroughBus(address, size, kind);
    this.lastEntry = entry;
    this.s[BUDGET] -= this.costs[this.row + kind + (entry & REGION_MASK)];
    const at = (entry & ~REGION_MASK) + address;
    if (size === 4) return this.words[at >> 2];
    return size === 2 ? this.halves[at >> 1] : this.bytes[at];
  }

  write(address: number, size: Size, kind: number, value: number): void {
    const entry = this.writable[address >> PAGE_BITS];
    if (entry === 0) {
      this.writeThroughBus(address, size, kind, value);
      return;
    }
    this.lastEntry = entry;
    this.s[BUDGET] -= this.costs[this.row + kind + (entry & REGION_MASK)];
    const at = (entry & ~REGION_MASK) + address;
    if (size === 4) this.words[at >> 2] = value;
    else if (size === 2) this.halves[at >> 1] = value;
    else this.bytes[at] = value;
  }

  push(value: number, kind: number): void {
    const address = (this.s[SP] - 4) & SP_MASK;
    this.s[SP] = address;
    this.write(address, 4, kind, value);
  }

  pop(kind: number): number {
    const address = this.s[SP];
    this.s[SP] = (address + 4) & SP_MASK;
    return this.read(address, 4, kind);
  }

  selectCode(address: number): void {
    this.row = this.bus.map.regionAt(address) << ROW_BITS;
  }

  /** A word that is fetched and thrown away, this many bytes after the PC. */
  chargeFetch(offset = 2): void {
    if (this.bus.hasTimingState) this.correctFetch((this.s[PC] + offset) & PC_MASK);
    this.s[BUDGET] -= this.costs[this.row + FETCH];
  }

  /** For a word that the page table did not supply, before its clocks are charged. */
  correctFetch(address: number): void {
    // Apart from the subtraction, because the bus may end the slice.
    const extra = this.bus.extraClocks(address, 2, 'fetch');
    this.s[BUDGET] -= extra;
  }

  chargeJump(target: number): void {
    this.s[BUDGET] -= this.costs[this.row + JUMP + this.bus.map.regionAt(target)];
  }

  /** The gap between two reads of one instruction. */
  chargeGap(first: number, second: number): void {
    const { map, timing } = this.bus;
    this.s[BUDGET] -= timing.gap(map.regionAt(first), map.regionAt(second), false);
  }

  private readThroughBus(address: number, size: Size, kind: number): number {
    const cost =
      this.costs[this.row + kind + this.bus.map.regionAt(address)] +
      this.bus.extraClocks(address, size, 'read');
    const value = this.bus.read(address, size);
    this.lastEntry = this.readable[address >> PAGE_BITS];
    this.s[BUDGET] -= cost;
    return value | 0;
  }

  private writeThroughBus(address: number, size: Size, kind: number, value: number): void {
    const cost =
      this.costs[this.row + kind + this.bus.map.regionAt(address)] +
      this.bus.extraClocks(address, size, 'write');
    this.bus.write(address, size, value);
    this.lastEntry = this.writable[address >> PAGE_BITS];
    this.s[BUDGET] -= cost;
  }
}
