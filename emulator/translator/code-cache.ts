import { type Arena, PAGE_BITS } from '../bus/arena';
import type { Target } from '../bus/address-map';
import type { Access, Bus, BusObserver } from '../bus/bus';
import { Memory } from '../bus/memory';
import { type Profile, siteOf } from '../cpu/profile';
import { HANDLE_BITS } from './abi';
import type { Exit } from './emitter';
import { EntryTable } from './entry-table';

/** The cache is emptied when it would pass either bound. */
export const MOST_UNITS = 2048;
const MOST_WORDS = 200_000;

export interface Unit {
  readonly id: number;
  /** The addresses of its blocks. */
  readonly entries: readonly number[];
  readonly exits: readonly Exit[];
  /** The words that it was made from, by address. */
  readonly source: ReadonlyMap<number, number>;
}

interface Resident extends Unit {
  /** How many of its entries a later unit has not taken over. */
  owned: number;
  /** The arena offsets of its words in RAM, which unlike addresses are the same through every mirror. */
  readonly writable: ReadonlySet<number>;
  readonly memories: ReadonlySet<Target | undefined>;
}

/** Keeps the translated units, and drops those whose code changes. */
export class CodeCache implements BusObserver {
  readonly entries: EntryTable;
  /** Dropped units stay here until their id is used again, since one may still be running. */
  readonly byId: Resident[] = [];
  private readonly resident = new Set<Resident>();
  private readonly byArenaPage = new Map<number, Set<Resident>>();
  private readonly freeIds = Array.from({ length: MOST_UNITS - 1 }, (_, index) => MOST_UNITS - 1 - index);
  private words = 0;

  constructor(
    arena: Arena,
    private readonly bus: Bus,
    private readonly profile: Profile,
    private readonly onDrop: (unit: Unit) => void,
  ) {
    this.entries = new EntryTable(arena);
  }

  /** Makes room for a unit, and returns the id that it must have. */
  reserve(entries: number, words: number): number {
    if (this.freeIds.length === 0 || this.words + words > MOST_WORDS || !this.entries.hasRoomFor(entries))
      this.clear();
    return this.freeIds.pop()!;
  }

  add(unit: Unit): void {
    const writable = new Set<number>();
    const memories = new Set<Target | undefined>();
    for (const address of unit.source.keys()) {
      memories.add(this.bus.map.targetAt(address));
      const offset = this.ramOffset(address);
      if (offset !== undefined) writable.add(offset);
    }
    const added: Resident = { ...unit, owned: unit.entries.length, writable, memories };
    this.byId[unit.id] = added;
    this.resident.add(added);
    this.words += unit.source.size;
    unit.entries.forEach((address, index) => {
      const previous = this.entries.get(address) >> HANDLE_BITS;
      this.entries.set(address, (unit.id << HANDLE_BITS) | index);
      if (previous !== 0 && --this.byId[previous].owned === 0) this.drop(this.byId[previous]);
    });
    for (const address of unit.entries) this.profile.heat[siteOf(address)] = 0;
    const pageCount = this.byArenaPage.size;
    for (const offset of writable) {
      const page = offset >> PAGE_BITS;
      this.byArenaPage.set(page, (this.byArenaPage.get(page) ?? new Set()).add(added));
    }
    if (this.byArenaPage.size > pageCount) this.bus.addObserver(this);
  }

  drop(unit: Resident): void {
    if (!this.resident.delete(unit)) return;
    for (const address of unit.entries) {
      if (this.entries.get(address) >> HANDLE_BITS === unit.id) this.entries.set(address, 0);
    }
    for (const offset of unit.writable) {
      const units = this.byArenaPage.get(offset >> PAGE_BITS);
      if (units?.delete(unit) && units.size === 0) this.byArenaPage.delete(offset >> PAGE_BITS);
    }
    if (this.byArenaPage.size === 0) this.bus.removeObserver(this);
    this.words -= unit.source.size;
    this.freeIds.push(unit.id);
    this.onDrop(unit);
  }

  dropWhere(isStale: (unit: Unit) => boolean): void {
    for (const unit of this.resident) if (isStale(unit)) this.drop(unit);
  }

  dropFrom(memory: Memory): void {
    for (const unit of this.resident) if (unit.memories.has(memory)) this.drop(unit);
  }

  clear(): void {
    this.dropWhere(() => true);
    this.entries.releasePages();
  }

  /** After memory has changed behind the bus's back. */
  dropChanged(): void {
    this.dropWhere(({ source }) => {
      for (const [address, word] of source) if (this.bus.plainWordAt(address) !== word) return true;
      return false;
    });
  }

  covers(start: number, write: boolean): boolean {
    return write && this.byArenaPage.has((this.ramOffset(start) ?? 0) >> PAGE_BITS);
  }

  notify({ address, size, write }: Access): void {
    const offset = write ? this.ramOffset(address & ~1) : undefined;
    if (offset === undefined) return;
    for (const unit of this.byArenaPage.get(offset >> PAGE_BITS) ?? []) {
      if (unit.writable.has(offset) || (size === 4 && unit.writable.has(offset + 2))) this.drop(unit);
    }
  }

  private ramOffset(address: number): number | undefined {
    const target = this.bus.map.targetAt(address);
    return target instanceof Memory && target.writable ? target.locate(address) : undefined;
  }
}
