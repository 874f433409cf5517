// The quick first pass: where units, functions and lines are. No type is read here.
import { DamagedDebugData } from '../model';
import { STAB, type StabRecords } from './records';
import type { TypeFile } from './type-parser';

export interface LineStart {
  readonly address: number;
  readonly file: string;
  readonly line: number;
}

interface FunctionOutline {
  readonly row: number;
  readonly address: number;
  readonly lines: LineStart[];
  size?: number;
}

export interface UnitOutline {
  readonly file: string;
  readonly first: number;
  end: number;
  readonly typeFiles: TypeFile[];
  readonly functions: FunctionOutline[];
  /** Those outside any function, as the assembler writes them. */
  readonly lines: LineStart[];
}

function joined(directory: string, name: string): string {
  return /^([a-z]:|[\\/])/i.test(name) ? name : directory + name;
}

/** `edges` are the addresses at which units begin and end. */
export function readOutline(records: StabRecords): { units: UnitOutline[]; edges: number[] } {
  const units: UnitOutline[] = [];
  const edges: number[] = [];
  const headers = new Map<string, TypeFile>();
  let unit: UnitOutline | undefined;
  let inside: FunctionOutline | undefined;
  let directory = '';
  let file = '';
  for (let row = 0; row < records.count; row++) {
    const kind = records.kind(row);
    const value = records.value(row);
    if (kind === STAB.source) {
      if (unit) {
        unit.end = row;
        directory = '';
      }
      unit = inside = undefined;
      edges.push(value);
      const name = records.text(row);
      if (name === '' || /[\\/]$/.test(name)) {
        directory = name;
        continue;
      }
      file = joined(directory, name);
      const typeFiles = [{ id: row, unit: units.length }];
      unit = { file, first: row, end: records.count, typeFiles, functions: [], lines: [] };
      units.push(unit);
    } else if (!unit) {
      if (kind === STAB.line) throw new DamagedDebugData(`.stab record ${row} is a line of no source file`);
    } else if (kind === STAB.line) {
      const address = (inside?.address ?? 0) + value;
      (inside ?? unit).lines.push({ address, file, line: records.line(row) });
    } else if (kind === STAB.subSource) {
      file = joined(directory, records.text(row));
    } else if (kind === STAB.function) {
      const text = records.text(row);
      if (text === '' && inside) {
        inside.size = value;
        inside = undefined;
      } else if (/^[^:]*:[Ff]/.test(text)) {
        inside = { row, address: value, lines: [] };
        unit.functions.push(inside);
      }
    } else if (kind === STAB.beginInclude || kind === STAB.reusedInclude) {
      // The linker keeps one copy of a header's records, and marks it and its reuses with a checksum.
      const key = `${value} ${records.text(row)}`;
      const earlier = kind === STAB.reusedInclude ? headers.get(key) : undefined;
      const header = earlier ?? { id: row, unit: units.length - 1 };
      headers.set(key, header);
      unit.typeFiles.push(header);
    }
  }
  return { units, edges };
}
