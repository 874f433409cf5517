import type { Syntax } from './dialect';
import type { Span } from './problems';

export interface Token extends Span {
  readonly kind: 'name' | 'register' | 'number' | 'character' | 'string' | 'punctuation' | 'invalid';
  readonly text: string;
  /** Whether a blank precedes it. */
  readonly spaced: boolean;
}

const BLANKS = /\s+/y;
const REGISTER = /%[a-z]\w*/iy;
const NUMBER = /\d\w*/y;
const STRING = /"(?:[^"\\]|\\.)*"/y;
const CHARACTER = /'(?:[^'\\]|\\.\w{0,2})'/y;
const UNCLOSED_STRING = /".*/y;
const ANYTHING = /[^]/uy;

function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/**
 * Whether a comment left open on the line before `from` is ever closed. Epson's preprocessor lets one end
 * with its line, so a close that belongs to a later comment does not count.
 */
function closesLater(lines: readonly string[], from: number): boolean {
  for (let index = from; index < lines.length; index++) {
    const mark = /\/\*|\*\//.exec(lines[index]);
    if (mark) return mark[0] === '*/';
  }
  return false;
}

/** The tokens of each line that has any. It never fails: what it cannot read becomes an `invalid` token. */
export function* tokenize(file: string, source: string, syntax: Syntax): Generator<Token[]> {
  const patterns: [Token['kind'], RegExp][] = [
    ['name', syntax.identifier],
    ['register', REGISTER],
    ['punctuation', syntax.punctuation],
    ['number', NUMBER],
    ['string', STRING],
    ['character', CHARACTER],
    ['invalid', UNCLOSED_STRING],
    ['invalid', ANYTHING],
  ];
  const lines = source.split(/\r\n?|\n/);
  let inComment = false;
  for (let line = 1; line <= lines.length; line++) {
    const text = lines[line - 1];
    const tokens: Token[] = [];
    let previousEnd = -1;
    let at = 0;
    while (at < text.length) {
      if (inComment) {
        const close = text.indexOf('*/', at);
        if (close < 0) {
          if (at > 0) inComment = closesLater(lines, line);
          break;
        }
        inComment = false;
        at = close + 2;
      }
      at = matchEnd(BLANKS, text, at);
      if (at === text.length || text[at] === ';' || text.startsWith('//', at)) break;
      if (text.startsWith('/*', at)) {
        at += 2;
        inComment = at < text.length || closesLater(lines, line);
        continue;
      }
      let end = at;
      let tried = 0;
      while (end === at) end = matchEnd(patterns[tried++][1], text, at);
      tokens.push({
        kind: patterns[tried - 1][0],
        text: text.slice(at, end),
        spaced: at !== previousEnd,
        file,
        line,
        column: at + 1,
        length: end - at,
      });
      at = previousEnd = end;
    }
    if (tokens.length > 0) yield tokens;
  }
}
