import type { AreaSettings, BusSettings } from './area-settings';
import { type Arena, COSTS_OFFSET } from './arena';
import type { Size } from './device';
import { Region, REGION_COUNT } from './regions';

// The cost table gives the clocks that an access adds to an instruction's base count. Its index is the
// sum of a code region's row, one of these kinds, and the region accessed. Between two instructions
// the last bus operation is always a fetch, so the output-disable gaps on both sides are included.
export const READ_BYTE = 0x00;
export const READ_HALF = 0x20;
export const READ_WORD = 0x40;
const WRITE_BYTE = 0x60;
const WRITE_HALF = 0x80;
export const WRITE_WORD = 0xa0;
/** The `NEXT` kinds follow an access of the same instruction, so they have no gaps of their own. */
export const READ_NEXT_HALF = 0xc0;
export const READ_NEXT_WORD = 0xe0;
export const WRITE_NEXT_WORD = 0x100;
/** The write of a bit operation, after its `READ_BYTE`. */
export const WRITE_BACK = 0x120;
export const READ_VECTOR = 0x140;
/** The gap before fetching from another region. */
export const JUMP = 0x160;
/** An instruction word of the row's own region; nothing is added to the index. */
export const FETCH = 0x180;
export const ROW_BITS = 9;

export function readKind(size: Size): number {
  return (size >> 1) * READ_HALF;
}

export function writeKind(size: Size): number {
  return WRITE_BYTE + readKind(size);
}

function lengthIndex(region: number, size: Size, write: boolean): number {
  return 8 * region + (write ? 4 : 0) + (size >> 1);
}

/** How long bus accesses take, in CPU clocks. */
export class BusTiming {
  readonly costs: Uint8Array;
  private readonly lengths = new Uint8Array(lengthIndex(REGION_COUNT, 1, false));

  constructor(
    arena: Arena,
    private settings: BusSettings,
  ) {
    this.costs = new Uint8Array(arena.buffer, COSTS_OFFSET, REGION_COUNT << ROW_BITS);
  }

  configure(settings: BusSettings): void {
    this.settings = settings;
    for (let region = 1; region < REGION_COUNT; region++) this.fillColumn(region);
  }

  /** The whole of one access, without gaps, when it continues no burst and finds no DRAM page open. */
  length(region: number, size: Size, write: boolean): number {
    return this.lengths[lengthIndex(region, size, write)];
  }

  private measure(region: number, size: Size, write: boolean): number {
    const { areas, busRatio, ioClocks } = this.settings;
    const area = areas[region];
    if (area) return this.busCycles(area, Math.ceil(size / area.width), write) * busRatio;
    const halves = Math.ceil(size / 2);
    switch (region) {
      case Region.internalRam:
        return 1;
      case Region.byteIo:
        return size * ioClocks;
      case Region.halfwordIo:
        return halves * ioClocks;
      case Region.debug:
        return halves * 3;
      default:
        return halves;
    }
  }

  /** The output-disable delay between a read of one region and the next access. */
  gap(read: number, next: number, nextIsWrite: boolean): number {
    const { areas, busRatio } = this.settings;
    const area = areas[read];
    if (!area) return 0;
    const sameDevice =
      read === next || (area.chipEnable !== undefined && area.chipEnable === areas[next]?.chipEnable);
    return sameDevice && !nextIsWrite ? 0 : area.outputDisable * busRatio;
  }

  private busCycles({ type, waits }: AreaSettings, operations: number, write: boolean): number {
    const { burst, dram } = this.settings;
    if (dram && type === 'dram') return dram.ras + operations * dram.cas + dram.precharge;
    if (burst && type === 'burstRom' && !write) return waits + 1 + (operations - 1) * (burst.waits + 1);
    return operations * Math.max(waits + 1, write ? 2 : 1);
  }

  private fillColumn(region: number): void {
    const sizes = [1, 2, 4] as const;
    const reads = sizes.map(
      (size) => (this.lengths[lengthIndex(region, size, false)] = this.measure(region, size, false)),
    );
    const writes = sizes.map(
      (size) => (this.lengths[lengthIndex(region, size, true)] = this.measure(region, size, true)),
    );
    const { costs } = this;
    // A fetch takes its length rather than adding it, as Epson's bus traces show: one clock is in the base count.
    costs[(region << ROW_BITS) + FETCH] = reads[1] - 1;
    for (let code = 1; code < REGION_COUNT; code++) {
      const at = (code << ROW_BITS) + region;
      // Internal RAM works in parallel with a fetch from anywhere else.
      const hidden = region === Region.internalRam && code !== region ? 1 : 0;
      const gapBack = this.gap(region, code, false);
      const aroundRead = this.gap(code, region, false) + gapBack - hidden;
      const beforeWrite = this.gap(code, region, true) - hidden;
      costs[at + READ_BYTE] = reads[0] + aroundRead;
      costs[at + READ_HALF] = reads[1] + aroundRead;
      costs[at + READ_WORD] = reads[2] + aroundRead;
      costs[at + WRITE_BYTE] = writes[0] + beforeWrite;
      costs[at + WRITE_HALF] = writes[1] + beforeWrite;
      costs[at + WRITE_WORD] = writes[2] + beforeWrite;
      costs[at + READ_NEXT_HALF] = reads[1] - hidden;
      costs[at + READ_NEXT_WORD] = reads[2] - hidden;
      costs[at + WRITE_NEXT_WORD] = writes[2] - hidden;
      costs[at + WRITE_BACK] = writes[0] - hidden + this.gap(region, region, true) - gapBack;
      // A trap's base count already holds two one-clock operations for the vector.
      costs[at + READ_VECTOR] = (region === Region.internalRam ? 1 - hidden : reads[2] - 2) + gapBack;
      costs[at + JUMP] = this.gap(code, region, false);
    }
  }
}
