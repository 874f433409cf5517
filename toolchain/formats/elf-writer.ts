import type { Program, ProgramSymbol } from '../program';
import { writeDwarf } from './dwarf-writer';
import { ELF_MAGIC, EM_SE_C33, ENTRY_SIZE, ET_EXEC, PT_LOAD, SHF, SHN_ABS, SHT, STT } from './elf-file';

const READ_WRITE_EXECUTE = 7;
/** Section numbers from 0xFF00 have special meanings, and the tables need a few. */
export const MOST_ELF_SECTIONS = 0xfe00;
const SECTION_FLAGS = {
  code: SHF.alloc | SHF.execute,
  rodata: SHF.alloc,
  data: SHF.alloc | SHF.write,
  bss: SHF.alloc | SHF.write,
};
const SYMBOL_TYPES = { function: STT.function, data: STT.object, label: STT.none, constant: STT.none };

/** What the linker knows of a stretch of the program. */
export interface NamedSection {
  readonly name: string;
  readonly kind: keyof typeof SECTION_FLAGS;
  readonly address: number;
  readonly size: number;
}

interface Section {
  readonly name: string;
  readonly type: number;
  readonly contents: Uint8Array;
  /** If it is not that of the contents. */
  readonly size?: number;
  readonly flags?: number;
  readonly address?: number;
  readonly link?: number;
  readonly info?: number;
  readonly entrySize?: number;
}

type MemorySection = Section & { readonly address: number; readonly size: number };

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

/** One section for each segment, in their order, and then those without contents. */
function memorySections({ segments }: Program, named: readonly NamedSection[]): MemorySection[] {
  const byAddress = new Map(named.map((section) => [section.address, section]));
  const stored = segments.map(({ address: loadAddress, runAddress: address = loadAddress, bytes }) => {
    const { name = '.text', kind = 'code' } = byAddress.get(address) ?? {};
    return {
      name,
      type: SHT.progbits,
      contents: bytes,
      flags: SECTION_FLAGS[kind],
      address,
      size: bytes.length,
    };
  });
  const contents = new Uint8Array();
  const reserved = named
    .filter(({ kind }) => kind === 'bss')
    .map(({ name, address, size }) => ({
      name,
      type: SHT.nobits,
      contents,
      flags: SECTION_FLAGS.bss,
      address,
      size,
    }));
  return [...stored, ...reserved];
}

/** Finds the number of the section that holds an address, or ends at it. */
function sectionFinder(sections: readonly MemorySection[]): (address: number) => number | undefined {
  const sorted = sections
    .map((section, at) => ({ ...section, number: at + 1 }))
    .sort((a, b) => a.address - b.address);
  return (address) => {
    let [low, high] = [0, sorted.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (sorted[middle].address <= address) low = middle;
      else high = middle;
    }
    const found = sorted.at(low);
    return found && address >= found.address && address <= found.address + found.size
      ? found.number
      : undefined;
  };
}

/** `.symtab` and `.strtab`, to follow the sections in memory. */
function symbolSections({ symbols }: Program, memory: readonly MemorySection[]): Section[] {
  const locals = symbols.filter(({ global }) => !global);
  const ordered = [...locals, ...symbols.filter(({ global }) => global)];
  const names = stringTable(ordered.map(({ name }) => name));
  const sectionAt = sectionFinder(memory);
  const sectionOf = ({ kind, address }: ProgramSymbol): number =>
    kind === 'constant' ? SHN_ABS : (sectionAt(address) ?? SHN_ABS);
  const rows = ordered.map((symbol, at) => {
    const info = (Number(symbol.global) << 4) | SYMBOL_TYPES[symbol.kind];
    return words(names.offsets[at], symbol.address, symbol.size, halves(info, sectionOf(symbol)));
  });
  return [
    {
      name: '.symtab',
      type: SHT.symtab,
      contents: Buffer.concat([Buffer.alloc(ENTRY_SIZE.symbol), ...rows]),
      link: memory.length + 2,
      info: locals.length + 1,
      entrySize: ENTRY_SIZE.symbol,
    },
    { name: '.strtab', type: SHT.strtab, contents: names.contents },
  ];
}

/** An executable with sections, symbols and source lines. */
export function writeElf(program: Program, named: readonly NamedSection[] = []): Uint8Array {
  const { segments, entry = 0 } = program;
  const memory = memorySections(program, named);
  const sections: Section[] = [
    ...memory,
    ...symbolSections(program, memory),
    ...writeDwarf(program.lines).map(([name, contents]) => ({ name, type: SHT.progbits, contents })),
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
    ...segments.map(({ address, runAddress = address, bytes: { length } }, at) =>
      words(PT_LOAD, offsets[at], runAddress, address, length, length, READ_WRITE_EXECUTE, 1)),
    ...body,
    Buffer.alloc(ENTRY_SIZE.section),
    ...sections.map(({ type, flags = 0, address = 0, contents, size = contents.length, link = 0, info = 0, entrySize = 0 }, at) =>
      words(names.offsets[at], type, flags, address, offsets[at], size, link, info, entrySize ? 4 : 1, entrySize)),
  ]);
}
