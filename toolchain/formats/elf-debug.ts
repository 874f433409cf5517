// An ELF file's debug data, in whichever formats its modules were built with.
import { nextAbove } from '../debug-info/addresses';
import { readDwarf } from '../debug-info/dwarf/read-dwarf';
import { type CompileUnit, DamagedDebugData } from '../debug-info/model';
import { readStabs } from '../debug-info/stabs/read-stabs';
import type { Diagnostic } from '../diagnostics';
import type { Program, ProgramSymbol } from '../program';
import type { ElfFile } from './elf-file';

/** GNU33 gives functions no size. A unit's contents are slow to read, so only a doubtful label asks for them. */
function completeFunctions(
  symbols: readonly ProgramSymbol[],
  units: readonly CompileUnit[],
): ProgramSymbol[] {
  const ranges = units.flatMap((unit) => unit.ranges.map((range) => ({ ...range, unit })));
  const byEnd = new Map(ranges.map((range) => [range.end, range]));
  const nextEnd = nextAbove([...byEnd.keys()]);
  const rangeAt = (address: number): (typeof ranges)[number] | undefined => {
    const range = byEnd.get(nextEnd(address) ?? -1);
    return range && range.address <= address ? range : undefined;
  };
  const entriesOf = (all: readonly ProgramSymbol[]): number[] =>
    all.filter(({ kind }) => kind === 'function').map(({ address }) => address);

  const known = new Set(entriesOf(symbols));
  const typed = symbols.map((symbol): ProgramSymbol => {
    if (symbol.kind !== 'label' || known.has(symbol.address)) return symbol;
    const functions = rangeAt(symbol.address)?.unit.contents().functions;
    const begins = functions?.some(({ entry, name }) => entry === symbol.address && name === symbol.name);
    return begins ? { ...symbol, kind: 'function' } : symbol;
  });
  const nextEntry = nextAbove(entriesOf(typed));
  return typed.map((symbol) => {
    const range = symbol.kind === 'function' && symbol.size === 0 && rangeAt(symbol.address);
    if (!range) return symbol;
    return { ...symbol, size: Math.min(range.end, nextEntry(symbol.address) ?? Infinity) - symbol.address };
  });
}

export function withDebugData(elf: ElfFile, program: Program): { program: Program; warnings: Diagnostic[] } {
  try {
    const cut = elf.sections.find((section) => /^\.(stab|debug_)/.test(section.name) && !elf.holds(section));
    if (cut) throw new DamagedDebugData(`section ${cut.name} reaches past the end of the file`);
    const found = [readStabs(elf), readDwarf(elf)].filter((each) => each !== undefined);
    if (found.length === 0) return { program, warnings: [] };
    const lines = found.map((each) => each.lines).reduce((all, more) => all.concat(more));
    const units = found.flatMap((each) => each.units);
    const symbols = completeFunctions(program.symbols, units);
    return { program: { ...program, symbols, lines, units }, warnings: [] };
  } catch (error) {
    if (!(error instanceof DamagedDebugData)) throw error;
    const message = `its debug data is damaged, so only its symbols are used: ${error.message}`;
    return { program, warnings: [{ severity: 'warning', file: elf.path, message }] };
  }
}
