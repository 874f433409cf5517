import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { type Diagnostic, InputError } from '../diagnostics';
import { readInputFile } from '../files';
import type { Program, ProgramSymbol } from '../program';
import { decodeText } from '../text';
import { readSymFile } from './sym-file';

interface Loaded {
  readonly program: Program;
  readonly warnings: Diagnostic[];
}

/** The `.sym` file of the same name as an image, in whatever case DOS left it. */
function symFileBeside(image: string): string | undefined {
  const { dir, name } = parse(image);
  const wanted = `${name}.sym`;
  try {
    const names = readdirSync(dir || '.').filter((other) => other.toLowerCase() === wanted.toLowerCase());
    return names.length === 0 ? undefined : join(dir, names.includes(wanted) ? wanted : names[0]);
  } catch {
    return undefined;
  }
}

function namesToAdd(path: string, known: readonly ProgramSymbol[]): ProgramSymbol[] {
  const listed = readSymFile(path, decodeText(readInputFile(path, 'symbols')));
  const globals = new Map(known.filter(({ global }) => global).map(({ name, address }) => [name, address]));
  const moved = listed.find(
    ({ name, address, global }) => global && (globals.get(name) ?? address) !== address,
  );
  if (moved) throw InputError.at(path, `it is from another build, in which ${moved.name} lies elsewhere`);
  // A function's static has a number after its name here.
  const key = ({ name, address }: ProgramSymbol): string => `${address} ${name.replace(/\.\d+$/, '')}`;
  const present = new Set(known.map(key));
  return listed.filter((symbol) => !present.has(key(symbol)));
}

/** Adds the names that an image lacks: even with debug records, those of modules that were built without. */
export function addSymbolsBeside(image: string, { program, warnings }: Loaded): Loaded {
  const path = symFileBeside(image);
  if (path === undefined) return { program, warnings };
  try {
    const symbols = [...program.symbols, ...namesToAdd(path, program.symbols)];
    return { program: { ...program, symbols }, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [problem] = error.diagnostics;
    const message = `${problem.message}; its symbols are not used`;
    return { program, warnings: [...warnings, { ...problem, severity: 'warning', message }] };
  }
}
