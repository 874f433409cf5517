// The files that hold a P/ECE's flash: .pfi, the vendor's update file all.bin, and a raw dump.
import { extname } from 'node:path';
import { hex } from '../../emulator/isa/hex';
import { type Diagnostic, InputError } from '../diagnostics';
import { ROM_BASE } from '../program';
import { ERASED, hasText, viewOf } from './bytes';
import { hasMasterBlock, SECTOR_BYTES } from './file-system';

export interface FlashImage {
  /** The whole chip. */
  readonly bytes: Uint8Array;
  /** Where the file system lies in `bytes`. */
  readonly files: { readonly start: number; readonly end: number };
  /** All that came before the contents in a .pfi. */
  readonly header?: Uint8Array;
}

export const SRAM_START = 0x100000;
export const SRAM_END = 0x140000;

const STOCK_BYTES = 0x80000;
const LARGEST_BYTES = 0x200000;
const KERNEL_OFFSET = 0x2000;
const KERNEL_ENTRY = ROM_BASE + KERNEL_OFFSET + 4;
const KERNEL_TEXT = 'Piece Kernel Program';
const KERNEL_TEXT_OFFSET = 8;
const FILES_OFFSET = 0x28000;

const PFI_MAGIC = '1IFP';
const PFI_HEADER_BYTES = 40;
const Pfi = {
  contents: 4,
  infoBytes: 8,
  clock: 16,
  millivolts: 20,
  sramStart: 24,
  sramEnd: 28,
  filesStart: 32,
  filesEnd: 36,
} as const;

export function isPfi(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, PFI_MAGIC);
}

export function boardFor({ bytes }: FlashImage): string {
  return bytes.length > STOCK_BYTES ? 'piece-2mb' : 'piece';
}

/** The smaller chip that holds `length` bytes, with `contents` at `offset`. */
function chipWith(path: string, contents: Uint8Array, offset: number, length: number): Uint8Array {
  if (length > LARGEST_BYTES)
    throw InputError.at(path, `it needs ${length} bytes of flash, and a P/ECE has ${LARGEST_BYTES} at most`);
  const bytes = new Uint8Array(length > STOCK_BYTES ? LARGEST_BYTES : STOCK_BYTES).fill(ERASED);
  bytes.set(contents, offset);
  return bytes;
}

export function readPfi(path: string, file: Uint8Array): { image: FlashImage; warnings: Diagnostic[] } {
  if (!isPfi(file))
    throw InputError.at(path, `not a P/ECE flash image: it does not begin with "${PFI_MAGIC}"`);
  if (file.length < PFI_HEADER_BYTES) throw InputError.at(path, 'the file ends within its header');
  const [offset, first, last] = [Pfi.contents, Pfi.filesStart, Pfi.filesEnd].map((at) =>
    viewOf(file).getUint32(at, true),
  );
  if (offset < PFI_HEADER_BYTES || offset >= file.length)
    throw InputError.at(
      path,
      `its header puts the flash contents at offset ${offset}, not from ${PFI_HEADER_BYTES} to the file's end at ${file.length}`,
    );
  const [start, end] = [first - ROM_BASE, last - ROM_BASE];
  if (start < 0 || start % SECTOR_BYTES !== 0 || end < start + SECTOR_BYTES || end > LARGEST_BYTES)
    throw InputError.at(
      path,
      `its header puts the file system at ${hex(first)} to ${hex(last)}, which is not sectors of a P/ECE's flash`,
    );
  const contents = file.subarray(offset);
  const bytes = chipWith(path, contents, 0, Math.max(end, contents.length));
  const message = `it is cut short: the flash from ${hex(ROM_BASE + contents.length)} on is left erased`;
  return {
    image: { bytes, files: { start, end }, header: file.subarray(0, offset) },
    warnings: contents.length < end ? [{ severity: 'warning', file: path, message }] : [],
  };
}

/** Undefined for a raw file that is neither an update file nor a dump of a P/ECE. */
export function readRawFlash(path: string, file: Uint8Array): FlashImage | undefined {
  const isUpdate = hasText(file, KERNEL_TEXT_OFFSET, KERNEL_TEXT);
  const isDump =
    hasText(file, KERNEL_OFFSET + KERNEL_TEXT_OFFSET, KERNEL_TEXT) ||
    hasMasterBlock(file.subarray(FILES_OFFSET));
  if (!isUpdate && !isDump) return undefined;
  const offset = isUpdate ? KERNEL_OFFSET : 0;
  const bytes = chipWith(path, file, offset, offset + file.length);
  // An update file lacks the recovery kernel, which holds the reset vector.
  if (isUpdate) viewOf(bytes).setUint32(0, KERNEL_ENTRY, true);
  return { bytes, files: { start: FILES_OFFSET, end: bytes.length } };
}

/** A stock unit's figures. The versions and the date are not known, and stay 0. */
function newHeader(flashBytes: number): Uint8Array {
  const header = new Uint8Array(PFI_HEADER_BYTES);
  const view = viewOf(header);
  header.set(Buffer.from(PFI_MAGIC));
  view.setUint32(Pfi.contents, PFI_HEADER_BYTES, true);
  view.setUint16(Pfi.infoBytes, PFI_HEADER_BYTES - Pfi.infoBytes, true);
  view.setUint32(Pfi.clock, 24_000_000, true);
  view.setUint16(Pfi.millivolts, 3300, true);
  view.setUint32(Pfi.sramStart, SRAM_START, true);
  view.setUint32(Pfi.sramEnd, SRAM_END, true);
  view.setUint32(Pfi.filesStart, ROM_BASE + FILES_OFFSET, true);
  view.setUint32(Pfi.filesEnd, ROM_BASE + flashBytes, true);
  return header;
}

/** A .pfi if the path says so, and otherwise the bytes alone. */
export function flashFile(path: string, bytes: Uint8Array, header = newHeader(bytes.length)): Uint8Array {
  return extname(path).toLowerCase() === '.pfi' ? Buffer.concat([header, bytes]) : bytes;
}
