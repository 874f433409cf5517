import type { Cursor } from '../cursor';
import { spelling } from '../lexer';

export interface Facts {
  value(cursor: Cursor): number;
  isDefined(cursor: Cursor): boolean;
}

type Test = (cursor: Cursor, facts: Facts) => boolean;

function sameText(cursor: Cursor): boolean {
  const tokens = cursor.rest();
  const comma = tokens.findIndex(({ text }) => text === ',');
  if (comma < 0) throw cursor.expected("','");
  const [left, right] = [tokens.slice(0, comma), tokens.slice(comma + 1)].map((side) =>
    spelling(side).replace(/^'(.*)'$/, '$1'),
  );
  return left === right;
}

function sameString(cursor: Cursor): boolean {
  const left = cursor.take('string', 'a string in double quotes');
  cursor.expect(',');
  return left.text === cursor.take('string', 'a string in double quotes').text;
}

export const GAS_TESTS = new Map<string, Test>([
  ['.if', (cursor, facts) => facts.value(cursor) !== 0],
  ['.ifne', (cursor, facts) => facts.value(cursor) !== 0],
  ['.ifeq', (cursor, facts) => facts.value(cursor) === 0],
  ['.ifgt', (cursor, facts) => facts.value(cursor) > 0],
  ['.ifge', (cursor, facts) => facts.value(cursor) >= 0],
  ['.iflt', (cursor, facts) => facts.value(cursor) < 0],
  ['.ifle', (cursor, facts) => facts.value(cursor) <= 0],
  ['.ifdef', (cursor, facts) => facts.isDefined(cursor)],
  ['.ifndef', (cursor, facts) => !facts.isDefined(cursor)],
  ['.ifnotdef', (cursor, facts) => !facts.isDefined(cursor)],
  ['.ifb', (cursor) => cursor.rest().length === 0],
  ['.ifnb', (cursor) => cursor.rest().length > 0],
  ['.ifc', sameText],
  ['.ifnc', (cursor) => !sameText(cursor)],
  ['.ifeqs', sameString],
  ['.ifnes', (cursor) => !sameString(cursor)],
]);
