import { LIMITS } from '../limits';
import { SourceError, type Span } from '../problems';

/** Counts what expansions produce. Once a limit is hit they all stop, so that a refusal is quick. */
export class Budget {
  exhausted = false;
  private lines = 0;
  private tokens = 0;
  private bytes = 0;

  spend(span: Span, lines: number, tokens: number): void {
    if ((this.lines += lines) > LIMITS.expandedLines) {
      this.refuse(span, `Macros and repeats may produce ${LIMITS.expandedLines} lines at most.`);
    }
    if ((this.tokens += tokens) > LIMITS.expandedTokens) {
      this.refuse(span, `Macros and defines may produce ${LIMITS.expandedTokens} tokens at most.`);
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
}
