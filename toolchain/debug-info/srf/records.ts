// The debug records of an SRF33 executable: for each module its file names, statements and COFF-like symbols.
import { hex } from '../../../emulator/isa/hex';
import type { SrfFile, SrfSection } from '../../formats/srf-file';
import { decodeText } from '../../text';
import { DamagedDebugData } from '../model';

const HEADER_SIZE = 36;
const STATEMENT_SIZE = 12;
const SYMBOL_SIZE = 15;
const AUX_SIZE = 24;
const OPEN_FILE = 0xffff;
const CLOSE_FILE = 0xfffe;
const IGNORED_ID = 0xffffffff;

export const Class = {
  local: 1,
  global: 2,
  static: 3,
  register: 4,
  label: 6,
  structMember: 8,
  stackParameter: 9,
  structTag: 10,
  unionMember: 11,
  unionTag: 12,
  typedef: 13,
  enumTag: 15,
  enumerator: 16,
  registerParameter: 17,
  bitField: 18,
  blockStart: 100,
  functionStart: 101,
  tagEnd: 102,
  blockEnd: 110,
  functionEnd: 111,
} as const;

export interface DebugSymbol {
  readonly id: number;
  readonly name: string;
  readonly class: number;
  readonly value: number;
  readonly type: number;
  readonly section: SrfSection | undefined;
  /** The ID of its struct, union or enum tag. */
  readonly tag?: number;
  readonly size?: number;
  readonly dimensions: readonly number[];
}

/** Its address is a load address. That of a `close` is the last byte of the file's code. */
export type Statement = { readonly section: SrfSection; readonly address: number } & (
  | { readonly kind: 'line'; readonly line: number }
  | { readonly kind: 'open' | 'close'; readonly file: string }
);

export interface DebugModule {
  readonly symbols: readonly DebugSymbol[];
  readonly files: () => string[];
  readonly statements: () => Statement[];
}

/** The run address of a symbol that has one. */
export function addressOf({ name, section, value }: DebugSymbol): number {
  if (!section) throw new DamagedDebugData(`${name} is in a section that does not exist`);
  return (section.address + value) >>> 0;
}

function slice(data: Buffer, offset: number, size: number, what: string): Buffer {
  if (offset + size > data.length) throw new DamagedDebugData(`${what} is cut short`);
  return data.subarray(offset, offset + size);
}

function readFiles(table: Buffer): string[] {
  const files: string[] = [];
  for (let at = 0; at < table.length;) {
    const [, , folderLength, nameLength] = slice(table, at, 4, 'a file name');
    const text = slice(table, at + 4, folderLength + nameLength, 'a file name');
    const folder = decodeText(text.subarray(0, folderLength));
    // The compiler is given the preprocessor's output, which keeps the lines of the C file.
    const name = decodeText(text.subarray(folderLength)).replace(/\.\$$/, '.c');
    files.push(/(^|[\\/:])$/.test(folder) ? folder + name : `${folder}\\${name}`);
    at += 4 + text.length;
  }
  return files;
}

function readStatements(table: Buffer, files: string[], { sections }: SrfFile): Statement[] {
  const statements: Statement[] = [];
  for (let at = 0; at < table.length; at += STATEMENT_SIZE) {
    const record = slice(table, at, STATEMENT_SIZE, 'a line record');
    const section = sections.get(record.readUInt16BE(10));
    if (!section) throw new DamagedDebugData('a line is in a section that does not exist');
    const address = section.address + record.readUInt32BE(6);
    const mark = record.readUInt16BE(0);
    if (mark === OPEN_FILE || mark === CLOSE_FILE) {
      const file = files.at(record.readUInt32BE(2));
      if (file === undefined) throw new DamagedDebugData('a line is in a file that is not listed');
      statements.push({ kind: mark === OPEN_FILE ? 'open' : 'close', file, section, address });
    } else {
      statements.push({ kind: 'line', line: record.readUInt32BE(0), section, address });
    }
  }
  return statements;
}

/** Goes by the table's size, since the count in the header is too high. */
function readSymbols(table: Buffer, { sections }: SrfFile): DebugSymbol[] {
  const symbols: DebugSymbol[] = [];
  for (let at = 0; at < table.length;) {
    const record = slice(table, at, SYMBOL_SIZE, 'a symbol');
    const name = slice(table, at + SYMBOL_SIZE, record[14], 'a symbol');
    const aux = slice(table, at + SYMBOL_SIZE + name.length, record[13] * AUX_SIZE, 'a symbol');
    at += SYMBOL_SIZE + name.length + aux.length;
    const id = record.readUInt32BE(0);
    if (id === IGNORED_ID) continue;
    const [tag, size, ...dimensions] =
      aux.length === 0 ? [] : Array.from({ length: AUX_SIZE / 4 }, (_, word) => aux.readUInt32BE(4 * word));
    symbols.push({
      id,
      name: name.toString('latin1'),
      value: record.readInt32BE(4),
      type: record.readUInt16BE(8),
      section: sections.get(record.readUInt16BE(10)),
      class: record[12],
      tag,
      size,
      dimensions,
    });
  }
  return symbols;
}

/** In link order. A module whose symbols cannot be read is reported and left out. */
export function* debugModules(file: SrfFile, onDamage: (error: unknown) => void): Generator<DebugModule> {
  const { data } = file;
  // Records never share bytes, so a chain that claims more than the file has is a loop.
  let unclaimed = data.length;
  const claim = (offset: number, size: number): Buffer => {
    const bytes = slice(data, offset, size, `the table at offset ${hex(offset)}`);
    if ((unclaimed -= size) < 0) throw new DamagedDebugData('its tables overlap');
    return bytes;
  };
  for (let next = file.debugOffset; next !== 0;) {
    let header: Buffer | undefined;
    try {
      const fields = (header = claim(next, HEADER_SIZE));
      const table = (at: number): Buffer => claim(fields.readUInt32BE(at), fields.readUInt32BE(at + 4));
      let names: string[] | undefined;
      const files = (): string[] => (names ??= readFiles(table(4)));
      const statements = (): Statement[] => readStatements(table(16), files(), file);
      yield { symbols: readSymbols(table(24), file), files, statements };
    } catch (error) {
      onDamage(error);
    }
    next = header?.readUInt32BE(0) ?? 0;
  }
}
