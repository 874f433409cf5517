import { hex } from '../../emulator/isa/hex';
import { InputError } from '../diagnostics';
import { type Program, ROM_BASE, segmentEnd } from '../program';

/** The end of area 10. */
const ROM_END = 0x1000000;
const ERASED = 0xff;

/** Whether the bytes begin with a reset vector that points into them, were they the boot ROM. */
export function looksLikeRom(bytes: Uint8Array): boolean {
  if (bytes.length < 4) return false;
  const offset = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true) - ROM_BASE;
  return offset % 2 === 0 && offset >= 4 && offset < bytes.length;
}

export function readRawRom(bytes: Uint8Array): Program {
  return { segments: [{ address: ROM_BASE, bytes }], symbols: [], lines: [] };
}

export function writeRawRom({ segments }: Program, path: string): Uint8Array {
  const outside = segments.find((segment) => segment.address < ROM_BASE || segmentEnd(segment) > ROM_END);
  if (outside) {
    throw InputError.at(
      path,
      `a raw image holds only the ROM, ${hex(ROM_BASE)} to ${hex(ROM_END - 1)}, but the program has bytes at ` +
        `${hex(outside.address)} to ${hex(segmentEnd(outside) - 1)}; write .elf, .mot or .hex instead`,
    );
  }
  const end = segments.reduce((highest, segment) => Math.max(highest, segmentEnd(segment)), ROM_BASE);
  const image = new Uint8Array(end - ROM_BASE).fill(ERASED);
  for (const { address, bytes } of segments) image.set(bytes, address - ROM_BASE);
  return image;
}
