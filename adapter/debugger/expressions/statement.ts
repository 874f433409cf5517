// What may surround an expression: an assignment in the Debug Console, and a format suffix.
import { applyBinary, type Operator } from './arithmetic';
import { evaluate, type Scope } from './evaluate';
import type { Radix, Value } from './value';

const SUFFIXES: Readonly<Record<string, Radix>> = { x: 16, h: 16, d: 10, b: 2 };
/** Literals and comparisons are matched only to be passed over. */
const EQUALS = /"(?:\\.|[^\\"])*"|'(?:\\.|[^\\'])*'|(<<|>>|[-+*/%&|^])=|[<>=!]=|=/g;

export interface Assignment {
  readonly target: string;
  /** Of a compound assignment. */
  readonly operator?: Operator;
  readonly source: string;
}

/** Takes `,x`, `,d` or `,b` off the end. */
export function splitFormat(text: string): { expression: string; radix?: Radix } {
  const match = /,\s*([xhdb])\s*$/.exec(text);
  return match ? { expression: text.slice(0, match.index), radix: SUFFIXES[match[1]] } : { expression: text };
}

export function splitAssignment(text: string): Assignment | undefined {
  const equals = [...text.matchAll(EQUALS)].find(([found, operator]) => operator || found === '=');
  if (equals) {
    // Padded, so that an error's column counts from the start of the line.
    const source = text.slice(equals.index + equals[0].length).padStart(text.length);
    return { target: text.slice(0, equals.index), operator: equals[1] as Operator | undefined, source };
  }
  const line = text.trim();
  for (const operator of ['+', '-'] as const) {
    if (line.startsWith(operator.repeat(2))) return { target: line.slice(2), operator, source: '1' };
    // In C, `*p++` would move the pointer.
    if (line.endsWith(operator.repeat(2)) && !line.startsWith('*'))
      return { target: line.slice(0, -2), operator, source: '1' };
  }
  return undefined;
}

/** The value that an assignment stores. */
export function assignedValue({ target, operator, source }: Assignment, scope: Scope): Value {
  const value = evaluate(source, scope);
  return operator ? applyBinary(operator, evaluate(target, scope), value) : value;
}
