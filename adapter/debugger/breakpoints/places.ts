import { hex } from '../../../emulator/isa/hex';
import type { Block } from '../../../toolchain/debug-info/model';
import type { LineRange } from '../../../toolchain/program';
import type { ProgramIndex } from '../../../toolchain/program-index';
import { suggestion } from '../../../toolchain/suggest';
import { DebuggerError } from '../errors';
import { isInPrologue, stopIn } from '../control/lines';
import type { SourcePaths } from '../sources/source-paths';
import { inlinedAt, startOf } from '../stack/blocks';
import type { Target } from '../target';
import { type Catch, catchFor, type FilterId } from './exceptions';
import { type AccessType, type DataPlace, type Watch, watchFor } from './watch';

/** Where the user asked to stop. */
export type Place =
  | { readonly kind: 'line'; readonly path: string; readonly line: number }
  | { readonly kind: 'function'; readonly name: string }
  | { readonly kind: 'instruction'; readonly address: number }
  | { readonly kind: 'data'; readonly data: DataPlace; readonly access: AccessType }
  | { readonly kind: 'exception'; readonly filter: FilterId; readonly choice: string }
  | { readonly kind: 'invalid'; readonly problem: string };

/** What a place means in the loaded program. */
export interface Binding {
  /** Of the instructions to stop before. */
  readonly addresses: readonly number[];
  readonly line?: number;
  readonly watch?: Watch;
  readonly catches?: Catch;
  readonly problem?: string;
}

export interface LoadedProgram {
  readonly target: Target;
  readonly paths: SourcePaths;
}

/** The code of a file that the editor names. */
export function codeOf(path: string, { target, paths }: LoadedProgram): LineRange[] {
  return paths.programFiles(path).flatMap((file) => target.index.linesOf(file));
}

/** In C, only the first range in each function or inlined call counts, so that one execution stops once. */
function stopsOf(ranges: readonly LineRange[], index: ProgramIndex): number[] {
  const stops = new Map<Block | LineRange, number>();
  for (const range of ranges) {
    const owner = index.cFunctionAt(range.address);
    const stop = owner ? stopIn(index, range) : range.address;
    if (stop === undefined) continue;
    const copy = inlinedAt(index, stop).at(-1) ?? owner ?? range;
    if (!stops.has(copy))
      stops.set(copy, owner && isInPrologue(index, stop) ? index.bodyStart(owner.entry) : stop);
  }
  return [...stops.values()];
}

function bindLine(code: readonly LineRange[], wanted: number, index: ProgramIndex): Binding {
  if (code.length === 0) throw new DebuggerError('The program has no line information for this file.');
  for (let from = wanted; ;) {
    const line = code.reduce(
      (first, range) => (range.line >= from ? Math.min(first, range.line) : first),
      Infinity,
    );
    if (line === Infinity) throw new DebuggerError('There is no code at or after this line.');
    const ranges = code.filter((range) => range.line === line);
    const addresses = stopsOf(ranges, index);
    if (addresses.length > 0) {
      // Only C moves a breakpoint on, past a prologue.
      const landing = index.cFunctionAt(addresses[0]) && index.lineAt(addresses[0]);
      return { addresses, line: landing?.file === ranges[0].file ? landing.line : line };
    }
    from = line + 1;
  }
}

function inlinedCopies(name: string, blocks: readonly Block[]): number[] {
  return blocks.flatMap((block) => [
    ...(block.inlined?.name === name && block.ranges.length > 0 ? [startOf(block)] : []),
    ...inlinedCopies(name, block.blocks),
  ]);
}

function bindInstruction({ machine }: Target, address: number): Binding {
  if (address % 2 !== 0)
    throw new DebuggerError(`${hex(address)} is odd; instructions lie at even addresses.`);
  if (machine.peek(address, 2) === undefined)
    throw new DebuggerError(`There is no memory at ${hex(address)}.`);
  return { addresses: [address] };
}

/** Several files may each have a local function of the name. A ROM dump has only addresses. */
function bindFunction(target: Target, name: string): Binding {
  if (/^0x[\da-f]+$/i.test(name)) return bindInstruction(target, Number(name));
  const code = target.program.symbols.filter(({ kind }) => kind === 'function' || kind === 'label');
  const { index } = target;
  const entries = code.filter((symbol) => symbol.name === name).map(({ address }) => address);
  // Reading every unit is slow, so it is kept for a function that exists only inlined.
  const units = entries.length > 0 ? entries.flatMap((entry) => index.unitAt(entry) ?? []) : index.units;
  const addresses = [
    ...entries.map((entry) => index.bodyStart(entry)),
    ...units.flatMap((unit) => inlinedCopies(name, unit.contents().functions)),
  ];
  if (addresses.length > 0) return { addresses };
  const names = code.map((symbol) => symbol.name);
  throw new DebuggerError(`There is no function or code label "${name}".${suggestion(name, names)}`);
}

/** Throws if the place means nothing in this program. */
export function bindPlace(place: Place, loaded: LoadedProgram): Binding {
  const { target } = loaded;
  switch (place.kind) {
    case 'line':
      return bindLine(codeOf(place.path, loaded), place.line, target.index);
    case 'function':
      return bindFunction(target, place.name);
    case 'instruction':
      return bindInstruction(target, place.address);
    case 'data':
      return { addresses: [], watch: watchFor(place.data, place.access, target) };
    case 'exception':
      return { addresses: [], catches: catchFor(place.filter, place.choice, target.machine) };
    case 'invalid':
      throw new DebuggerError(place.problem);
  }
}
