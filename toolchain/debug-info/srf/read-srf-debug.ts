import type { SrfFile } from '../../formats/srf-file';
import { isCompilerLabel } from '../../formats/sym-file';
import type { LineRange, ProgramSymbol } from '../../program';
import { type AddressRange, type CompileUnit, DamagedDebugData, type UnitContents } from '../model';
import { sizeOf } from '../types';
import {
  addressOf,
  Class,
  type DebugModule,
  debugModules,
  type DebugSymbol,
  type Statement,
} from './records';
import { readScopes } from './scopes';
import { isFunction } from './type-table';

/** The compiler begins every module's code with this label. */
const C_MODULE_START = 'gcc2_compiled.';
const MODULE_ALIGNMENT = 4;

/** The load addresses of code that runs elsewhere. */
export interface CopiedCode extends AddressRange {
  readonly runAddress: number;
}

interface SrfDebug {
  readonly symbols: ProgramSymbol[];
  readonly lines: LineRange[];
  readonly units: CompileUnit[];
  /** In order of address. */
  readonly copies: CopiedCode[];
  /** The first thing that was wrong, if any. */
  damage?: string;
}

function endOf({ address }: Statement): number {
  return address + (address & 1);
}

/** No record says where code runs: lines have load addresses and symbols run addresses, so their starts are paired. */
function findCopy(named: readonly DebugSymbol[], statements: readonly Statement[]): CopiedCode | undefined {
  const first = statements.at(0);
  const start =
    named.find(({ name }) => name === C_MODULE_START) ??
    named.find(({ section }) => section?.kind === 'code') ??
    named.find(({ section }) => section?.kind === 'dummy');
  if (!first || start?.section?.kind !== 'dummy') return undefined;
  const last = statements.reduce((most, statement) => Math.max(most, endOf(statement)), first.address);
  const end = Math.ceil(last / MODULE_ALIGNMENT) * MODULE_ALIGNMENT;
  return { address: first.address, end, runAddress: addressOf(start) };
}

/** A line's code lasts up to the next record, or to its function's end, after which constants may follow. */
function readLines(
  statements: readonly Statement[],
  shift: number,
  { functions }: UnitContents,
): LineRange[] {
  const ends = functions.map(({ ranges }) => ranges[0].end).sort((a, b) => a - b);
  const lines: LineRange[] = [];
  const files: string[] = [];
  let passed = 0;
  statements.forEach((statement, at) => {
    if (statement.kind === 'open') files.push(statement.file);
    if (statement.kind === 'close') files.pop();
    if (statement.kind !== 'line') return;
    const [file, next] = [files.at(-1), statements.at(at + 1)];
    if (file === undefined || !next) throw new DamagedDebugData('a line is outside any file');
    const address = statement.address + shift;
    while (ends[passed] <= address) passed++;
    const end = Math.min(endOf(next) + shift, ends[passed] ?? Infinity);
    if (next.section !== statement.section || statement.line === 0) return;
    if (end > address) lines.push({ address, end, file, line: statement.line });
  });
  return lines;
}

/** A function's second line record follows its prologue, and shares the entry's address if there is none. */
function withBodyStarts(
  contents: UnitContents,
  statements: readonly Statement[],
  shift: number,
): UnitContents {
  const starts = statements.filter(({ kind }) => kind === 'line').map(({ address }) => address + shift);
  const following = new Map<number, number>();
  for (let at = starts.length - 2; at >= 0; at--) following.set(starts[at], starts[at + 1]);
  const functions = contents.functions.map((each) => {
    const bodyStart = following.get(each.entry) ?? Infinity;
    return bodyStart >= each.entry && bodyStart < each.ranges[0].end ? { ...each, bodyStart } : each;
  });
  return { ...contents, functions };
}

function programSymbol(symbol: DebugSymbol, copy?: CopiedCode, size = 0): ProgramSymbol {
  const address = addressOf(symbol);
  const offset = address - (copy?.runAddress ?? 0);
  const inCode = symbol.section?.kind === 'code' || (copy && offset >= 0 && offset < copy.end - copy.address);
  const kind = isFunction(symbol) ? 'function' : inCode && symbol.type === 0 ? 'label' : 'data';
  return { name: symbol.name, address, size, kind, global: symbol.class === Class.global };
}

function namedAddresses({ symbols }: DebugModule): DebugSymbol[] {
  const classes: number[] = [Class.global, Class.static];
  // The target of a `goto` would hide the name of its function.
  if (!symbols.some(({ name }) => name === C_MODULE_START)) classes.push(Class.label);
  return symbols.filter((symbol) => classes.includes(symbol.class) && symbol.section);
}

function addModule(debug: SrfDebug, module: DebugModule): void {
  const named = namedAddresses(module);
  const sizes = new Map<number, number>();
  let copy: CopiedCode | undefined;
  try {
    const statements = module.statements();
    copy = findCopy(named, statements);
    const shift = copy ? copy.runAddress - copy.address : 0;
    const contents = withBodyStarts(readScopes(module.symbols), statements, shift);
    for (const line of readLines(statements, shift, contents)) debug.lines.push(line);
    if (copy) debug.copies.push(copy);
    const ranges = contents.functions.flatMap((each) => each.ranges);
    for (const { address, end } of ranges) sizes.set(address, end - address);
    const types = new Map(contents.variables.map(({ name, type }) => [name, type]));
    for (const symbol of named) {
      const type = types.get(symbol.name);
      if (type) sizes.set(addressOf(symbol), sizeOf(type));
    }
    if (ranges.length + types.size + contents.types.size > 0)
      debug.units.push({
        file: module.files()[0] ?? '',
        toolchain: 'cc33',
        ranges,
        contents: () => contents,
      });
  } finally {
    // Names outlast damage to lines and scopes.
    for (const symbol of named) {
      if (!isCompilerLabel(symbol.name))
        debug.symbols.push(programSymbol(symbol, copy, sizes.get(addressOf(symbol))));
    }
  }
}

function joinCopies(copies: readonly CopiedCode[]): CopiedCode[] {
  const joined: CopiedCode[] = [];
  for (const copy of copies
    .filter(({ address, end }) => end > address)
    .sort((a, b) => a.address - b.address)) {
    const last = joined.at(-1);
    if (last?.end === copy.address && last.runAddress - last.address === copy.runAddress - copy.address)
      joined[joined.length - 1] = { ...last, end: copy.end };
    else joined.push(copy);
  }
  return joined;
}

export function readSrfDebug(file: SrfFile): SrfDebug {
  const debug: SrfDebug = { symbols: [], lines: [], units: [], copies: [] };
  const onDamage = (error: unknown): void => {
    if (!(error instanceof DamagedDebugData)) throw error;
    debug.damage ??= error.message;
  };
  for (const module of debugModules(file, onDamage)) {
    try {
      addModule(debug, module);
    } catch (error) {
      onDamage(error);
    }
  }
  return { ...debug, copies: joinCopies(debug.copies) };
}
