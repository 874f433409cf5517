import type { Token } from '../lexer';
import { type Problems, SourceError } from '../problems';

interface Condition {
  readonly opener: Token;
  active: boolean;
  /** Whether no later branch may be taken. */
  settled: boolean;
  hadElse: boolean;
}

/** The open conditions of one file or expansion. A test that fails with an error takes no branch. */
export class Conditions {
  private readonly open: Condition[] = [];

  constructor(private readonly sign: '#' | '.') {}

  get active(): boolean {
    return this.open.at(-1)?.active ?? true;
  }

  begin(opener: Token, test: () => boolean): void {
    const condition = { opener, active: false, settled: !this.active, hadElse: false };
    this.open.push(condition);
    this.choose(condition, test);
  }

  /** With no test, the last branch. */
  otherwise(token: Token, test?: () => boolean): void {
    const condition = this.inner(token);
    if (condition.hadElse) throw new SourceError(token, `This condition already has an ${this.sign}else.`);
    condition.hadElse = !test;
    this.choose(condition, test ?? (() => true));
  }

  end(token: Token): void {
    this.inner(token);
    this.open.pop();
  }

  finish(problems: Problems): void {
    for (const { opener } of this.open) {
      problems.report('error', opener, `${opener.text} has no ${this.sign}endif.`);
    }
  }

  private choose(condition: Condition, test: () => boolean): void {
    condition.active = false;
    if (condition.settled) return;
    condition.settled = true;
    condition.settled = condition.active = test();
  }

  private inner(token: Token): Condition {
    const condition = this.open.at(-1);
    if (condition) return condition;
    const openers = this.sign === '#' ? '#ifdef, #ifndef or #if' : '.if';
    throw new SourceError(token, `${token.text} has no ${openers} before it.`);
  }
}
