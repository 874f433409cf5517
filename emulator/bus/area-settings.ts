import type { BoardDescription, ChipEnable } from '../boards/board';
import type { IoRegisters } from '../registers/io-registers';
import { externalArea, Region, REGION_COUNT } from './regions';

/** What the BCU's registers say about one external region. Times are in bus clocks. */
export interface AreaSettings {
  /** Undefined if no pin selects the area, or its accesses stay inside the chip. */
  readonly chipEnable: ChipEnable | undefined;
  /** Its accesses go to logic on the chip, of which these models have none. */
  readonly onChip: boolean;
  readonly type: 'sram' | 'burstRom' | 'dram';
  /** In bytes. */
  readonly width: 1 | 2;
  readonly waits: number;
  readonly outputDisable: number;
  readonly bigEndian: boolean;
}

/** All that decides what answers an access and how long it takes. Times are in bus clocks. */
export interface BusSettings {
  /** By region; undefined for those inside the chip. */
  readonly areas: readonly (AreaSettings | undefined)[];
  /** How much of area 10 is inside the chip, in bytes. */
  readonly romWindow: number;
  /** CPU clocks per bus clock. */
  readonly busRatio: number;
  /** CPU clocks per operation in area 1. */
  readonly ioClocks: number;
  /** Undefined while no area holds burst ROM. */
  readonly burst: { readonly waits: number; readonly bytes: number } | undefined;
  /** Undefined while no area holds DRAM. */
  readonly dram: DramSettings | undefined;
}

interface DramSettings {
  readonly ras: number;
  readonly cas: number;
  readonly precharge: number;
  readonly columnBits: number;
  /** Successive RAS mode. */
  readonly keepsPageOpen: boolean;
}

/** The registers and fields that `readBusSettings` depends on. */
// prettier-ignore
export const BUS_REGISTERS = [
  'BCU_AREA18_15', 'BCU_AREA14_13', 'BCU_AREA12_11', 'BCU_AREA10_9', 'BCU_AREA8_7', 'BCU_AREA6_4',
  'BCU_CTL', 'BCU_DRAM', 'BCU_ACCESS', 'BCU_BCLK',
];
export const BUS_PORT_FIELDS = ['CFP30', 'IOC30', 'CFP34', 'IOC34'];

const SMALLEST_ROM_WINDOW = 0x4000;

/** By CEFUNC, then by area. */
// prettier-ignore
const CHIP_ENABLES: Partial<Record<number, ChipEnable>>[] = [
  { 4: 'CE4', 5: 'CE5', 6: 'CE6', 7: 'CE7', 8: 'CE8', 9: 'CE9', 10: 'CE10' },
  { 11: 'CE4', 15: 'CE5', 6: 'CE6', 13: 'CE7', 14: 'CE8', 17: 'CE9', 10: 'CE10' },
  { 11: 'CE4', 12: 'CE4', 15: 'CE5', 16: 'CE5', 7: 'CE6', 8: 'CE6', 13: 'CE7', 14: 'CE8', 17: 'CE9', 18: 'CE9', 9: 'CE10', 10: 'CE10' },
];

function portChipEnable(io: IoRegisters, area: number): ChipEnable | undefined {
  if (area > 6) return undefined;
  const pin = area === 6 ? '34' : '30';
  return io.field(`CFP${pin}`).isSet && io.field(`IOC${pin}`).isSet ? `P${pin}` : undefined;
}

function deviceType(io: IoRegisters, area: number): AreaSettings['type'] {
  if (area === 9 || area === 10) return io.field(`A${area}DRA`).isSet ? 'burstRom' : 'sram';
  const hasRasPin = (io.field('CEFUNC').isSet ? [13, 14] : [7, 8]).includes(area);
  return hasRasPin && io.field(`A${area}DRA`).isSet ? 'dram' : 'sram';
}

function readAreas(io: IoRegisters, board: BoardDescription): (AreaSettings | undefined)[] {
  const isWired = (pin: ChipEnable): boolean => board.memory.some(({ chipEnable }) => chipEnable === pin);
  const pins = CHIP_ENABLES[Math.min(io.field('CEFUNC').value, 2)];
  return Array.from({ length: REGION_COUNT }, (_, region) => {
    const area = externalArea(region);
    if (area === undefined) return undefined;
    // Areas are set up in pairs, named after the higher one; only area 6 stands alone.
    const pair = area <= 5 ? 5 : area + (area & 1);
    const field = (suffix: string): number => io.field(`A${pair}${suffix}`).value;
    const candidates = [pins[area], portChipEnable(io, area)].filter((pin) => pin !== undefined);
    const onChip = pair !== 10 && field('IO') === 1;
    const narrow = area === 6 ? region !== Region.wideArea6 : field('SZ') === 1;
    return {
      chipEnable: onChip ? undefined : (candidates.find(isWired) ?? candidates.at(0)),
      onChip,
      type: deviceType(io, area),
      width: narrow ? 1 : 2,
      waits: field('WT'),
      outputDisable: field('DF'),
      bigEndian: field('EC') === 1,
    };
  });
}

export function readBusSettings(io: IoRegisters, board: BoardDescription): BusSettings {
  const field = (name: string): number => io.field(name).value;
  const areas = readAreas(io, board);
  const uses = (type: AreaSettings['type']): boolean => areas.some((area) => area?.type === type);
  const dram = {
    ras: field('RASC') + 1,
    cas: field('CASC') + 1,
    precharge: field('RPRC') + 1,
    columnBits: field('RCA') + 8,
    keepsPageOpen: field('CRAS') === 1,
  };
  return {
    areas,
    romWindow: board.bootFrom === 'internal' ? SMALLEST_ROM_WINDOW << field('A10IR') : 0,
    busRatio: board.busRatio,
    ioClocks: board.busRatio === 2 && field('A1X1MD') === 0 ? 4 : 2,
    burst: uses('burstRom') ? { waits: field('A10BW'), bytes: 8 << field('RBST8') } : undefined,
    dram: uses('dram') ? dram : undefined,
  };
}
