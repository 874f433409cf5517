import type { BoardDescription } from '../boards/board';
import { reverseBytes } from '../isa/arithmetic';
import type { IoRegisters } from '../registers/io-registers';
import { Signal } from '../signal';
import { AddressMap } from './address-map';
import { AREA_REGISTERS } from './area-settings';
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
import { BusTiming } from './timing';

/** A data access by the CPU or DMA, announced just before it happens. */
export interface Access {
  readonly address: number;
  readonly size: Size;
  readonly write: boolean;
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
  readonly fetchTable: PageTable;
  readonly readTable: PageTable;
  readonly writeTable: PageTable;
  /** An access that nothing answers, or a write to ROM. */
  readonly strayAccess = new Signal<Access>();
  /** The loader or the debugger has stored bytes. */
  readonly loaded = new Signal<{ address: number; length: number }>();
  /** The DMA channel at work, such as "HSDMA channel 0"; undefined for the CPU. */
  master: string | undefined;
  private observers: BusObserver[] = [];
  private configuredFor = '';

  /** `catchUp` brings the devices to the CPU's time. */
  constructor(
    arena: Arena,
    private readonly board: BoardDescription,
    private readonly io: IoRegisters,
    readonly catchUp: () => void,
  ) {
    this.map = new AddressMap(arena, board, io);
    this.timing = new BusTiming(arena);
    this.fetchTable = new PageTable(arena, FETCH_TABLE_OFFSET);
    this.readTable = new PageTable(arena, READ_TABLE_OFFSET);
    this.writeTable = new PageTable(arena, WRITE_TABLE_OFFSET);
    for (const name of AREA_REGISTERS) io.register(name).afterWrite(() => this.configure());
    this.configure();
  }

  /** Follows the BCU's registers. */
  configure(): void {
    const key = AREA_REGISTERS.map((name) => this.io.register(name).value).join();
    if (key === this.configuredFor) return;
    this.configuredFor = key;
    this.map.configure();
    const { busRatio } = this.board;
    const ioClocks = busRatio === 2 && !this.io.field('A1X1MD').isSet ? 4 : 2;
    this.timing.configure({ areas: this.map.areas, busRatio, ioClocks });
    for (const table of [this.fetchTable, this.readTable, this.writeTable]) table.clear();
  }

  /** Only the covered pages slow down. Adding it again takes up a change in what it covers. */
  addObserver(observer: BusObserver): void {
    this.removeObserver(observer);
    this.observers = [...this.observers, observer];
    this.readTable.clear();
    this.writeTable.clear();
  }

  removeObserver(observer: BusObserver): void {
    this.observers = this.observers.filter((other) => other !== observer);
  }

  read(address: number, size: Size): number {
    for (const observer of this.observers) observer.notify({ address, size, write: false });
    const target = this.map.targetAt(address);
    if (target === undefined) {
      this.strayAccess.emit({ address, size, write: false });
      return (this.board.openBus * 0x01010101) >>> (32 - 8 * size);
    }
    if (target instanceof Memory) {
      if (!this.isObserved(address, false)) this.cache(this.readTable, address, target);
      return this.ordered(address, size, target.get(address, size));
    }
    this.catchUp();
    return this.ordered(address, size, target.read(address, size));
  }

  write(address: number, size: Size, value: number): void {
    for (const observer of this.observers) observer.notify({ address, size, write: true });
    const target = this.map.targetAt(address);
    if (target === undefined || (target instanceof Memory && !target.writable)) {
      this.strayAccess.emit({ address, size, write: true });
    } else if (target instanceof Memory) {
      target.set(address, size, this.ordered(address, size, value));
      if (!this.isObserved(address, true)) this.cache(this.writeTable, address, target);
    } else {
      this.catchUp();
      target.write(address, size, this.ordered(address, size, value));
    }
  }

  /** What the bus's state adds to the cost table's figure for an access that missed the page tables. Call it once for each, before the access. */
  extraClocks(address: number, size: Size, kind: 'read' | 'write' | 'fetch'): number {
    return 0;
  }

  /** Lets later fetches from this page bypass the bus, if it is plain memory. */
  cacheCode(address: number): void {
    const target = this.map.targetAt(address);
    if (target instanceof Memory) this.cache(this.fetchTable, address, target);
  }

  /** Undefined where nothing answers. */
  peek(address: number, size: Size): number | undefined {
    const target = this.map.targetAt(address);
    if (target === undefined) return undefined;
    return this.ordered(
      address,
      size,
      target instanceof Memory ? target.get(address, size) : target.peek(address, size),
    );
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

  private isObserved(address: number, write: boolean): boolean {
    return this.observers.some((observer) => observer.covers(address & -PAGE_SIZE, write));
  }

  private cache(table: PageTable, address: number, memory: Memory): void {
    if (!this.map.isBigEndian(address))
      table.map(address, memory.locate(address), this.map.regionAt(address));
  }

  private ordered(address: number, size: Size, value: number): number {
    return size > 1 && this.map.isBigEndian(address) ? reverseBytes(value) >>> (32 - 8 * size) : value;
  }
}
