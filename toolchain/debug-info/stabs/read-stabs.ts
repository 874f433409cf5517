// GNU33's default debug format, from the compiler and from the assembler.
import { type ElfFile, SHF, STT } from '../../formats/elf-file';
import type { LineRange } from '../../program';
import { nextAbove } from '../addresses';
import { type CompileUnit, DamagedDebugData, type UnitContents } from '../model';
import { type FunctionExtent, readContents } from './contents';
import { type LineStart, readOutline, type UnitOutline } from './outline';
import { StabRecords } from './records';
import { parseSymbols, type UnitSymbols } from './symbols';
import { TypeResolver } from './type-resolver';

/** Where the code that begins at an address ends at the latest; undefined if it is not in the program. */
type CodeEnd = (address: number) => number | undefined;

/** GNU33 states no sizes, so code runs up to the next thing that is known to begin. */
function codeEnds(elf: ElfFile, units: readonly UnitOutline[], edges: readonly number[]): CodeEnd {
  const sections = elf.sections.filter(({ flags }) => flags & SHF.alloc);
  const next = nextAbove([
    ...edges,
    ...units.flatMap(({ functions }) => functions.map(({ address }) => address)),
    ...elf
      .symbols()
      .filter(({ global, type, sectionIndex }) => {
        const flags = elf.sections.at(sectionIndex)?.flags ?? 0;
        return flags & SHF.alloc && (global || type === STT.function || type === STT.object);
      })
      .map(({ value }) => value),
  ]);
  return (at) => {
    const section = sections.find(({ address, size }) => at >= address && at < address + size);
    return section && Math.min(section.address + section.size, next(at) ?? Infinity);
  };
}

/** Of several lines at one address, the last is the one whose code is there. */
function addLines(lines: LineRange[], starts: readonly LineStart[], endOf: CodeEnd): void {
  const sorted = starts.toSorted((a, b) => a.address - b.address);
  sorted.forEach(({ address, file, line }, at) => {
    const end = Math.min(sorted.at(at + 1)?.address ?? Infinity, endOf(address) ?? address);
    if (end > address && line > 0) lines.push({ address, end, file, line });
  });
}

function placeCode(unit: UnitOutline, endOf: CodeEnd, lines: LineRange[]): Map<number, FunctionExtent> {
  const extents = new Map<number, FunctionExtent>();
  addLines(lines, unit.lines, endOf);
  for (const { row, address, size, lines: starts } of unit.functions) {
    if (endOf(address) === undefined) continue;
    const lastLine = starts.reduce((last, each) => Math.max(last, each.address), address);
    // A last line with no code of its own lies at the very end of its section.
    const end = size === undefined ? (endOf(lastLine) ?? endOf(lastLine - 1)) : address + size;
    if (end === undefined) {
      throw new DamagedDebugData(`a line of the function at .stab record ${row} lies outside the program`);
    }
    addLines(lines, starts, () => end);
    extents.set(row, { address, end, lastLine, bodyStart: starts.at(1)?.address });
  }
  return extents;
}

export function readStabs(elf: ElfFile): { lines: LineRange[]; units: CompileUnit[] } | undefined {
  const [table, strings] = ['.stab', '.stabstr'].map((name) =>
    elf.sections.find((each) => each.name === name),
  );
  if (!table) return undefined;
  if (!strings) throw new DamagedDebugData('there is a .stab section but no .stabstr');
  const records = new StabRecords(elf.contentsOf(table), elf.contentsOf(strings));
  const { units: outlines, edges } = readOutline(records);
  const endOf = codeEnds(elf, outlines, edges);

  const parsed: (UnitSymbols | undefined)[] = [];
  const symbolsOf = (unit: number): UnitSymbols => (parsed[unit] ??= parseSymbols(records, outlines[unit]));
  let globals: Map<string, number> | undefined;
  const globalAddress = (name: string): number | undefined => {
    globals ??= new Map(
      elf
        .symbols()
        .flatMap((each) => (each.global && each.sectionIndex !== 0 ? [[each.name, each.value]] : [])),
    );
    return globals.get(name);
  };

  const lines: LineRange[] = [];
  const units = outlines.flatMap((outline, number): CompileUnit[] => {
    const extents = placeCode(outline, endOf, lines);
    if (outline.functions.length === 0 && outline.lines.length > 0) return [];
    const read = (): UnitContents => {
      const own = symbolsOf(number);
      const types = new TypeResolver(own, outline.typeFiles, symbolsOf);
      return readContents({ ...outline, records, symbols: own.symbols, types, extents, globalAddress });
    };
    let contents: UnitContents | undefined;
    const ranges = [...extents.values()].map(({ address, end }) => ({ address, end }));
    return [{ file: outline.file, toolchain: 'gnu33', ranges, contents: () => (contents ??= read()) }];
  });
  return { lines, units };
}
