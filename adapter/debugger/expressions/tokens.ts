import { type FloatType, INT, type IntegerType, integerType } from '../../../toolchain/debug-info/types';
import { ExpressionError } from './error';
import { DOUBLE, FLOAT, floatBits } from './floats';

export interface Token {
  /** A word is a name or a number: some I/O fields, such as `8T1ON`, begin with a digit. */
  readonly kind: 'float' | 'word' | 'string' | 'character' | 'operator' | 'end';
  readonly text: string;
  /** From 1. */
  readonly column: number;
}

export interface Literal {
  readonly type: IntegerType | FloatType;
  readonly contents: bigint;
}

const TOKEN = new RegExp(
  [
    /((?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)[fl]?(?!\w))/,
    // GCC names a function's static variables like `count.0`.
    /([\w$]+(?:\.\d+)*)/,
    /("(?:\\.|[^\\"])*")/,
    /('(?:\\.|[^\\'])*')/,
    /(<<|>>|[<>=!]=|&&|\|\||->|::|[-+*/%&|^~!<>?:()[\].])/,
    /\S/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'giu',
);
const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

export function tokenize(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map((match): Token => {
    const kind = (['float', 'word', 'string', 'character', 'operator'] as const).find(
      (_, group) => match[group + 1],
    );
    const column = match.index + 1;
    if (kind) return { kind, text: match[0], column };
    const hint = match[0] === '=' ? ' Use == to compare; assign in the Debug Console.' : '';
    throw new ExpressionError(`Unexpected "${match[0]}" at column ${column}.${hint}`);
  });
  return [...tokens, { kind: 'end', text: '', column: text.length + 1 }];
}

/** A number has the first type that holds it; a decimal one is unsigned only if it says so. */
export function integerLiteral(text: string): Literal | undefined {
  const match = INTEGER.exec(text);
  if (!match) return undefined;
  const [, digits, suffix] = match;
  const contents = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  for (const size of /ll/i.test(suffix) ? ([8] as const) : ([4, 8] as const)) {
    const unsigned = /u/i.test(suffix);
    if (!unsigned && contents < 1n << BigInt(8 * size - 1))
      return { type: integerType(size, true), contents };
    if ((unsigned || digits.startsWith('0') || size === 8) && contents < 1n << BigInt(8 * size)) {
      return { type: integerType(size, false), contents };
    }
  }
  throw new ExpressionError(`${text} does not fit in 64 bits.`);
}

export function floatLiteral(text: string): Literal {
  const type = /f$/i.test(text) ? FLOAT : DOUBLE;
  return { type, contents: floatBits(parseFloat(text), type) };
}

function characterCode(body: string): number | undefined {
  if (/^[ -~]$/.test(body)) return body.charCodeAt(0);
  if (/^\\[0-7]{1,3}$/.test(body)) return parseInt(body.slice(1), 8);
  if (/^\\x[\da-fA-F]+$/.test(body)) return parseInt(body.slice(2), 16);
  if (/^\\['"?\\]$/.test(body)) return body.charCodeAt(1);
  return /^\\.$/.test(body) ? ESCAPES[body[1]] : undefined;
}

export function characterLiteral(text: string): Literal {
  const code = characterCode(text.slice(1, -1));
  if (code === undefined || code > 0xff) throw new ExpressionError(`${text} is not a one-byte character.`);
  // Plain `char` is signed.
  return { type: INT, contents: BigInt.asIntN(8, BigInt(code)) };
}
