import { type Program, type ProgramSymbol, segmentAt } from '../program';
import { ELF_MAGIC, EM_SE_C33, ENTRY_SIZE, ET_EXEC, PT_LOAD, SHF, SHN_ABS, SHT, STT } from './elf-file';

const READ_WRITE_EXECUTE = 7;
const SYMBOL_TYPES = { function: STT.function, data: STT.object, label: STT.none, constant: STT.none };

interface Section {
  readonly name: string;
  readonly type: number;
  readonly contents: Uint8Array;
  readonly flags?: number;
  readonly address?: number;
  readonly link?: number;
  readonly info?: number;
  readonly entrySize?: number;
}

/** Little-endian words; ELF's narrower fields always come in groups that fill one. */
function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, at) => bytes.writeUInt32LE(value >>> 0, 4 * at));
  return bytes;
}

function halves(low: number, high: number): number {
  return low | (high << 16);
}

function stringTable(names: readonly string[]): { contents: Buffer; offsets: number[] } {
  let end = 1;
  const offsets = names.map((name) => {
    const offset = end;
    end += Buffer.byteLength(name) + 1;
    return offset;
  });
  return { contents: Buffer.from(['', ...names, ''].join('\0')), offsets };
}

/** `.symtab` and `.strtab`, to follow the one section that each segment has. */
function symbolSections({ segments, symbols }: Program): Section[] {
  const locals = symbols.filter(({ global }) => !global);
  const ordered = [...locals, ...symbols.filter(({ global }) => global)];
  const names = stringTable(ordered.map(({ name }) => name));
  const sectionOf = ({ kind, address }: ProgramSymbol): number => {
    const segment = segmentAt(segments, address) ?? segmentAt(segments, address - 1);
    return segment && kind !== 'constant' ? 1 + segments.indexOf(segment) : SHN_ABS;
  };
  const rows = ordered.map((symbol, at) => {
    const info = (Number(symbol.global) << 4) | SYMBOL_TYPES[symbol.kind];
    return words(names.offsets[at], symbol.address, symbol.size, halves(info, sectionOf(symbol)));
  });
  return [
    {
      name: '.symtab',
      type: SHT.symtab,
      contents: Buffer.concat([Buffer.alloc(ENTRY_SIZE.symbol), ...rows]),
      link: segments.length + 2,
      info: locals.length + 1,
      entrySize: ENTRY_SIZE.symbol,
    },
    { name: '.strtab', type: SHT.strtab, contents: names.contents },
  ];
}

/** An executable with one section for each segment, and the symbols. */
export function writeElf(program: Program): Uint8Array {
  const { segments, entry = 0 } = program;
  const sections: Section[] = [
    ...segments.map(({ address, bytes }, at) => ({
      name: at === 0 ? '.text' : `.text.${at}`,
      type: SHT.progbits,
      contents: bytes,
      flags: SHF.alloc | SHF.execute,
      address,
    })),
    ...symbolSections(program),
  ];
  const names = stringTable([...sections.map(({ name }) => name), '.shstrtab']);
  sections.push({ name: '.shstrtab', type: SHT.strtab, contents: names.contents });

  let end = ENTRY_SIZE.header + segments.length * ENTRY_SIZE.segment;
  const offsets: number[] = [];
  const body = sections.flatMap(({ contents }) => {
    const padding = Buffer.alloc(-contents.length & 3);
    offsets.push(end);
    end += contents.length + padding.length;
    return [contents, padding];
  });

  // prettier-ignore
  return Buffer.concat([
    // 32-bit, little-endian, version 1.
    Buffer.from([...ELF_MAGIC, 1, 1, 1, 0]),
    words(0, 0, halves(ET_EXEC, EM_SE_C33), 1, entry, ENTRY_SIZE.header, end, 0),
    words(halves(ENTRY_SIZE.header, ENTRY_SIZE.segment), halves(segments.length, ENTRY_SIZE.section)),
    words(halves(sections.length + 1, sections.length)),
    ...segments.map(({ address, bytes: { length } }, at) =>
      words(PT_LOAD, offsets[at], address, address, length, length, READ_WRITE_EXECUTE, 1)),
    ...body,
    Buffer.alloc(ENTRY_SIZE.section),
    ...sections.map(({ type, flags = 0, address = 0, contents, link = 0, info = 0, entrySize = 0 }, at) =>
      words(names.offsets[at], type, flags, address, offsets[at], contents.length, link, info, entrySize ? 4 : 1, entrySize)),
  ]);
}
