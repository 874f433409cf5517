// SRF33, the object format of Epson's CC33. Its fields are big-endian and unpadded, and pointers are file offsets.
import { InputError } from '../diagnostics';

const VERSION = 0x33;
const HEADER_SIZE = 16;
const SECTION_SIZE = 44;
const FLAG = { executable: 4, library: 0x10, all: 0x1f };
const LIBRARY_MAGIC = '!<lib33>';
/** A dummy section is at address 0, and owns the symbols of whatever runs away from its load address. */
const SECTION_KINDS = [undefined, 'code', 'data', 'bss', 'dummy'] as const;

export interface SrfSection {
  readonly kind: (typeof SECTION_KINDS)[number];
  readonly address: number;
  /** Empty for BSS. */
  readonly bytes: Uint8Array;
}

export interface SrfFile {
  readonly data: Buffer;
  /** By ID. */
  readonly sections: ReadonlyMap<number, SrfSection>;
  /** Where the first module's debug header is, or 0. */
  readonly debugOffset: number;
}

function isLibrary(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, LIBRARY_MAGIC.length)) === LIBRARY_MAGIC;
}

function hasHeader(bytes: Uint8Array): boolean {
  const [high, flags, , , version, revision] = bytes;
  return high === 0 && flags > 0 && flags <= FLAG.all && version === VERSION && revision === 0;
}

/** An executable, an object or a library. */
export function isSrf(bytes: Uint8Array): boolean {
  return hasHeader(bytes) || isLibrary(bytes);
}

/** Throws an `InputError` for anything but a whole executable. */
export function openSrf(path: string, bytes: Uint8Array): SrfFile {
  const refuse = (message: string): InputError => InputError.at(path, message);
  if (!isSrf(bytes)) throw refuse('not an SRF33 file: its header lacks the version number 0x3300');
  if (isLibrary(bytes) || bytes[1] & FLAG.library)
    throw refuse('a CC33 library, not a program: link it into an executable with lk33');
  if (!(bytes[1] & FLAG.executable)) throw refuse('a CC33 object file, not a program: link it with lk33');
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const slice = (offset: number, size: number, what: string): Buffer => {
    if (offset + size > data.length) throw refuse(`damaged or cut short: ${what} lies past the file's end`);
    return data.subarray(offset, offset + size);
  };
  const header = slice(0, HEADER_SIZE, 'the header');
  const sections = new Map<number, SrfSection>();
  for (let next = header.readUInt32BE(8); next !== 0;) {
    const record = slice(next, SECTION_SIZE, 'a section header');
    const id = record.readUInt16BE(42);
    if (sections.has(id)) throw refuse(`damaged: section ${id} is listed twice`);
    const contents = record.readUInt32BE(34);
    sections.set(id, {
      kind: SECTION_KINDS[record.readUInt16BE(4)],
      address: record.readUInt32BE(10),
      bytes: slice(contents, contents === 0 ? 0 : record.readUInt32BE(38), `section ${id}`),
    });
    next = record.readUInt32BE(0);
  }
  return { data, sections, debugOffset: header.readUInt32BE(12) };
}
