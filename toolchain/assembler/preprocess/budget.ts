import { LIMITS } from '../limits';
import { SourceError, type Span } from '../problems';

/** Counts what a program's sources hold and expand to. Once a limit is hit reading stops, so that a refusal is quick. */
export class Budget {
  exhausted = false;
  private lines = 0;
  private expandedLines = 0;
  private characters = 0;
  private tokens = 0;
  private bytes = 0;

  /** Refuses ahead an expansion that is sure to produce too many lines. */
  expect(span: Span, lines: number): void {
    if (this.expandedLines + lines > LIMITS.expandedLines) {
      this.refuse(span, `Macros and repeats may produce ${LIMITS.expandedLines} lines at most.`);
    }
  }

  /** For what an expansion produces. */
  spend(span: Span, lines: number, tokens: number): void {
    this.expect(span, lines);
    this.expandedLines += lines;
    this.spendWritten(span, lines, tokens);
  }

  spendWritten(span: Span, lines: number, tokens: number): void {
    if ((this.lines += lines) > LIMITS.programLines) this.tooLarge(span, `${LIMITS.programLines} lines`);
    if ((this.tokens += tokens) > LIMITS.programTokens) this.tooLarge(span, `${LIMITS.programTokens} tokens`);
  }

  spendText(span: Span, characters: number): void {
    if ((this.characters += characters) > LIMITS.programCharacters) {
      this.tooLarge(span, `${LIMITS.programCharacters >> 20} MB of text`);
    }
  }

  spendBytes(span: Span, bytes: number): void {
    if ((this.bytes += bytes) > LIMITS.outputBytes) {
      this.refuse(span, `.incbin may add ${LIMITS.outputBytes} bytes at most.`);
    }
  }

  refuse(span: Span, message: string): never {
    this.exhausted = true;
    throw new SourceError(span, message);
  }

  private tooLarge(span: Span, limit: string): never {
    this.refuse(span, `With its includes, macros and defines, a program may have ${limit} at most.`);
  }
}
