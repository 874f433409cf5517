import type { Token } from './lexer';
import { SourceError } from './problems';

const ESCAPES: Partial<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const PIECE = /\\(?:x([\da-fA-F]{1,2})|([0-7]{1,3})|(.))|[^\\]+/gu;

/** The bytes of a quoted string or character with C's escapes, in UTF-8. */
export function bytesOf(token: Token): number[] {
  return [...token.text.slice(1, -1).matchAll(PIECE)].flatMap(([piece, hex, octal, letter]) => {
    if (!piece.startsWith('\\')) return [...Buffer.from(piece)];
    if (hex) return parseInt(hex, 16);
    if (octal && parseInt(octal, 8) <= 0xff) return parseInt(octal, 8);
    const code = letter && `\\'"?`.includes(letter) ? letter.charCodeAt(0) : ESCAPES[letter];
    if (code === undefined) throw new SourceError(token, `Unknown escape '${piece}'.`);
    return code;
  });
}
