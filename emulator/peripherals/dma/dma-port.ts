import { ADDRESS_MASK, PAGE_BITS, PAGE_SIZE, REGION_MASK } from '../../bus/arena';
import type { Size } from '../../bus/device';
import { BUDGET } from '../../cpu/registers';
import type { Core } from '../core';
import { type ControlWords, stepOf, unitSizeOf } from './control-words';

const NO_REGION = 0;

type Parts = Pick<Core, 'store' | 'arena' | 'bus' | 'cpu'>;

/** The DMA circuit's side of the bus. Addresses are cut to 28 bits and aligned; each access is charged in full. */
export class DmaPort {
  /** The channel at work, for those who watch the bus. */
  master = '';
  /** `lastRead` is the region that may still be driving the data bus. */
  private readonly state: { lastRead: number; releasedAt: number };
  private readonly s: Int32Array;

  constructor(private readonly core: Parts) {
    this.state = core.store.track('dma port', { lastRead: NO_REGION, releasedAt: -1 });
    this.s = core.cpu.s;
  }

  get hasTime(): boolean {
    return this.s[BUDGET] > 0;
  }

  /** The CPU's last bus operation was a fetch, unless another transfer has only just ended. */
  acquire(): void {
    const follows = this.core.cpu.counter.cycles === this.state.releasedAt;
    this.state.lastRead = follows ? NO_REGION : this.codeRegion();
  }

  /** Also brings the devices to the time at which the transfer ends. */
  release(): void {
    const { bus, cpu } = this.core;
    this.spend(bus.timing.gap(this.state.lastRead, this.codeRegion(), false));
    this.state.releasedAt = cpu.counter.cycles;
    bus.catchUp();
  }

  spend(clocks: number): void {
    this.s[BUDGET] -= clocks;
  }

  /** Waits out the output-disable delay, so that the next access begins at once. */
  turnAround(address: number, write: boolean): void {
    const { map, timing } = this.core.bus;
    this.spend(timing.gap(this.state.lastRead, map.regionAt(address & ADDRESS_MASK), write));
    this.state.lastRead = NO_REGION;
  }

  read(anyAddress: number, size: Size): number {
    const { bus, arena } = this.core;
    const address = anyAddress & ADDRESS_MASK & -size;
    const region = bus.map.regionAt(address);
    const entry = bus.readTable.entries[address >> PAGE_BITS];
    let clocks = bus.timing.length(region, size, false);
    let value: number;
    this.turnAround(address, false);
    if (entry === 0) {
      bus.master = this.master;
      clocks += bus.extraClocks(address, size, 'read');
      value = bus.read(address, size) | 0;
      bus.master = undefined;
    } else {
      const at = (entry & ~REGION_MASK) + address;
      if (size === 4) value = arena.words[at >> 2];
      else value = size === 2 ? arena.halves[at >> 1] : arena.bytes[at];
    }
    this.spend(clocks);
    this.state.lastRead = region;
    return value;
  }

  write(anyAddress: number, size: Size, value: number): void {
    const { bus, arena } = this.core;
    const address = anyAddress & ADDRESS_MASK & -size;
    const entry = bus.writeTable.entries[address >> PAGE_BITS];
    let clocks = bus.timing.length(bus.map.regionAt(address), size, true);
    this.turnAround(address, true);
    if (entry === 0) {
      bus.master = this.master;
      clocks += bus.extraClocks(address, size, 'write');
      bus.write(address, size, value);
      bus.master = undefined;
    } else {
      const at = (entry & ~REGION_MASK) + address;
      if (size === 4) arena.words[at >> 2] = value;
      else if (size === 2) arena.halves[at >> 1] = value;
      else arena.bytes[at] = value;
    }
    this.spend(clocks);
  }

  /**
   * Copies from one unit up to `limit`, each followed by `idleClocks`, and returns how many. Plain memory
   * goes a page at a time, up to the unit that uses up the budget.
   */
  copy(words: ControlWords, limit: number, idleClocks: number): number {
    const { bus, arena } = this.core;
    const size = unitSizeOf(words);
    const source = words.source & ADDRESS_MASK & -size;
    const destination = words.destination & ADDRESS_MASK & -size;
    const from = bus.readTable.entries[source >> PAGE_BITS];
    const to = bus.writeTable.entries[destination >> PAGE_BITS];
    if (limit === 1 || from === 0 || to === 0 || this.state.lastRead !== NO_REGION) {
      this.write(destination, size, this.read(source, size));
      this.spend(idleClocks);
      return 1;
    }
    const { timing } = bus;
    const clocks =
      timing.length(from & REGION_MASK, size, false) +
      timing.gap(from & REGION_MASK, to & REGION_MASK, true) +
      timing.length(to & REGION_MASK, size, true) +
      idleClocks;
    const sourceStep = stepOf(words.source, 1);
    const destinationStep = stepOf(words.destination, 1);
    const units = Math.min(
      Math.max(1, Math.ceil(this.s[BUDGET] / clocks)),
      unitsInPage(source, sourceStep, size, limit),
      unitsInPage(destination, destinationStep, size, limit),
    );
    const shift = size - 1;
    const cells = size === 2 ? arena.halves : arena.bytes;
    let read = ((from & ~REGION_MASK) + source) >> shift;
    let written = ((to & ~REGION_MASK) + destination) >> shift;
    for (let left = units; left > 0; left--, read += sourceStep, written += destinationStep) {
      cells[written] = cells[read];
    }
    this.spend(units * clocks);
    return units;
  }

  private codeRegion(): number {
    const { cpu, bus } = this.core;
    return cpu.mode === 'running' ? bus.map.regionAt(cpu.pc & ADDRESS_MASK) : NO_REGION;
  }
}

function unitsInPage(address: number, direction: number, size: number, limit: number): number {
  if (direction === 0) return limit;
  const offset = address & (PAGE_SIZE - 1);
  return Math.min(limit, (direction > 0 ? PAGE_SIZE - offset : offset + size) >> (size - 1));
}
