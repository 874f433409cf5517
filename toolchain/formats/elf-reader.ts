import { hex } from '../../emulator/isa/hex';
import type { Diagnostic } from '../diagnostics';
import { ADDRESS_LIMIT, type Program, type ProgramSymbol, type Segment } from '../program';
import { withDebugData } from './elf-debug';
import {
  type ElfFile,
  type ElfSegment,
  type ElfSymbol,
  ENTRY_SIZE,
  ET_EXEC,
  PT_LOAD,
  SHF,
  SHN_ABS,
  SHT,
  STT,
} from './elf-file';

const ET_REL = 1;
const MAX_SYMBOLS = 500_000;

/** By the top byte of `e_flags`. */
const LATER_CORES: Readonly<Record<number, string>> = { 0x41: 'ADV', 0x50: 'PE' };

/**
 * How many bytes at a segment's start are no part of the program. A linker that aligns to pages
 * begins a segment with the file's own headers, or with padding, below the first section.
 */
function leadingPadding(elf: ElfFile, segment: ElfSegment, contents: Uint8Array): number {
  const starts = elf.sections.flatMap(({ flags, size, address, type, offset }) => {
    const start = address - segment.runAddress;
    const inPlace = type === SHT.nobits ? start >= segment.fileSize : offset - segment.offset === start;
    return flags & SHF.alloc && size > 0 && inPlace && start >= 0 && start < segment.memorySize
      ? [start]
      : [];
  });
  if (starts.length > 0) return starts.reduce((a, b) => Math.min(a, b));
  if (segment.offset !== 0 || contents.length < elf.headersEnd) return 0;
  // With no section table to tell, the headers' padding is taken to be whole pages of zeros.
  const used = contents.findIndex((byte, at) => at >= elf.headersEnd && byte !== 0);
  const zerosEnd = used < 0 ? contents.length : used;
  return Math.max(elf.headersEnd, zerosEnd - (zerosEnd % Math.max(segment.alignment, 1)));
}

function readSegments(elf: ElfFile): Segment[] {
  const zeroed: Segment[] = [];
  const stored: Segment[] = [];
  elf.segments.forEach((segment, number) => {
    const { type, offset, loadAddress, runAddress, fileSize, memorySize } = segment;
    if (type !== PT_LOAD) return;
    const contents = elf.slice(offset, fileSize, `segment ${number}`);
    if (memorySize > ADDRESS_LIMIT) {
      throw elf.error(
        `damaged: segment ${number} takes ${hex(memorySize)} bytes, more than the address space`,
      );
    }
    const skipped = leadingPadding(elf, segment, contents);
    const address = loadAddress + skipped;
    const bytes = contents.subarray(skipped);
    if (loadAddress !== runAddress) {
      // Its zeroed tail exists only at the run address; here it would wipe the next load image.
      stored.push({ address, bytes, runAddress: runAddress + skipped });
      return;
    }
    stored.push({ address, bytes });
    const tail = Math.max(fileSize, skipped);
    if (memorySize > tail)
      zeroed.push({ address: loadAddress + tail, bytes: new Uint8Array(memorySize - tail) });
  });
  return [...zeroed, ...stored].filter(({ bytes }) => bytes.length > 0);
}

function kindOf(elf: ElfFile, { type, sectionIndex, name }: ElfSymbol): ProgramSymbol['kind'] | undefined {
  const section = elf.sections.at(sectionIndex);
  const allocated = section !== undefined && (section.flags & SHF.alloc) !== 0;
  if (name === '' || type > STT.function || !(allocated || sectionIndex === SHN_ABS)) return undefined;
  if (type === STT.function) return 'function';
  if (type === STT.object) return 'data';
  if (!section) return 'constant';
  if (!(section.flags & SHF.execute)) return 'data';
  // The compiler's own branch labels would hide the name of the function around them.
  return name.startsWith('.L') || name === 'Letext' ? undefined : 'label';
}

function readSymbols(elf: ElfFile): ProgramSymbol[] {
  if (elf.sections.some(({ type, size }) => type === SHT.symtab && size > MAX_SYMBOLS * ENTRY_SIZE.symbol))
    throw elf.error(`an ELF file may have ${MAX_SYMBOLS} symbols at most`);
  return elf.symbols().flatMap((symbol) => {
    const kind = kindOf(elf, symbol);
    const { name, value: address, size, global } = symbol;
    return kind ? [{ name, address, size, kind, global }] : [];
  });
}

export function readElf(elf: ElfFile): { program: Program; warnings: Diagnostic[] } {
  if (elf.type === ET_REL) throw elf.error('an ELF object file, not a program: link it first');
  if (elf.type !== ET_EXEC) throw elf.error('not an executable ELF file: link it first');
  const core = LATER_CORES[elf.flags >>> 24];
  if (core) throw elf.error(`built for the C33 ${core} core, but the S1C33209 has the standard core`);
  const program = { segments: readSegments(elf), entry: elf.entry, symbols: readSymbols(elf), lines: [] };
  return withDebugData(elf, program);
}
