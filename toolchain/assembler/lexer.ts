import type { Dialect } from './dialect';
import { LIMITS } from './limits';
import type { Span } from './problems';

export interface Token extends Span {
  readonly kind: 'name' | 'register' | 'number' | 'character' | 'string' | 'punctuation' | 'invalid';
  readonly text: string;
  /** Whether a blank precedes it. */
  readonly spaced: boolean;
  /** For the text of a `#define`, which stands where the name was used: where it was written. */
  readonly definedAt?: Span;
  /** For a string, bytes that stand in for its text. */
  readonly bytes?: Uint8Array;
}

export type Lexicon = Pick<Dialect, 'name' | 'syntax'>;
type Patterns = readonly (readonly [Token['kind'], RegExp])[];

const BLANKS = /\s+/y;
const DIRECTIVE = /#\s*[a-z_]\w*|#/iy;
const REGISTER = /%[a-z]\w*/iy;
/** Straight after a value, as in `n%size`, the sign is the remainder. */
const GAS_REGISTER = /(?<![\w)])%[a-z]\w*|%(?:r\d+|sp|psr|a[lh]r)\b/iy;
const C_OPERATOR = /##|[=!<>]=|&&|\|\|/y;
const C_SIGN = /[#?!<>=%]/y;
const NUMBER = /\d\w*/y;
const STRING = /"(?:[^"\\]|\\.)*"/y;
const CHARACTER = /'(?:[^'\\]|\\.\w{0,2})'/y;
/** Macro parameters mean nothing unless an expansion replaces them. */
const PP33_PARAMETER = /\$\$?\d+/y;
const GAS_PARAMETER = /\\(?:\w+|@)(?:\\\(\))?|\\\(\)/y;
const UNCLOSED_STRING = /".*/y;
const ANYTHING = /[^]/uy;

function patternsOf({ name, syntax }: Lexicon): Patterns {
  const gas = name !== 'cc33';
  return [
    ['name', syntax.identifier],
    ['register', gas ? GAS_REGISTER : REGISTER],
    ['number', NUMBER],
    ...(gas ? [['punctuation', C_OPERATOR] as const] : []),
    ['punctuation', syntax.punctuation],
    ['string', STRING],
    ['character', CHARACTER],
    ...(gas ? [['punctuation', C_SIGN] as const] : []),
    ['invalid', gas ? GAS_PARAMETER : PP33_PARAMETER],
    ['invalid', UNCLOSED_STRING],
    ['invalid', ANYTHING],
  ];
}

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
export function* tokenize(file: string, source: string, dialect: Lexicon): Generator<Token[]> {
  const patterns = patternsOf(dialect);
  const gas = dialect.name !== 'cc33';
  const lines = source.split(/\r\n?|\n/);
  let comment: Token | undefined;
  let tokens: Token[] = [];
  for (let line = 1; line <= lines.length; line++) {
    const text = lines[line - 1];
    let previousEnd = -1;
    let at = 0;
    // A line with more tokens than that is refused, so the rest of them are never needed.
    while (at < text.length && tokens.length <= LIMITS.programTokens) {
      if (comment) {
        const close = text.indexOf('*/', at);
        if (close < 0) break;
        comment = undefined;
        at = close + 2;
      }
      at = matchEnd(BLANKS, text, at);
      if (at === text.length || text[at] === ';' || text.startsWith('//', at)) break;
      const column = at + 1;
      if (text.startsWith('/*', at)) {
        comment = { kind: 'invalid', text: '/*', spaced: true, file, line, column, length: 2 };
        at += 2;
        continue;
      }
      let kind: Token['kind'] = 'punctuation';
      let end = at;
      if (text[at] === '#') end = matchEnd(tokens.length === 0 ? DIRECTIVE : /##?/y, text, at);
      for (let tried = 0; end === at; tried++) {
        kind = patterns[tried][0];
        end = matchEnd(patterns[tried][1], text, at);
      }
      const spaced = at !== previousEnd;
      tokens.push({ kind, text: text.slice(at, end), spaced, file, line, column, length: end - at });
      at = previousEnd = end;
    }
    if (!gas && comment?.line === line && !closesLater(lines, line)) comment = undefined;
    if (gas && line < lines.length) {
      const continued = tokens.at(-1)?.text === '\\';
      if (continued) tokens.pop();
      if (continued || (comment && tokens[0]?.text.startsWith('#'))) continue;
    }
    if (tokens.length === 0) continue;
    yield tokens;
    tokens = [];
  }
  if (comment) yield [comment];
}

/** The text of tokens, with one blank wherever they had any. */
export function spelling(tokens: readonly Token[]): string {
  return tokens.map(({ text, spaced }, index) => (spaced && index > 0 ? ` ${text}` : text)).join('');
}

/** Reads a line again after its tokens' texts have changed. Each new token stands where its start came from. */
export function respell(tokens: readonly Token[], texts: readonly string[], dialect: Lexicon): Token[] {
  let line = '';
  const ends = tokens.map(({ spaced }, index) => (line += (spaced ? ' ' : '') + texts[index]).length);
  const [read = []] = tokenize('', line, dialect);
  let origin = 0;
  return read.map(({ kind, text, spaced, column }) => {
    while (ends[origin] < column) origin++;
    return { ...tokens[origin], kind, text, spaced };
  });
}
