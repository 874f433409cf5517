import { InputError } from './diagnostics';
import { writeWholeFile } from './files';
import { MOST_ELF_SECTIONS, type NamedSection, writeElf } from './formats/elf-writer';
import { EXTENSIONS, formatNamedBy } from './formats/extensions';
import { writeIntelHex } from './formats/intel-hex';
import { writeRawRom } from './formats/raw-rom';
import { checkRecordCount } from './formats/records';
import { writeSRecords } from './formats/s-records';
import type { Program } from './program';

type Writer = (program: Program, path: string, sections: readonly NamedSection[]) => Uint8Array | string;

const elf: Writer = (program, path, sections) => {
  if (sections.length <= MOST_ELF_SECTIONS) return writeElf(program, sections);
  throw InputError.at(path, `not written: ELF holds ${MOST_ELF_SECTIONS} sections at most`);
};

const WRITERS = { raw: writeRawRom, elf, sRecords: writeSRecords, intelHex: writeIntelHex };

/** Writes the format that the path's extension names; throws an `InputError`. */
export function saveProgram(program: Program, path: string, sections: readonly NamedSection[] = []): void {
  const writable = Object.keys(WRITERS) as (keyof typeof WRITERS)[];
  const format = writable.find((name) => name === formatNamedBy(path));
  if (format === undefined) {
    const known = writable.flatMap((name) => EXTENSIONS[name]);
    throw InputError.at(path, `the extension names no output format; use one of ${known.join(' ')}`);
  }
  const segments = program.segments.filter(({ bytes }) => bytes.length > 0);
  if (segments.length === 0) throw InputError.at(path, 'not written: the program has no code or data');
  if (format === 'sRecords' || format === 'intelHex') checkRecordCount(path, segments);
  writeWholeFile(path, WRITERS[format]({ ...program, segments }, path, sections));
}
