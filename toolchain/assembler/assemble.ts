import path from 'node:path';
import { type Diagnostic, InputError } from '../diagnostics';
import { RefusedFile } from '../file-limits';
import { readInputFile, readSourceFile } from '../files';
import type { Program } from '../program';
import { CC33 } from './cc33/dialect';
import { detectDialect } from './detect';
import type { Addressing, Dialect, DialectName } from './dialect';
import { Emitter, type Statement } from './emitter';
import { GNU33 } from './gnu33/dialect';
import { checkLayout, layOut } from './layout';
import { listLines } from './lines';
import { LIMITS } from './limits';
import { Linker } from './linker';
import { LLVM } from './llvm/dialect';
import { Module } from './module';
import { parseLine } from './parser';
import { type PlacingOptions, unknownSections } from './placing';
import { Budget } from './preprocess/budget';
import { Preprocessor } from './preprocessor';
import { Problems } from './problems';
import { listSymbols, namedEntry } from './symbols';

export type { Statement };

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = { cc33: CC33, gnu33: GNU33, llvm: LLVM };

export interface AssembleOptions extends Addressing, PlacingOptions {
  /** Gets absolute paths, and throws if there is no such file. By default files come from the disk. */
  readonly readText?: (path: string) => string;
  /** Searched for an include that is not beside the file that names it. */
  readonly includePaths?: readonly string[];
  /** Detected file by file if absent. */
  readonly dialect?: DialectName;
  readonly defines?: Readonly<Record<string, string>>;
}

export interface Assembly {
  /** Undefined if a diagnostic is an error. The rest is there in any case. */
  readonly program: Program | undefined;
  readonly diagnostics: Diagnostic[];
  /** By absolute path. */
  readonly dialects: ReadonlyMap<string, DialectName>;
  readonly modules: readonly Module[];
  readonly linker: Linker;
  readonly statements: readonly Statement[];
}

/** Patterns run out of stack on a line of many megabytes. */
function checkedLines(file: string, text: string): string {
  const most = LIMITS.writtenLineCharacters;
  if (text.length <= most) return text;
  for (const [line] of text.matchAll(/[^\r\n]+/g)) {
    if (line.length > most) throw new RefusedFile(file, `a line may have ${most} characters at most`);
  }
  return text;
}

function readFailure(error: unknown): string {
  return error instanceof InputError
    ? error.diagnostics[0].message
    : `cannot read the file: ${String(error)}`;
}

function parseFile(file: string, options: AssembleOptions, problems: Problems, budget: Budget): Module {
  const { readText: read = readSourceFile, includePaths = [], defines } = options;
  const readText = (source: string): string => checkedLines(source, read(source));
  let text = '';
  try {
    text = readText(file);
  } catch (error) {
    problems.add({ severity: 'error', file, message: readFailure(error) });
  }
  const files = { includePaths, readText };
  const dialect = DIALECTS[detectDialect(text, file, { files, problems, preferred: options.dialect })];
  const module = new Module(file, dialect, { problems, addressing: options });
  new Preprocessor(
    {
      ...files,
      dialect: { name: dialect.name, syntax: module.syntax },
      problems,
      defines,
      readBytes: readInputFile,
      constantValue: (expression) => module.constantValue(expression),
      isDefined: (name) => module.definitions.has(name),
      onLine: (tokens) => parseLine(tokens, module),
      onConstant: (name, value) => module.defines.set(name, value),
    },
    budget,
  ).run(file, text);
  return module;
}

function programOf(emitter: Emitter, linker: Linker, problems: Problems): Program {
  const { segments, statements, callees, branchTargets } = emitter;
  const symbols = listSymbols(linker, callees, problems);
  const lines = listLines(statements, [...callees, ...branchTargets]);
  const entry = namedEntry(symbols) ?? statements.find(({ form }) => form)?.address;
  return { segments: segments.sort((a, b) => a.address - b.address), entry, symbols, lines };
}

/** Assembles and links source files, each in its own dialect. */
export function assemble(files: readonly string[], options: AssembleOptions = {}): Assembly {
  const problems = new Problems();
  const budget = new Budget();
  const modules = files.map((file) => parseFile(path.resolve(file), options, problems, budget));
  const linker = new Linker(modules, problems, options);
  // What was read of a program that is too large would only give errors for the missing rest.
  const sections = budget.exhausted ? [] : modules.flatMap((module) => module.sections);
  const emitter = new Emitter(linker, problems);
  for (const name of unknownSections(sections, options.sections)) {
    problems.add({
      severity: 'warning',
      file: modules[0].file,
      message: `There is no section '${name}' to place.`,
    });
  }
  layOut(sections, linker, options);
  let program: Program | undefined;
  if (!budget.exhausted && checkLayout(sections, problems)) {
    for (const section of sections) emitter.emit(section);
    program = programOf(emitter, linker, problems);
  }
  if (!problems.failed && sections.length === 0 && program?.symbols.length === 0) {
    for (const { file } of modules) {
      problems.report('error', { file, line: 1, column: 1, length: 1 }, 'The source has no code or data.');
    }
  }
  return {
    program: problems.failed ? undefined : program,
    diagnostics: problems.list(),
    dialects: new Map(modules.map(({ file, dialect }) => [file, dialect.name])),
    modules,
    linker,
    statements: emitter.statements,
  };
}
