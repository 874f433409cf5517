// What the directives of all dialects share.
import path from 'node:path';
import type { Cursor } from './cursor';
import type { Directive } from './dialect';
import { parseExpression } from './expression';
import type { Token } from './lexer';
import type { Module } from './module';
import { SourceError } from './problems';

export const ignore: Directive = (cursor) => cursor.rest();

export function amount(cursor: Cursor, module: Module, what: string, most: number): number {
  const expression = parseExpression(cursor);
  const value = module.constantValue(expression);
  if (value >= 0 && value <= most) return value;
  throw new SourceError(expression.span, `${what} must be 0 to ${most}, not ${value}.`);
}

/** The path in a string. Sources written on Windows separate folders with backslashes. */
function pathIn(string: Token): string {
  return string.text.slice(1, -1).replace(/\\+/g, '/');
}

/** Notes a compiler's source file. The parts of its path lead on from the folder of the assembly source. */
export function nameSourceFile(module: Module, number: number, ...parts: Token[]): void {
  const file = parts
    .map(pathIn)
    .reduce(
      (folder, part) => (path.win32.isAbsolute(part) ? part : path.join(folder, part)),
      path.dirname(module.file),
    );
  module.sourceFiles.set(number, file);
}

/** Line 0 marks code of no line in particular, which stays with the line before. */
export function noteSourceLine(module: Module, number: number, line: number): void {
  const file = module.sourceFiles.get(number);
  if (file !== undefined && line > 0) module.compiledFrom = { file, line };
}
