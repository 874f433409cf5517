import { hex } from '../emulator/isa/hex';
import { assemble } from './assembler/assemble';
import { type Diagnostic, InputError } from './diagnostics';
import { readInputFile } from './files';
import { ElfFile, isElf } from './formats/elf-file';
import { readElf } from './formats/elf-reader';
import { EXTENSIONS, type Format, formatNamedBy } from './formats/extensions';
import { readIntelHex } from './formats/intel-hex';
import { looksLikeRom, readRawRom } from './formats/raw-rom';
import { readSRecords } from './formats/s-records';
import { type Program, ROM_BASE } from './program';
import { decodeText } from './text';

export interface LoadedProgram {
  readonly program: Program;
  readonly warnings: Diagnostic[];
}

const SAMPLE_BYTES = 4096;

/** Content decides where it can, since `.hex` and `.s` have each been used for S-records too. */
function recognise(path: string, bytes: Uint8Array): Format | undefined {
  if (isElf(bytes)) return 'elf';
  const start = decodeText(bytes.subarray(0, SAMPLE_BYTES)).replace(/^\s*([;#]|\/\/).*/gm, '');
  if (/^\s*S\d[0-9a-f]{8,}\s*([\r\n]|$)/i.test(start)) return 'sRecords';
  if (/^\s*:[0-9a-f]{10}/i.test(start)) return 'intelHex';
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

/** Assembles sources into one program; throws an `InputError` with every diagnostic if any is an error. */
export function assembleProgram(paths: readonly string[], includePaths?: readonly string[]): LoadedProgram {
  const { program, diagnostics } = assemble(paths, { includePaths });
  if (!program) throw new InputError(diagnostics);
  return { program, warnings: diagnostics };
}

function read(path: string, bytes: Uint8Array): LoadedProgram {
  switch (recognise(path, bytes)) {
    case 'assembly':
      return assembleProgram([path]);
    case 'elf':
      return readElf(new ElfFile(path, bytes));
    case 'sRecords':
      return placeRelativeRom(path, readSRecords(path, decodeText(bytes)));
    case 'intelHex':
      return placeRelativeRom(path, readIntelHex(path, decodeText(bytes)));
    case 'raw':
      return { program: readRawRom(bytes), warnings: [] };
    case undefined:
      throw InputError.at(
        path,
        'not a program: expected ELF, S-records, Intel HEX, ' +
          `a raw ROM image (${EXTENSIONS.raw.join(' ')}) or assembly source (${EXTENSIONS.assembly.join(' ')})`,
      );
  }
}

/** Reads an image or assembles a source file; throws an `InputError`. */
export function loadProgram(path: string): LoadedProgram {
  const bytes = readInputFile(path);
  if (bytes.length === 0) throw InputError.at(path, 'the file is empty');
  const loaded = read(path, bytes);
  if (loaded.program.segments.every((segment) => segment.bytes.length === 0)) {
    throw InputError.at(path, 'the program has no code or data to load');
  }
  return loaded;
}
