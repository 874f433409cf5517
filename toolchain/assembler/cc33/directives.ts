import type { Cursor } from '../cursor';
import type { Directive } from '../dialect';
import { parseExpression } from '../expression';
import type { Token } from '../lexer';
import { LIMITS } from '../limits';
import type { Module } from '../module';
import { SourceError } from '../problems';
import { bytesOf } from '../strings';

/** One item or more, separated by commas or blanks. */
function list<T>(cursor: Cursor, item: () => T): T[] {
  const items = [item()];
  while (!cursor.done) {
    if (!cursor.accept(',') && !cursor.peek()?.spaced) throw cursor.expected("','");
    items.push(item());
  }
  return items;
}

function leadingName(cursor: Cursor): Token {
  const name = cursor.take('name', 'a name');
  cursor.accept(',');
  return name;
}

function amount(cursor: Cursor, module: Module, what: string, most: number): number {
  const expression = parseExpression(cursor);
  const value = module.constantValue(expression);
  if (value >= 0 && value <= most) return value;
  throw new SourceError(expression.span, `${what} must be 0 to ${most}, not ${value}.`);
}

function values(width: 1 | 2 | 4): Directive {
  return (cursor, module) => {
    const name = cursor.previous;
    const items = list(cursor, () => parseExpression(cursor, true));
    module.add({ kind: 'values', width, values: items }, cursor.spanFrom(name), width * items.length, width);
  };
}

function ascii(cursor: Cursor, module: Module): void {
  const name = cursor.previous;
  const bytes = list(cursor, () => bytesOf(cursor.take('string', 'a string in double quotes'))).flat();
  module.add({ kind: 'bytes', bytes }, cursor.spanFrom(name), bytes.length);
}

function space(cursor: Cursor, module: Module): void {
  module.add({ kind: 'space' }, cursor.previous, amount(cursor, module, 'A size', LIMITS.outputBytes));
}

function align(cursor: Cursor, module: Module): void {
  module.add({ kind: 'align' }, cursor.previous, 0, 1 << amount(cursor, module, 'The power of two', 16));
}

function common(global: boolean): Directive {
  return (cursor, module) => {
    const name = leadingName(cursor);
    const size = amount(cursor, module, 'A size', LIMITS.outputBytes);
    module.add({ kind: 'align' }, name, 0, size > 2 ? 4 : Math.max(1, size), 'bss');
    module.defineLabel(name, 'bss');
    module.add({ kind: 'space' }, name, size, 1, 'bss');
    if (global) module.exported.add(name.text);
  };
}

function exportNames(cursor: Cursor, module: Module): void {
  for (const { text } of list(cursor, () => cursor.take('name', 'a name'))) module.exported.add(text);
}

const ignore: Directive = (cursor) => cursor.rest();

export const DIRECTIVES = new Map<string, Directive>([
  ['.code', (_, module) => (module.current = 'code')],
  ['.data', (_, module) => (module.current = 'data')],
  ['.org', (cursor, module) => (module.nextOrigin = module.constantValue(parseExpression(cursor)) >>> 0)],
  ['.byte', values(1)],
  ['.half', values(2)],
  ['.word', values(4)],
  ['.ascii', ascii],
  ['.space', space],
  ['.align', align],
  ['.comm', common(true)],
  ['.lcomm', common(false)],
  ['.global', exportNames],
  ['.set', (cursor, module) => module.defineConstant(leadingName(cursor), parseExpression(cursor))],
  // `.org` and `.set` work in any file, which leaves nothing for `.abs` to do.
  ...['.abs', '.file', '.loc', '.endfile', '.def', '.list', '.nolist'].map((name) => [name, ignore] as const),
]);
