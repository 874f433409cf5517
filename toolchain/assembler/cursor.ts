import type { Syntax } from './dialect';
import type { Token } from './lexer';
import { SourceError, type Span, spanning } from './problems';

/** Reads the tokens of one line, which is never empty. */
export class Cursor {
  private index = 0;

  constructor(
    private readonly tokens: readonly Token[],
    readonly syntax: Syntax,
  ) {}

  get done(): boolean {
    return this.index >= this.tokens.length;
  }

  /** The token consumed last. */
  get previous(): Token {
    return this.tokens[Math.max(0, this.index - 1)];
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.index + ahead];
  }

  next(): Token {
    return this.tokens[this.index++];
  }

  /** Consumes what is left of the line. */
  rest(): Token[] {
    const rest = this.tokens.slice(this.index);
    this.index = this.tokens.length;
    return rest;
  }

  accept(text: string): boolean {
    if (this.peek()?.text !== text) return false;
    this.index++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`'${text}'`);
  }

  take(kind: Token['kind'], what: string): Token {
    if (this.peek()?.kind !== kind) throw this.expected(what);
    return this.next();
  }

  finish(): void {
    if (!this.done) throw this.expected('the end of the line');
  }

  spanFrom(first: Span): Span {
    return spanning(first, this.previous);
  }

  expected(what: string): SourceError {
    const found = this.peek();
    if (!found) return new SourceError(this.previous, `Expected ${what} after '${this.previous.text}'.`);
    if (found.kind === 'invalid' && found.text.startsWith('"')) {
      return new SourceError(found, 'This string has no closing quote.');
    }
    if (found.text === '/*') return new SourceError(found, 'This comment is never closed.');
    const shown = /^\p{C}/u.test(found.text) ? 'a control character' : `'${found.text}'`;
    return new SourceError(found, `Expected ${what}, but found ${shown}.`);
  }
}
