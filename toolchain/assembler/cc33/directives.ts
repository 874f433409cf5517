import type { Cursor } from '../cursor';
import type { Directive } from '../dialect';
import { amount, ignore, nameSourceFile, noteSourceLine } from '../directive-parts';
import { parseExpression } from '../expression';
import type { Token } from '../lexer';
import { LIMITS } from '../limits';
import type { Module } from '../module';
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
    module.add({ kind: 'align' }, name, 0, size > 2 ? 4 : Math.max(1, size), '.bss');
    module.defineLabel(name, '.bss');
    module.add({ kind: 'space' }, name, size, 1, '.bss');
    if (global) module.exported.add(name.text);
  };
}

function exportNames(cursor: Cursor, module: Module): void {
  for (const { text } of list(cursor, () => cursor.take('name', 'a name'))) module.exported.add(text);
}

function endFile(_: Cursor, module: Module): void {
  module.sourceFiles.clear();
  module.compiledFrom = undefined;
}

export const DIRECTIVES = new Map<string, Directive>([
  ['.code', (_, module) => module.switchTo('.text')],
  ['.data', (_, module) => module.switchTo('.data')],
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
  [
    '.file',
    (cursor, module) => nameSourceFile(module, 0, cursor.take('string', 'a file name in double quotes')),
  ],
  ['.loc', (cursor, module) => noteSourceLine(module, 0, module.constantValue(parseExpression(cursor)))],
  ['.endfile', endFile],
  // `.org` and `.set` work in any file, which leaves nothing for `.abs` to do.
  ...['.abs', '.def', '.list', '.nolist'].map((name) => [name, ignore] as const),
]);
