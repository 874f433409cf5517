// The directives that GNU33 and LLVM share.
import type { Cursor } from '../cursor';
import type { Directive } from '../dialect';
import { amount, ignore, nameSourceFile, noteSourceLine } from '../directive-parts';
import type { Token } from '../lexer';
import type { Module } from '../module';
import { SourceError } from '../problems';
import { kindOf } from '../sections';
import { DATA_DIRECTIVES } from './data-directives';
import { SYMBOL_DIRECTIVES } from './symbol-directives';

const STAB = { line: 0x44, source: 0x64, include: 0x84 };
const MOST = 2 ** 31 - 1;
const CALL_FRAME =
  'sections startproc endproc def_cfa def_cfa_offset def_cfa_register adjust_cfa_offset offset rel_offset ' +
  'register restore undefined same_value remember_state restore_state return_column signal_frame escape ' +
  'personality lsda';

function enter(module: Module, name: string, flags?: string, type?: string): void {
  module.declare(name, kindOf(name, flags, type));
  module.switchTo(name);
}

function section(cursor: Cursor, module: Module): void {
  let name = '';
  while (!cursor.done && cursor.peek()?.text !== ',') name += cursor.next().text;
  if (!name) throw cursor.expected('a section name');
  const rest = cursor.rest();
  const flags = rest.find(({ kind }) => kind === 'string')?.text;
  enter(module, name.replaceAll('"', ''), flags, rest.map(({ text }) => text).join(''));
}

function pushSection(cursor: Cursor, module: Module): void {
  module.pushed.push(module.current);
  section(cursor, module);
}

function popSection(cursor: Cursor, module: Module): void {
  const name = module.pushed.pop();
  if (name === undefined)
    throw new SourceError(cursor.previous, '.popsection has no .pushsection before it.');
  module.switchTo(name);
}

/** Without a number it only names the object file's source. */
function file(cursor: Cursor, module: Module): void {
  if (cursor.peek()?.kind === 'number') {
    const number = amount(cursor, module, 'A file number', MOST);
    const parts = [cursor.take('string', 'a file name in double quotes')];
    if (cursor.peek()?.kind === 'string') parts.push(cursor.next());
    nameSourceFile(module, number, ...parts);
  }
  cursor.rest();
}

function location(cursor: Cursor, module: Module): void {
  const number = amount(cursor, module, 'A file number', MOST);
  const token = cursor.previous;
  const line = amount(cursor, module, 'A line number', MOST);
  if (!module.sourceFiles.has(number)) throw new SourceError(token, `No .file has the number ${number}.`);
  noteSourceLine(module, number, line);
  cursor.rest();
}

/** Of a compiler's stabs, those for files and lines. */
function stab(cursor: Cursor, module: Module): void {
  const fields = cursor.rest().filter(({ text }) => text !== ',');
  const name = fields[0]?.kind === 'string' ? fields.shift() : undefined;
  const numberIn = (token?: Token): number => module.syntax.numberOf(token?.text ?? '') ?? 0;
  const type = numberIn(fields[0]);
  if (type === STAB.line) noteSourceLine(module, 0, numberIn(fields[2]));
  else if (name && (type === STAB.source || type === STAB.include)) nameSourceFile(module, 0, name);
}

function message(severity: 'error' | 'warning'): Directive {
  return (cursor, module) => {
    const name = cursor.previous;
    const text = cursor.done
      ? `The source reaches ${name.text}.`
      : cursor.take('string', 'a string').text.slice(1, -1);
    module.host.problems.report(severity, cursor.spanFrom(name), text);
  };
}

const SHARED: Record<string, Directive> = {
  ...DATA_DIRECTIVES,
  ...SYMBOL_DIRECTIVES,
  '.text .data .bss': (cursor, module) => enter(module, cursor.previous.text.toLowerCase()),
  '.section': section,
  '.pushsection': pushSection,
  '.popsection': popSection,
  '.previous': (_, module) => module.switchTo(module.previous),
  '.file': file,
  '.loc': location,
  '.stabs .stabn .stabd': stab,
  '.error .err': message('error'),
  '.warning': message('warning'),
  '.size .ident .extern .hidden .protected .internal .func .endfunc .endfile .addrsig .addrsig_sym': ignore,
  '.list .nolist .title .sbttl .psize .eject .version': ignore,
  [CALL_FRAME.replace(/\w+/g, '.cfi_$&')]: ignore,
};

/** The shared directives and a dialect's own. A key lists all spellings, with blanks between. */
export function gasDirectives(own: Record<string, Directive>): ReadonlyMap<string, Directive> {
  return new Map(
    Object.entries({ ...SHARED, ...own }).flatMap(([names, directive]) =>
      names.split(' ').map((name) => [name, directive] as const),
    ),
  );
}
