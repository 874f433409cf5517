import { extname, resolve } from 'node:path';
import { hex } from '../emulator/isa/hex';
import { assemble } from './assembler/assemble';
import type { AssemblerSettings } from './assembler-settings';
import { type Diagnostic, InputError } from './diagnostics';
import { checkSize } from './file-limits';
import { readInputFile } from './files';
import { ElfFile, isElf } from './formats/elf-file';
import { readElf } from './formats/elf-reader';
import { EXTENSIONS, type Format, formatNamedBy, rangeStartNamedBy } from './formats/extensions';
import { readIntelHex } from './formats/intel-hex';
import { mistakenKind } from './formats/not-programs';
import { looksLikeRom, readRawRom } from './formats/raw-rom';
import { readSRecords } from './formats/s-records';
import { isSrf } from './formats/srf-file';
import { readSrf } from './formats/srf-reader';
import { addSymbolsBeside } from './formats/sym-beside';
import { isSymFile, readSymFile } from './formats/sym-file';
import { type FlashImage, isPfi, readPfi, readRawFlash } from './piece/flash-image';
import { isPex } from './piece/pex';
import { type Program, ROM_BASE } from './program';
import { decodeText } from './text';

export interface LoadedProgram {
  readonly program: Program;
  readonly warnings: Diagnostic[];
  /** Set if the program is a P/ECE's flash. */
  readonly flash?: FlashImage;
}

const SAMPLE_BYTES = 4096;

/** Content decides where it can, since `.hex` and `.s` have each been used for S-records too. */
function recognise(path: string, bytes: Uint8Array): Format | undefined {
  if (isElf(bytes)) return 'elf';
  if (isSrf(bytes)) return 'srf';
  if (isPfi(bytes)) return 'pfi';
  const start = decodeText(bytes.subarray(0, SAMPLE_BYTES)).replace(/^\s*([;#]|\/\/).*/gm, '');
  if (/^\s*S\d[0-9a-f]{8,}\s*([\r\n]|$)/i.test(start)) return 'sRecords';
  if (/^\s*:[0-9a-f]{10}/i.test(start)) return 'intelHex';
  if (isSymFile(start)) return 'symbols';
  const mistaken = mistakenKind(path, bytes, start);
  if (mistaken) throw InputError.at(path, mistaken);
  return formatNamedBy(path) ?? (looksLikeRom(bytes) ? 'raw' : undefined);
}

/** Without its -z option, Epson's hex33 counts addresses from the start of the ROM. */
function placeRelativeRom(path: string, program: Program): LoadedProgram {
  const [first, ...others] = program.segments;
  if (
    program.entry !== undefined ||
    first?.address !== 0 ||
    others.length > 0 ||
    !looksLikeRom(first.bytes)
  ) {
    return { program, warnings: [] };
  }
  const message = `its addresses count from 0, but it begins with a ROM's reset vector: loading it at ${hex(ROM_BASE)}`;
  return { program: readRawRom(first.bytes), warnings: [{ severity: 'warning', file: path, message }] };
}

/** Epson's hex33 may name the range in the extension, and leaves the symbols to lk33's file. */
function readSRecordFile(path: string, text: string): LoadedProgram {
  const program = readSRecords(path, text);
  const start = rangeStartNamedBy(path);
  if (start === undefined) {
    const loaded = placeRelativeRom(path, program);
    return extname(path).toLowerCase() === '.sa' ? addSymbolsBeside(path, loaded) : loaded;
  }
  const base = program.segments.some(({ address }) => address < start) ? start : 0;
  const segments = program.segments.map(({ address, bytes }) => ({ address: base + address, bytes }));
  return addSymbolsBeside(path, { program: { ...program, segments }, warnings: [] });
}

/** Assembles sources into one program; throws an `InputError` with every diagnostic if any is an error. */
export function assembleProgram(paths: readonly string[], settings: AssemblerSettings = {}): LoadedProgram {
  const files = [...new Set([...paths, ...(settings.sources ?? [])].map((file) => resolve(file)))];
  const { program, diagnostics } = assemble(files, settings);
  if (!program) throw new InputError(diagnostics);
  return { program, warnings: diagnostics };
}

function read(
  path: string,
  bytes: Uint8Array,
  format: Format | undefined,
  settings?: AssemblerSettings,
): LoadedProgram {
  switch (format) {
    case 'assembly':
      return assembleProgram([path], settings);
    case 'elf':
      return readElf(new ElfFile(path, bytes));
    case 'sRecords':
      return readSRecordFile(path, decodeText(bytes));
    case 'srf':
      return addSymbolsBeside(path, readSrf(path, bytes));
    case 'symbols':
      return {
        program: { segments: [], symbols: readSymFile(path, decodeText(bytes)), lines: [] },
        warnings: [],
      };
    case 'intelHex':
      return placeRelativeRom(path, readIntelHex(path, decodeText(bytes)));
    case 'pfi': {
      const { image, warnings } = readPfi(path, bytes);
      return { program: readRawRom(image.bytes), warnings, flash: image };
    }
    case 'raw': {
      const flash = readRawFlash(path, bytes);
      return { program: readRawRom(flash?.bytes ?? bytes), warnings: [], flash };
    }
    case undefined:
      if (isPex(path, bytes))
        throw InputError.at(
          path,
          'a .pex needs a kernel: run a P/ECE flash image, and name this in "application" or with --application',
        );
      throw InputError.at(
        path,
        'not a program: expected ELF, SRF33, S-records, Intel HEX, a P/ECE .pfi, ' +
          `a raw ROM image (${EXTENSIONS.raw.join(' ')}) or assembly source (${EXTENSIONS.assembly.join(' ')})`,
      );
  }
}

/** Reads an image or a symbol file, which gives no segments, or assembles a source file; throws an `InputError`. */
export function loadProgram(path: string, settings?: AssemblerSettings): LoadedProgram {
  const bytes = readInputFile(path);
  if (bytes.length === 0) throw InputError.at(path, 'the file is empty');
  const format = recognise(path, bytes);
  if (format === 'sRecords' || format === 'intelHex') checkSize(path, bytes.length, 'records');
  else if (format === 'symbols') checkSize(path, bytes.length, 'symbols');
  const loaded = read(path, bytes, format, settings);
  if (format !== 'symbols' && loaded.program.segments.every((segment) => segment.bytes.length === 0)) {
    throw InputError.at(path, 'the program has no code or data to load');
  }
  return loaded;
}
