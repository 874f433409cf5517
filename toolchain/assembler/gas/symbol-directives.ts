import type { Cursor } from '../cursor';
import type { Directive } from '../dialect';
import { amount } from '../directive-parts';
import { parseExpression } from '../expression';
import type { Token } from '../lexer';
import { LIMITS } from '../limits';
import type { Module } from '../module';
import { byteAlignment, list, origin } from './data-directives';

/** Below that of any common symbol, whose strength is its size. */
const WEAK = -1;

function leadingName(cursor: Cursor): Token {
  const name = cursor.take('name', 'a name');
  cursor.expect(',');
  return name;
}

/** The right side of `name = value`. */
export function assign(name: Token, cursor: Cursor, module: Module): void {
  if (name.text === '.') origin(cursor, module);
  else module.defineConstant(name, parseExpression(cursor), true);
}

function eachName(action: (name: string, module: Module) => void): Directive {
  return (cursor, module) => list(cursor, () => action(cursor.take('name', 'a name').text, module));
}

/** Files that name the same common symbol share the largest. */
export function common(section: string, shared = true): Directive {
  return (cursor, module) => {
    const name = leadingName(cursor);
    const size = amount(cursor, module, 'A size', LIMITS.outputBytes);
    const natural = size > 2 ? 4 : Math.max(1, size);
    const alignment = cursor.accept(',') ? byteAlignment(cursor, module) : natural;
    if (module.strengths.get(name.text) === size) return;
    module.declare(section, 'bss');
    module.add({ kind: 'align' }, name, 0, alignment, section);
    module.defineLabel(name, section);
    module.add({ kind: 'space' }, name, size, 1, section);
    if (!shared || module.locals.has(name.text)) return;
    module.exported.add(name.text);
    module.strengths.set(name.text, size);
  };
}

function type(cursor: Cursor, module: Module): void {
  const name = cursor.take('name', 'a name');
  if (cursor.rest().some(({ text }) => /func/i.test(text))) module.functions.add(name.text);
}

export const SYMBOL_DIRECTIVES: Record<string, Directive> = {
  '.set .equ': (cursor, module) => assign(leadingName(cursor), cursor, module),
  '.equiv': (cursor, module) => module.defineConstant(leadingName(cursor), parseExpression(cursor)),
  '.global .globl': eachName((name, module) => module.exported.add(name)),
  '.local': eachName((name, module) => module.locals.add(name)),
  '.weak': eachName((name, module) => {
    module.exported.add(name);
    module.strengths.set(name, WEAK);
  }),
  '.comm': common('.comm'),
  '.lcomm': common('.bss', false),
  '.type': type,
};
