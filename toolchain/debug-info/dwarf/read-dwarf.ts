import type { ElfFile } from '../../formats/elf-file';
import type { LineRange } from '../../program';
import type { AddressRange, CompileUnit, UnitContents } from '../model';
import { ASSEMBLY_LANGUAGE, AT, TAG } from './constants';
import { readContents } from './contents';
import { joinPath } from './line-header';
import { rangesOf } from './lists';
import { Sections } from './sections';
import { TypeReader } from './type-reader';
import { DebugInfo, type Unit } from './unit';

/** gcc 3.3 states only a unit's `.text`; its line program covers the other sections too. */
function codeOf(unit: Unit): AddressRange[] {
  const stated = rangesOf(unit.root).filter((range) => unit.info.sections.keptCode(range));
  const merged: { address: number; end: number }[] = [];
  for (const range of [...stated, ...(unit.lineTable?.sequences ?? [])].sort(
    (a, b) => a.address - b.address,
  )) {
    const last = merged.at(-1);
    if (last && range.address <= last.end) last.end = Math.max(last.end, range.end);
    else merged.push({ ...range });
  }
  return merged;
}

function compileUnit(unit: Unit, types: TypeReader): CompileUnit {
  let contents: UnitContents | undefined;
  return {
    file: joinPath(unit.root.string(AT.directory), unit.root.string(AT.name) ?? ''),
    toolchain: unit.toolchain,
    ranges: codeOf(unit),
    contents: () => (contents ??= readContents(unit, types)),
  };
}

/** Reads DWARF 2 to 5; undefined if the file has none. Units of assembly source give lines alone. */
export function readDwarf(elf: ElfFile): { lines: LineRange[]; units: CompileUnit[] } | undefined {
  if (!elf.sections.some(({ name, size }) => name === '.debug_info' && size > 0)) return undefined;
  const info = new DebugInfo(new Sections(elf));
  const sources = info.units.filter(
    ({ root: { tag } }) => tag === TAG.compileUnit || tag === TAG.skeletonUnit,
  );
  const lines: LineRange[] = [];
  for (const table of new Set(sources.map(({ lineTable }) => lineTable)))
    for (const line of table?.lines ?? []) lines.push(line);
  const types = new TypeReader();
  const compiled = sources.filter(({ root }) => root.number(AT.language) !== ASSEMBLY_LANGUAGE);
  return { lines, units: compiled.map((unit) => compileUnit(unit, types)) };
}
