import { hex } from '../../../emulator/isa/hex';
import type { LineRange } from '../../../toolchain/program';
import { suggestion } from '../../../toolchain/suggest';
import { DebuggerError } from '../errors';
import type { SourcePaths } from '../source-paths';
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

function bindLine(code: readonly LineRange[], wanted: number): Binding {
  if (code.length === 0) throw new DebuggerError('The program has no line information for this file.');
  const ranges = code.filter((range) => range.line >= wanted);
  if (ranges.length === 0) throw new DebuggerError('There is no code at or after this line.');
  const line = ranges.reduce((first, range) => Math.min(first, range.line), Infinity);
  return { line, addresses: ranges.filter((range) => range.line === line).map((range) => range.address) };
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
  const addresses = code.filter((symbol) => symbol.name === name).map(({ address }) => address);
  if (addresses.length > 0) return { addresses };
  const names = code.map((symbol) => symbol.name);
  throw new DebuggerError(`There is no function or code label "${name}".${suggestion(name, names)}`);
}

/** Throws if the place means nothing in this program. */
export function bindPlace(place: Place, loaded: LoadedProgram): Binding {
  const { target } = loaded;
  switch (place.kind) {
    case 'line':
      return bindLine(codeOf(place.path, loaded), place.line);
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
