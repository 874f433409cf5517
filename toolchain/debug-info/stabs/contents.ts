// A unit's functions, blocks and variables.
import type { AddressRange, Block, CFunction, Piece, UnitContents, Variable } from '../model';
import { inRegisters } from '../pieces';
import { type CType, sizeOf } from '../types';
import { STAB, type StabRecords } from './records';
import type { StabSymbol, UnitRecords, UnitSymbols } from './symbols';
import type { TypeResolver } from './type-resolver';

export interface FunctionExtent extends AddressRange {
  readonly bodyStart?: number;
  /** Where the line with the highest address begins. */
  readonly lastLine: number;
}

export interface UnitSource extends UnitRecords {
  readonly records: StabRecords;
  readonly symbols: UnitSymbols['symbols'];
  readonly types: TypeResolver;
  /** By the row that begins each. Functions that the linker discarded are absent. */
  readonly extents: ReadonlyMap<number, FunctionExtent>;
  globalAddress(name: string): number | undefined;
}

interface OpenBlock extends Block {
  readonly ranges: { address: number; end: number }[];
  readonly blocks: Block[];
}

const STORAGE: Readonly<Record<string, Variable['storage'] | undefined>> = {
  G: 'global',
  S: 'static',
  V: 'static',
  p: 'parameter',
  P: 'parameter',
  R: 'parameter',
  r: 'local',
  '': 'local',
};

function inMemory(address: number | undefined, size: number): Piece[] {
  return [address === undefined ? { kind: 'gone', size } : { kind: 'memory', address, size }];
}

function variableAt(source: UnitSource, row: number, symbol: StabSymbol): Variable | undefined {
  const { name, descriptor } = symbol;
  const storage = STORAGE[descriptor];
  if (!storage || !name) return undefined;
  const type = source.types.resolve(symbol.type);
  const size = sizeOf(type);
  const value = source.records.value(row);
  const locate: Variable['locate'] = (frame) => {
    if (storage === 'global') return inMemory(source.globalAddress(name), size);
    if (storage === 'static') return inMemory(value, size);
    if (source.records.kind(row) === STAB.register) return inRegisters(value, size);
    return inMemory(frame.bodySp === undefined ? undefined : (frame.bodySp + value) >>> 0, size);
  };
  return { name, type, storage, tracked: false, locate };
}

/** Reads the records from a function's own up to `end`. */
function readFunction(source: UnitSource, first: number, end: number): CFunction | undefined {
  const { records, symbols } = source;
  const symbol = symbols.get(first);
  const extent = source.extents.get(first);
  if (!symbol || !extent) return undefined;
  const parameters: Variable[] = [];
  const blocks: Block[] = [];
  const open: OpenBlock[] = [];
  let pending: Variable[] = [];
  for (let row = first + 1; row < end; row++) {
    const address = extent.address + records.value(row);
    if (records.kind(row) === STAB.beginBlock) {
      const block = { ranges: [{ address, end: extent.end }], variables: pending, blocks: [] };
      (open.at(-1)?.blocks ?? blocks).push(block);
      open.push(block);
      pending = [];
    } else if (records.kind(row) === STAB.endBlock) {
      const block = open.pop();
      if (block) block.ranges[0].end = address;
    }
    const found = symbols.get(row);
    const variable = found && !isFileLevel(found) && variableAt(source, row, found);
    if (!variable) continue;
    // A parameter's real home precedes all locals. A block is only written for a variable of its own.
    const mayBeHome =
      blocks.length + pending.length === 0 && (row + 1 === end || records.kind(row + 1) !== STAB.beginBlock);
    const moved = mayBeHome ? parameters.findIndex(({ name }) => name === variable.name) : -1;
    if (moved >= 0) parameters[moved] = { ...variable, storage: 'parameter' };
    else (variable.storage === 'parameter' ? parameters : pending).push(variable);
  }
  const type: CType = {
    kind: 'function',
    returns: source.types.resolve(symbol.type),
    parameters: parameters.map((each) => each.type),
  };
  // The function's own braces: its locals stay in view on the closing line.
  const body = blocks.length === 1 && spansBody(blocks[0].ranges[0], extent) ? blocks[0] : undefined;
  return {
    name: symbol.name,
    entry: extent.address,
    bodyStart: extent.bodyStart,
    type,
    ranges: [{ address: extent.address, end: extent.end }],
    variables: [...parameters, ...(body?.variables ?? []), ...pending],
    blocks: body?.blocks ?? blocks,
  };
}

function spansBody({ address, end }: AddressRange, extent: FunctionExtent): boolean {
  return address <= (extent.bodyStart ?? extent.address) && end >= extent.lastLine;
}

function isFileLevel({ descriptor }: StabSymbol): boolean {
  return descriptor === 'G' || descriptor === 'S';
}

export function readContents(source: UnitSource): UnitContents {
  const symbols = [...source.symbols];
  const starts = symbols.filter(([, { descriptor }]) => /^[Ff]$/.test(descriptor)).map(([row]) => row);
  return {
    functions: starts.flatMap((row, at) => readFunction(source, row, starts.at(at + 1) ?? source.end) ?? []),
    variables: symbols.flatMap(
      ([row, symbol]) => (isFileLevel(symbol) && variableAt(source, row, symbol)) || [],
    ),
    types: source.types.namedTypes(),
  };
}
