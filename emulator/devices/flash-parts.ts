// From the SST39VF400A and SST39VF160 data sheets.
import type { FlashPart } from '../boards/board';

const MANUFACTURER_ID = 0x00bf;
const CFI_START = 0x10;
const CFI_IDENTIFICATION = [0x51, 0x52, 0x59, 0x01, 0x07, 0, 0, 0, 0, 0, 0];
const CFI_SYSTEM_INTERFACE = [0x27, 0x36, 0, 0, 0x04, 0, 0x04, 0x06, 0x01, 0, 0x01, 0x01];

const PARTS = {
  SST39VF400A: { id: 0x2780, geometry: [0x13, 1, 0, 0, 0, 2, 0x7f, 0, 0x10, 0, 0x07, 0, 0, 1] },
  // Its data sheet prints 0x3F as the last block's number, but describes 32 blocks.
  SST39VF160: { id: 0x2782, geometry: [0x15, 1, 0, 0, 0, 2, 0xff, 1, 0x10, 0, 0x1f, 0, 0, 1] },
};

export function idWord(part: FlashPart, word: number): number {
  return word & 1 ? PARTS[part].id : MANUFACTURER_ID;
}

export function cfiWord(part: FlashPart, word: number): number {
  return [...CFI_IDENTIFICATION, ...CFI_SYSTEM_INTERFACE, ...PARTS[part].geometry][word - CFI_START] ?? 0;
}
