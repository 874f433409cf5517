import type { BoardDescription } from '../boards/board';
import { reverseBytes } from '../isa/arithmetic';
import type { IoRegisters } from '../registers/io-registers';
import { Signal } from '../signal';
import type { StateStore } from '../state-store';
import { AddressMap } from './address-map';
import { BUS_PORT_FIELDS, BUS_REGISTERS, type BusSettings, readBusSettings } from './area-settings';
import {
  ADDRESS_MASK,
  type Arena,
  FETCH_TABLE_OFFSET,
  PAGE_SIZE,
  READ_TABLE_OFFSET,
  WRITE_TABLE_OFFSET,
} from './arena';
import type { Size } from './device';
import { Memory, type MemoryImage } from './memory';
import { PageTable } from './page-table';
import { IO_END, IO_START } from './regions';
import { type AccessKind, BusSequence } from './sequence';
import { BusTiming } from './timing';

/** A data access by the CPU or DMA, announced just before it happens. */
export interface Access {
  readonly address: number;
  readonly size: Size;
  readonly write: boolean;
}

/** An access to an external area, instruction fetches included. */
export interface ExternalCycle {
  readonly address: number;
  readonly size: Size;
  readonly kind: AccessKind;
}

export interface BusObserver {
  /** Whether it needs to see the reads, or writes, of the page that begins at `start`. It may be shown others too. */
  covers(start: number, write: boolean): boolean;
  notify(access: Access): void;
}

/** Carries aligned accesses to memory and devices. Those that hit a page table never come here. */
export class Bus {
  readonly map: AddressMap;
  readonly timing: BusTiming;
  readonly sequence: BusSequence;
  readonly fetchTable: PageTable;
  readonly readTable: PageTable;
  readonly writeTable: PageTable;
  /** An access that nothing answers, or a write to ROM. */
  readonly strayAccess = new Signal<Access>();
  /** The loader or the debugger has stored bytes. */
  readonly loaded = new Signal<{ address: number; length: number }>();
  /** An access to one of the devices in area 2. */
  readonly debugDeviceAccess = new Signal<Access>();
  /** The settings have changed, and with them the cost table or the map. The page tables are empty. */
  readonly configured = new Signal();
  /** What is plain memory, or what an access costs, has changed. */
  readonly remapped = new Signal();
  /** A memory has stopped being plain for a while, and its contents may change meanwhile. */
  readonly withdrawn = new Signal<Memory>();
  /** Announced as it begins. While this is wanted, no external page is in the page tables. */
  readonly externalCycle = new Signal<ExternalCycle>();
  settings: BusSettings;
  /** The DMA channel at work, such as "HSDMA channel 0"; undefined for the CPU. */
  master: string | undefined;
  private observers: BusObserver[] = [];
  private ioObserved = false;
  private cyclesWanted = false;
  private readonly sources: { source: { readonly value: number }; seen: number }[];

  /** `catchUp` brings the devices to the CPU's time. */
  constructor(
    arena: Arena,
    private readonly board: BoardDescription,
    private readonly io: IoRegisters,
    store: StateStore,
    readonly catchUp: () => void,
  ) {
    this.map = new AddressMap(arena, board, io);
    this.settings = readBusSettings(io, board);
    this.timing = new BusTiming(arena, this.settings);
    this.sequence = new BusSequence(store, this.settings);
    this.fetchTable = new PageTable(arena, FETCH_TABLE_OFFSET);
    this.readTable = new PageTable(arena, READ_TABLE_OFFSET);
    this.writeTable = new PageTable(arena, WRITE_TABLE_OFFSET);
    const registers = BUS_REGISTERS.map((name) => io.register(name));
    const fields = BUS_PORT_FIELDS.map((name) => io.field(name));
    this.sources = [...registers, ...fields].map((source) => ({ source, seen: source.value }));
    for (const register of new Set([...registers, ...fields.map((field) => field.register)]))
      register.afterWrite(() => this.configure());
    this.externalCycle.onDemand(() => {
      const { wanted } = this.externalCycle;
      if (wanted === this.cyclesWanted) return;
      this.cyclesWanted = wanted;
      this.remap();
    });
    this.adopt(this.settings);
  }

  /** Whether `extraClocks` has anything to do. */
  get hasTimingState(): boolean {
    return this.cyclesWanted || this.sequence.matters;
  }

  /** Follows the BCU's registers and the #X2SPD pin. Does nothing unless they now mean something else. */
  configure(): void {
    const sameStraps = this.settings.busRatio === this.board.busRatio;
    if (sameStraps && this.sources.every(({ source, seen }) => source.value === seen)) return;
    for (const entry of this.sources) entry.seen = entry.source.value;
    const settings = readBusSettings(this.io, this.board);
    if (JSON.stringify(settings) !== JSON.stringify(this.settings)) this.adopt(settings);
  }

  /** Only the covered pages slow down. Adding it again takes up a change in what it covers. */
  addObserver(observer: BusObserver): void {
    this.removeObserver(observer);
    this.setObservers([...this.observers, observer]);
    this.readTable.clear();
    this.writeTable.clear();
  }

  removeObserver(observer: BusObserver): void {
    if (this.observers.includes(observer))
      this.setObservers(this.observers.filter((other) => other !== observer));
  }

  read(address: number, size: Size): number {
    if (this.isUnobservedIo(address)) {
      this.catchUp();
      return this.io.read(address, size);
    }
    return this.readAnywhere(address, size);
  }

  private readAnywhere(address: number, size: Size): number {
    for (const observer of this.observers) observer.notify({ address, size, write: false });
    const target = this.map.targetAt(address);
    if (target === undefined) {
      this.strayAccess.emit({ address, size, write: false });
      return (this.board.openBus * 0x01010101) >>> (32 - 8 * size);
    }
    if (target instanceof Memory) {
      // A flash may have finished by now.
      if (target.standIn) this.catchUp();
      if (target.standIn) return this.ordered(address, size, target.standIn.read(address, size));
      if (!this.isObserved(address, false)) this.cache(this.readTable, address, target);
      return this.ordered(address, size, target.get(address, size));
    }
    this.catchUp();
    if (target !== this.io) this.debugDeviceAccess.emit({ address, size, write: false });
    return this.ordered(address, size, target.read(address, size));
  }

  write(address: number, size: Size, value: number): void {
    if (this.isUnobservedIo(address)) {
      this.catchUp();
      this.io.write(address, size, value);
    } else {
      this.writeAnywhere(address, size, value);
    }
  }

  private writeAnywhere(address: number, size: Size, value: number): void {
    for (const observer of this.observers) observer.notify({ address, size, write: true });
    const target = this.map.targetAt(address);
    if (target instanceof Memory && target.controller) {
      this.catchUp();
      if (!target.controller.write(address, size, this.ordered(address, size, value)))
        this.strayAccess.emit({ address, size, write: true });
    } else if (target === undefined || (target instanceof Memory && !target.writable)) {
      this.strayAccess.emit({ address, size, write: true });
    } else if (target instanceof Memory) {
      target.set(address, size, this.ordered(address, size, value));
      // A bit operation in translated code reads through the write table too.
      if (!this.isObserved(address, true) && !this.isObserved(address, false))
        this.cache(this.writeTable, address, target);
    } else {
      this.catchUp();
      if (target !== this.io) this.debugDeviceAccess.emit({ address, size, write: true });
      target.write(address, size, this.ordered(address, size, value));
    }
  }

  /**
   * What the bus's state adds to the cost table's figure, or takes from it. Call it once, just before each
   * access that misses the page tables. For a page that may be in them it is 0 and changes nothing.
   */
  extraClocks(address: number, size: Size, kind: AccessKind): number {
    if (!this.hasTimingState) return 0;
    const region = this.map.regionAt(address);
    if (this.cyclesWanted && this.map.areas[region]) this.externalCycle.emit({ address, size, kind });
    return this.sequence.follow(region, address, kind);
  }

  /** Lets later fetches from this page bypass the bus, if it is plain memory. */
  cacheCode(address: number): void {
    const target = this.map.targetAt(address);
    if (target instanceof Memory && !target.standIn) this.cache(this.fetchTable, address, target);
  }

  /** The instruction word at an address, if fetching it costs just what the cost table says. */
  plainWordAt(address: number): number | undefined {
    const target = this.map.targetAt(address);
    const plain = target instanceof Memory && !target.standIn && this.isPlain(address);
    return plain ? target.get(address, 2) : undefined;
  }

  /** Undefined where nothing answers. */
  peek(address: number, size: Size): number | undefined {
    const target = this.map.targetAt(address);
    if (target === undefined) return undefined;
    const value =
      target instanceof Memory
        ? (target.standIn?.peek(address, size) ?? target.get(address, size))
        : target.peek(address, size);
    return this.ordered(address, size, value);
  }

  /** Stores into ROM as well as RAM. Returns the first address that has neither. */
  load(address: number, bytes: Uint8Array): number | undefined {
    let firstHole: number | undefined;
    for (let done = 0; done < bytes.length;) {
      const at = address + done;
      const count = Math.min(bytes.length - done, PAGE_SIZE - (at % PAGE_SIZE));
      const memory = at <= ADDRESS_MASK ? this.map.memoryAt(at) : undefined;
      if (memory) memory.setBytes(at, bytes.subarray(done, done + count));
      else firstHole ??= at;
      done += count;
    }
    this.loaded.emit({ address, length: bytes.length });
    return firstHole;
  }

  saveMemory(): Record<string, MemoryImage> {
    // The next write to each page must come through the bus again, to mark it as changed.
    this.writeTable.clear();
    return Object.fromEntries(this.map.memories.map((memory) => [memory.name, memory.save()]));
  }

  restoreMemory(images: Readonly<Record<string, MemoryImage>>): void {
    this.writeTable.clear();
    for (const memory of this.map.memories) memory.restore(images[memory.name]);
  }

  private adopt(settings: BusSettings): void {
    this.settings = settings;
    for (const part of [this.map, this.timing, this.sequence]) part.configure(settings);
    this.remap();
    this.configured.emit();
  }

  /** Forgets all that has been learnt about which accesses can bypass the bus. */
  remap(): void {
    for (const table of [this.fetchTable, this.readTable, this.writeTable]) table.clear();
    this.remapped.emit();
  }

  /** Unlike `remap`, this leaves the translated code of other memories, such as the loop that polls a flash. */
  withdraw(memory: Memory): void {
    this.fetchTable.clear();
    this.readTable.clear();
    this.withdrawn.emit(memory);
  }

  private setObservers(observers: BusObserver[]): void {
    this.observers = observers;
    this.ioObserved = false;
    for (let page = IO_START; page < IO_END && observers.length > 0; page += PAGE_SIZE) {
      this.ioObserved ||= this.isObserved(page, false) || this.isObserved(page, true);
    }
  }

  /** Polling makes this the hottest way through the bus. */
  private isUnobservedIo(address: number): boolean {
    return address >= IO_START && address < IO_END && !this.ioObserved;
  }

  private isObserved(address: number, write: boolean): boolean {
    return this.observers.some((observer) => observer.covers(address & -PAGE_SIZE, write));
  }

  private isPlain(address: number): boolean {
    const area = this.map.areas[this.map.regionAt(address)];
    return !area || !(area.bigEndian || this.hasTimingState);
  }

  private cache(table: PageTable, address: number, memory: Memory): void {
    if (this.isPlain(address)) table.map(address, memory.locate(address), this.map.regionAt(address));
  }

  private ordered(address: number, size: Size, value: number): number {
    return size > 1 && this.map.isBigEndian(address) ? reverseBytes(value) >>> (32 - 8 * size) : value;
  }
}
