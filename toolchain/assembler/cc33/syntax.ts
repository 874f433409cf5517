import type { BinaryOperator, Mask, Syntax } from '../dialect';
import { SourceError, type Span } from '../problems';

export function divisor(value: number, span: Span): number {
  if (value === 0) throw new SourceError(span, 'Division by zero.');
  return value;
}

function shiftCount(value: number, span: Span): number {
  if (value < 0 || value > 31)
    throw new SourceError(span, `Cannot shift by ${value} bits; the range is 0 to 31.`);
  return value;
}

/** Loosest first. */
const LEVELS: Record<string, BinaryOperator['apply']>[] = [
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '<<': (a, b, span) => a << shiftCount(b, span), '>>': (a, b, span) => a >> shiftCount(b, span) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': Math.imul, '/': (a, b, span) => a / divisor(b, span), '%%': (a, b, span) => a % divisor(b, span) },
];

const FIELDS = Object.entries<(value: number) => number>({
  h: (value) => value >>> 19,
  m: (value) => (value >> 6) & 0x1fff,
  l: (value) => value & 0x3f,
  ah: (value) => (value >> 13) & 0x1fff,
  al: (value) => value & 0x1fff,
});

/** From levels that run loosest first. */
export function byPrecedence(levels: readonly Record<string, BinaryOperator['apply']>[]): Syntax['binary'] {
  return new Map(
    levels.flatMap((level, precedence) =>
      Object.entries(level).map(([name, apply]) => [name, { precedence, apply }] as const),
    ),
  );
}

export const SYNTAX: Syntax = {
  identifier: /[a-z_.][\w.]*/iy,
  punctuation: /[,[\]():+\-*/~&|]|<<|>>|%%|\^(?:(?:a?[hl]|m)\b)?|@\w*|#\s*\w*/iy,
  numberOf: (text) => (/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text) ? Number(text) : undefined),
  binary: byPrecedence(LEVELS),
  postfix: new Map(FIELDS.map(([name, field]) => [`^${name}`, field])),
  masks: new Map<string, Mask>([
    ...FIELDS.map(([name, field]) => [`@${name}`, field] as const),
    // The distance counts from the branch, which follows its prefixes.
    ['@rh', (target, here) => ((target - here - 4) >>> 22) << 3],
    ['@rm', (target, here) => ((target - here - 2) >> 9) & 0x1fff],
    ['@rl', (target, here) => ((target - here) >> 1) & 0xff],
  ]),
};
