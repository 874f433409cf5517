import { type Lexicon, respell, type Token } from '../lexer';
import { LIMITS } from '../limits';
import { SourceError, type Span } from '../problems';
import type { Budget } from './budget';

/** How many tokens at the start of a line are labels. */
export function labelsEnd(tokens: readonly Token[]): number {
  let end = 0;
  while (tokens[end + 1]?.text === ':') end += 2;
  return end;
}

/** Spelt out, since a spread makes an object that is slower and several times as large. */
function expanded(token: Token, expandedAt: Span['expandedAt']): Token {
  const { kind, text, spaced, file, line, column, length, definedAt } = token;
  return { kind, text, spaced, file, line, column, length, definedAt, expandedAt };
}

/** Produces the lines of macro bodies and repeats, within the limits. */
export class Expander {
  private depth = 0;

  constructor(
    private readonly dialect: Lexicon,
    private readonly budget: Budget,
  ) {}

  nested(opener: Token, run: () => void): void {
    if (this.budget.exhausted) return;
    if (this.depth >= LIMITS.macroDepth) {
      this.budget.refuse(
        opener,
        `Macros nest over ${LIMITS.macroDepth} deep. Does one call itself without end?`,
      );
    }
    this.depth++;
    try {
      run();
    } finally {
      this.depth--;
    }
  }

  /** A line of a body, with each token's text rewritten. */
  line(tokens: readonly Token[], expandedAt: Span['expandedAt'], rewrite: (token: Token) => string): Token[] {
    const texts = tokens.map(rewrite);
    const characters = texts.reduce((sum, text) => sum + text.length, 0);
    let line = tokens.map((token) => (token.expandedAt === expandedAt ? token : expanded(token, expandedAt)));
    if (texts.some((text, index) => text !== tokens[index].text)) {
      if (characters > LIMITS.lineCharacters) {
        throw new SourceError(line[0], `A line may expand to ${LIMITS.lineCharacters} characters at most.`);
      }
      line = respell(line, texts, this.dialect);
    }
    const span = expandedAt?.at(-1) ?? tokens[0];
    this.budget.spend(span, 1, line.length);
    this.budget.spendText(span, characters);
    return line;
  }
}

/** The chain of calls for the body of the macro that is called here. */
export function callChain({ file, line, column, length, text, expandedAt = [] }: Token): Span['expandedAt'] {
  return [{ file, line, column, length, name: text }, ...expandedAt];
}
