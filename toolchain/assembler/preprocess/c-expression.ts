import type { Cursor } from '../cursor';
import { LIMITS } from '../limits';
import { SourceError } from '../problems';
import { bytesOf } from '../strings';

type Apply = (a: bigint, b: bigint) => bigint | boolean;

/** Loosest first. */
const LEVELS: Record<string, Apply>[] = [
  { '||': (a, b) => a !== 0n || b !== 0n },
  { '&&': (a, b) => a !== 0n && b !== 0n },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '<<': (a, b) => a << (b & 63n), '>>': (a, b) => a >> (b & 63n) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => b && a / b, '%': (a, b) => b && a % b },
];
const BINARY = new Map(
  LEVELS.flatMap((operators, level) =>
    Object.entries(operators).map(([text, apply]) => [text, { level, apply }] as const),
  ),
);
const INTEGER = /^(?:(0[0-7]+)|(0x[\da-f]+|0b[01]+|[1-9]\d*|0))[ul]{0,3}$/i;

/** The truth of an `#if`, by C's precedence in signed 64 bits. A name that is left counts as 0. */
export function holdsInC(cursor: Cursor): boolean {
  let terms = 0;

  // `live` is false in an operand whose value C does not compute.
  function term(live: boolean): bigint {
    if (++terms > LIMITS.expressionTerms) {
      throw new SourceError(
        cursor.previous,
        `An expression may have ${LIMITS.expressionTerms} terms at most.`,
      );
    }
    if (cursor.accept('!')) return BigInt(term(live) === 0n);
    if (cursor.accept('~')) return ~term(live);
    if (cursor.accept('-')) return -term(live);
    if (cursor.accept('+')) return term(live);
    if (cursor.accept('(')) {
      const value = choice(live);
      cursor.expect(')');
      return value;
    }
    const kind = cursor.peek()?.kind;
    if (kind === 'character') return BigInt(bytesOf(cursor.next())[0]);
    const token = cursor.take(kind === 'name' ? kind : 'number', 'a number or a name');
    if (kind === 'name') return 0n;
    const digits = INTEGER.exec(token.text);
    if (!digits) throw new SourceError(token, `'${token.text}' is not a number.`);
    return BigInt(digits[1] ? `0o${digits[1]}` : digits[2]);
  }

  function binary(lowest: number, live: boolean): bigint {
    let left = term(live);
    for (;;) {
      const operator = BINARY.get(cursor.peek()?.text ?? '');
      if (!operator || operator.level < lowest) return left;
      const sign = cursor.next();
      const decided = sign.text === (left === 0n ? '&&' : '||');
      const right = binary(operator.level + 1, live && !decided);
      if (live && right === 0n && '/%'.includes(sign.text)) throw new SourceError(sign, 'Division by zero.');
      left = BigInt.asIntN(64, BigInt(operator.apply(left, right)));
    }
  }

  function choice(live: boolean): bigint {
    const test = binary(0, live);
    if (!cursor.accept('?')) return test;
    const yes = choice(live && test !== 0n);
    cursor.expect(':');
    const no = choice(live && test === 0n);
    return test === 0n ? no : yes;
  }

  const value = choice(true);
  cursor.finish();
  return value !== 0n;
}
