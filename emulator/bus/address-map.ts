import { type BoardDescription, type ChipEnable, INTERNAL_ROM_BYTES } from '../boards/board';
import type { IoRegisters } from '../registers/io-registers';
import type { AreaSettings, BusSettings } from './area-settings';
import { type Arena, REGIONS_OFFSET } from './arena';
import type { BusDevice } from './device';
import { Memory } from './memory';
import {
  areaStart,
  BOOT_ADDRESS,
  INTERNAL_RAM_BYTES,
  Region,
  REGION_GRAIN_BITS,
  regionsByBlock,
} from './regions';

const BOOT_AREA = 10;
const LARGEST_ROM_WINDOW = 0x200000;

export type Target = Memory | BusDevice;

export function memoryBytesOf(board: BoardDescription): number {
  return board.memory.reduce(
    (sum, { size }) => sum + size,
    INTERNAL_RAM_BYTES + INTERNAL_ROM_BYTES[board.chip],
  );
}

/** Says what answers at each address, given the board and the BCU's present settings. */
export class AddressMap {
  readonly memories: Memory[] = [];
  areas: readonly (AreaSettings | undefined)[] = [];
  private readonly regions: Uint8Array;
  private readonly internalRam: Memory;
  private readonly internalRom: Memory | undefined;
  private readonly external = new Map<ChipEnable, Memory>();
  private readonly unmirrored = new Set<Memory>();
  private readonly debugArea: { start: number; end: number; device: BusDevice }[] = [];

  constructor(
    arena: Arena,
    board: BoardDescription,
    private readonly io: IoRegisters,
  ) {
    const regions = regionsByBlock();
    this.regions = new Uint8Array(arena.buffer, REGIONS_OFFSET, regions.length);
    this.regions.set(regions);
    const add = (name: string, size: number, writable: boolean): Memory => {
      const memory = new Memory(arena, name, size, writable);
      this.memories.push(memory);
      return memory;
    };
    this.internalRam = add('internal RAM', INTERNAL_RAM_BYTES, true);
    const romBytes = INTERNAL_ROM_BYTES[board.chip];
    this.internalRom = romBytes > 0 ? add('internal ROM', romBytes, false) : undefined;
    for (const { kind, chipEnable, size, mirrored = true } of board.memory) {
      const memory = add(`${kind.toUpperCase()} on ${chipEnable}`, size, kind === 'ram' || kind === 'dram');
      this.external.set(chipEnable, memory);
      if (!mirrored) this.unmirrored.add(memory);
    }
  }

  /** The board must have one there. */
  memoryOn(chipEnable: ChipEnable): Memory {
    return this.external.get(chipEnable)!;
  }

  /** `start` and `end` are multiples of the page size. */
  attachToDebugArea(start: number, end: number, device: BusDevice): void {
    this.debugArea.push({ start, end, device });
  }

  configure({ areas, romWindow }: BusSettings): void {
    this.areas = areas;
    const block = (offset: number): number => (BOOT_ADDRESS + offset) >> REGION_GRAIN_BITS;
    this.regions.fill(BOOT_AREA, block(0), block(LARGEST_ROM_WINDOW));
    this.regions.fill(Region.internalRom, block(0), block(romWindow));
  }

  regionAt(address: number): number {
    return this.regions[address >> REGION_GRAIN_BITS];
  }

  isBigEndian(address: number): boolean {
    return this.areas[this.regionAt(address)]?.bigEndian ?? false;
  }

  targetAt(address: number): Target | undefined {
    const region = this.regionAt(address);
    switch (region) {
      case Region.byteIo:
      case Region.halfwordIo:
        return this.io;
      case Region.internalRam:
        return this.internalRam;
      case Region.internalRom:
        return address - BOOT_ADDRESS < (this.internalRom?.size ?? 0) ? this.internalRom : undefined;
      case Region.debug:
        return this.debugArea.find(({ start, end }) => address >= start && address < end)?.device;
      default: {
        const pin = this.areas[region]?.chipEnable;
        const memory = pin && this.external.get(pin);
        const beyond = memory && this.unmirrored.has(memory) && address - areaStart(region) >= memory.size;
        return beyond ? undefined : memory;
      }
    }
  }

  toleratesMisalignedWrite(address: number): boolean {
    const target = this.targetAt(address);
    return !(target instanceof Memory) && target?.misalignedPort === address;
  }

  /** Where a program's bytes belong. That includes external ROM which the internal ROM's window still hides. */
  memoryAt(address: number): Memory | undefined {
    const hidden = this.regionAt(address) === Region.internalRom ? this.external.get('CE10') : undefined;
    const target = this.targetAt(address) ?? hidden;
    return target instanceof Memory ? target : undefined;
  }
}
