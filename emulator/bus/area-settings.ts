import type { ChipEnable } from '../boards/board';
import type { IoRegisters } from '../registers/io-registers';
import { externalArea, Region, REGION_COUNT } from './regions';

/** What the BCU's registers say about one external region. Times are in bus clocks. */
export interface AreaSettings {
  /** Undefined if no pin selects the area, or its accesses stay inside the chip. */
  readonly chipEnable: ChipEnable | undefined;
  /** In bytes. */
  readonly width: 1 | 2;
  readonly waits: number;
  readonly outputDisable: number;
  readonly bigEndian: boolean;
}

/** The registers that `readAreaSettings` depends on. */
// prettier-ignore
export const AREA_REGISTERS = [
  'BCU_AREA18_15', 'BCU_AREA14_13', 'BCU_AREA12_11', 'BCU_AREA10_9', 'BCU_AREA8_7', 'BCU_AREA6_4',
  'BCU_CTL', 'BCU_DRAM', 'BCU_ACCESS', 'BCU_BCLK', 'P3_FUNC', 'P3_DIR',
];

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

/** By region; undefined for those inside the chip. `isWired` tells whether the board has a device on a pin. */
export function readAreaSettings(
  io: IoRegisters,
  isWired: (pin: ChipEnable) => boolean,
): (AreaSettings | undefined)[] {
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
      width: narrow ? 1 : 2,
      waits: field('WT'),
      outputDisable: field('DF'),
      bigEndian: field('EC') === 1,
    };
  });
}
