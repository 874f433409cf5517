import type { CompileUnit } from '../../../toolchain/debug-info/model';
import { DebuggerError } from '../errors';
import { unitOf } from '../expressions/c-names';
import { evaluateParsed, ExpressionError, type Scope } from '../expressions/evaluate';
import { formatValue } from '../expressions/format';
import { namesIn } from '../expressions/names';
import { type Expression, parse } from '../expressions/parse';
import { isTrue, type Value } from '../expressions/value';
import type { Target } from '../target';
import { isOnStack } from './watchpoints-variables';

/** When a breakpoint stops, as the user wrote it. */
export interface RuleText {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

/** Running forwards for the user, or scanning history for the latest stop. */
export type Mode = 'live' | 'search';

export interface ArrivalOptions {
  /** Logpoints have printed this part of the run before. */
  readonly silent?: boolean;
}

const HIT_TESTS: Readonly<Record<string, (hits: number, number: number) => boolean>> = {
  '': (hits, number) => hits === number,
  '=': (hits, number) => hits === number,
  '==': (hits, number) => hits === number,
  '!=': (hits, number) => hits !== number,
  '>': (hits, number) => hits > number,
  '>=': (hits, number) => hits >= number,
  '<': (hits, number) => hits < number,
  '<=': (hits, number) => hits <= number,
  '%': (hits, number) => hits % number === 0,
};
/** A doubled brace, an expression in braces, an unmatched opening brace, or plain text. */
const MESSAGE_PART = /\{\{|\}\}?|\{(?:'\\?.'|[^{}])*\}|\{|[^{}]+/g;

function hitTest(text: string): (hits: number) => boolean {
  const [, operator = '', digits] = /^([=!<>]=|[=<>%])?\s*(\d+|0x[\da-f]+)$/i.exec(text.trim()) ?? [];
  const number = Number(digits);
  const test = HIT_TESTS[operator];
  if (!digits) throw new DebuggerError(`"${text}" is not a hit count such as 5, >=5 or %3.`);
  if (![1, number, number + 1].some((hits) => hits > 0 && test(hits, number)))
    throw new DebuggerError(`The hit count "${text}" is never met; the first hit is 1.`);
  return (hits) => test(hits, number);
}

/**
 * Parses once for each source file in which it is reached, since types are a file's own. The stack is
 * looked at only if a local is named.
 */
function compile(text: string, scope: Scope): () => Value {
  const parsed = new Map<CompileUnit | undefined, Expression>();
  const expression = (): Expression => {
    const unit = unitOf(scope);
    if (!parsed.has(unit)) parsed.set(unit, parse(text, namesIn(scope)));
    return parsed.get(unit)!;
  };
  expression();
  return () => evaluateParsed(expression(), scope);
}

function messagePart(part: string, scope: Scope): () => string {
  if (part === '{')
    throw new DebuggerError('A "{" in the log message is not closed. Write "{{" to print one.');
  if (part === '{{' || part === '}}') return () => part[0];
  if (!part.startsWith('{')) return () => part;
  const value = compile(part.slice(1, -1), scope);
  return () => {
    try {
      return formatValue(value(), scope);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      return `<${error.message}>`;
    }
  };
}

/** A breakpoint's condition, hit count and log message. The constructor throws if one is malformed. */
export class Rule {
  private hits = 0;
  private readonly condition?: () => Value;
  private readonly hitTest?: (hits: number) => boolean;
  private readonly message?: readonly (() => string)[];

  constructor(
    private readonly text: RuleText,
    private readonly target: Target,
  ) {
    const { condition, hitCondition, logMessage } = text;
    if (condition?.trim()) this.condition = compile(condition, target);
    if (hitCondition?.trim()) this.hitTest = hitTest(hitCondition);
    this.message = logMessage?.match(MESSAGE_PART)?.map((part) => messagePart(part, target));
  }

  /** Whether the call that a watched local belongs to is under way. */
  isWithin(call: string): boolean {
    return isOnStack(call, this.target);
  }

  /** Whether this arrival stops the program. */
  stops(mode: Mode, { silent }: ArrivalOptions): boolean {
    const { machine } = this.target;
    if (mode === 'search' && this.message) return false;
    try {
      if (this.condition && !isTrue(this.condition())) return false;
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      if (mode === 'live') machine.onLog(`The condition "${this.text.condition}" failed: ${error.message}`);
      return true;
    }
    if (mode === 'search') return true;
    this.hits++;
    if (this.hitTest && !this.hitTest(this.hits)) return false;
    if (!this.message) return true;
    if (!silent) machine.onLog(this.message.map((part) => part()).join(''));
    return false;
  }
}
