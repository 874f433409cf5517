import { Cursor } from './cursor';
import type { Dialect } from './dialect';
import { checkMnemonic, plainInstruction } from './instruction';
import type { Token } from './lexer';
import type { Module } from './module';
import { parseOperands } from './operands';
import { type Problems, SourceError } from './problems';

function parseInstruction(name: Token, cursor: Cursor, module: Module, dialect: Dialect): void {
  const mnemonic = checkMnemonic(name, dialect);
  const operands = parseOperands(cursor);
  const span = cursor.spanFrom(name);
  if (module.current !== 'code') throw new SourceError(span, 'An instruction must be in a code section.');
  const expansion = dialect.expansions.get(mnemonic);
  const encode = expansion?.(operands, span) ?? plainInstruction(mnemonic, operands, span, dialect);
  const relaxes = expansion !== undefined;
  module.add({ kind: 'instruction', encode, relaxes, target: operands.at(-1)?.value }, span, 2, 2);
}

function parseStatement(cursor: Cursor, module: Module, dialect: Dialect): void {
  const name = cursor.take('name', 'a label, an instruction or a directive');
  if (!name.text.startsWith('.')) return parseInstruction(name, cursor, module, dialect);
  const directive = dialect.directives.get(name.text.toLowerCase());
  if (!directive) throw new SourceError(name, `Unknown directive '${name.text}'.`);
  directive(cursor, module);
  cursor.finish();
}

/** Adds one preprocessed line to the module. Its labels stand even if the rest of it is wrong. */
export function parseLine(
  tokens: readonly Token[],
  module: Module,
  dialect: Dialect,
  problems: Problems,
): void {
  const cursor = new Cursor(tokens, dialect.syntax);
  while (cursor.peek()?.kind === 'name' && cursor.peek(1)?.text === ':') {
    const label = cursor.next();
    cursor.next();
    problems.attempt(() => module.defineLabel(label));
  }
  if (!cursor.done) problems.attempt(() => parseStatement(cursor, module, dialect));
}
