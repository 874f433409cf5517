// One unit's records with their texts taken apart: `name:` descriptor, type.
import { DamagedDebugData } from '../model';
import { STAB, type StabRecords } from './records';
import { type StabType, type TypeFile, TypeParser } from './type-parser';

/** A run of records, and the files that its type numbers count. */
export interface UnitRecords {
  readonly first: number;
  readonly end: number;
  readonly typeFiles: readonly TypeFile[];
}

export interface StabSymbol {
  readonly name: string;
  /** Empty for a local on the stack. */
  readonly descriptor: string;
  readonly type: StabType;
}

export interface UnitSymbols {
  /** By the row at which each begins. */
  readonly symbols: ReadonlyMap<number, StabSymbol>;
  /** The rest are by a type number's key. */
  readonly definitions: ReadonlyMap<string, StabType>;
  readonly tags: ReadonlyMap<string, string>;
  readonly typedefs: ReadonlyMap<string, string>;
}

const SYMBOL_KINDS = new Set<number>([
  STAB.global,
  STAB.function,
  STAB.data,
  STAB.bss,
  STAB.constantData,
  STAB.register,
  STAB.local,
  STAB.parameter,
]);

export function parseSymbols(records: StabRecords, { first, end, typeFiles }: UnitRecords): UnitSymbols {
  const symbols = new Map<number, StabSymbol>();
  const definitions = new Map<string, StabType>();
  const tags = new Map<string, string>();
  const typedefs = new Map<string, string>();
  for (let next = first; next < end;) {
    const row = next++;
    if (!SYMBOL_KINDS.has(records.kind(row))) continue;
    const parts = [records.text(row)];
    while (parts[parts.length - 1].endsWith('\\') && next < end) {
      parts.splice(-1, 1, parts[parts.length - 1].slice(0, -1), records.text(next++));
    }
    const found = /^([^:]*):(Tt|[a-zA-Z]?)(.*)$/s.exec(parts.join(''));
    if (!found) continue;
    const [, written, descriptor, text] = found;
    const name = written.trim();
    try {
      const type = new TypeParser(text, typeFiles, definitions).type();
      symbols.set(row, { name, descriptor, type });
      if (type.form !== 'number' || !name) continue;
      if (descriptor.startsWith('T')) tags.set(type.key, name);
      if (descriptor.endsWith('t') && !typedefs.has(type.key)) typedefs.set(type.key, name);
    } catch (error) {
      // One unreadable symbol costs only itself.
      if (!(error instanceof DamagedDebugData)) throw error;
    }
  }
  return { symbols, definitions, tags, typedefs };
}
