import path from 'node:path';
import { type Diagnostic, InputError } from '../diagnostics';
import { readInputFile } from '../files';
import type { Program } from '../program';
import { decodeText } from '../text';
import { CC33 } from './cc33/dialect';
import type { Dialect } from './dialect';
import { Emitter } from './emitter';
import { checkLayout, layOut } from './layout';
import { Linker } from './linker';
import { Module } from './module';
import { parseLine } from './parser';
import { Preprocessor } from './preprocessor';
import { Problems } from './problems';
import { listSymbols, namedEntry } from './symbols';

interface AssembleOptions {
  /** Gets absolute paths, and throws if there is no such file. By default files come from the disk. */
  readonly readText?: (path: string) => string;
  /** Searched for an include that is not beside the file that names it. */
  readonly includePaths?: readonly string[];
}

function readFromDisk(file: string): string {
  return decodeText(readInputFile(file));
}

function readFailure(error: unknown): string {
  return error instanceof InputError
    ? error.diagnostics[0].message
    : `cannot read the file: ${String(error)}`;
}

function parseFile(file: string, dialect: Dialect, options: AssembleOptions, problems: Problems): Module {
  const { readText = readFromDisk, includePaths = [] } = options;
  const module = new Module();
  let text: string;
  try {
    text = readText(file);
  } catch (error) {
    problems.add({ severity: 'error', file, message: readFailure(error) });
    return module;
  }
  new Preprocessor({
    syntax: dialect.syntax,
    problems,
    includePaths,
    readText,
    onLine: (tokens) => parseLine(tokens, module, dialect, problems),
    onConstant: (name, value) => module.defines.set(name, value),
  }).run(file, text);
  return module;
}

function link(modules: readonly Module[], problems: Problems): Program | undefined {
  const linker = new Linker(modules, problems);
  const sections = modules.flatMap((module) => module.sections);
  layOut(sections, linker);
  if (!checkLayout(sections, problems)) return undefined;
  const emitter = new Emitter(linker, problems);
  for (const section of sections) emitter.emit(section);
  const { segments, lines, callees } = emitter;
  const symbols = listSymbols(linker, callees, problems);
  const entry = namedEntry(symbols) ?? lines.at(0)?.address;
  return { segments: segments.sort((a, b) => a.address - b.address), entry, symbols, lines };
}

/** Assembles and links source files. There is a program unless a diagnostic is an error. */
export function assemble(
  files: readonly string[],
  options: AssembleOptions = {},
): { program: Program | undefined; diagnostics: Diagnostic[] } {
  const problems = new Problems();
  const modules = files.map((file) => parseFile(path.resolve(file), CC33, options, problems));
  const program = link(modules, problems);
  return { program: problems.failed ? undefined : program, diagnostics: problems.list() };
}
