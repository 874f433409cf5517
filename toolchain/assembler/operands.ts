import { SPECIAL_REGISTERS } from '../../emulator/isa/form';
import type { Cursor } from './cursor';
import { type Expression, parseExpression } from './expression';
import { SourceError, type Span } from './problems';

/** How an operand is written. `%r` is any general register, `%s` a special one but SP, `n` an expression. */
export type Shape = '%r' | '%sp' | '%s' | 'n' | '[%r]' | '[%r]+' | '[%r+n]' | '[%sp+n]' | '[n]';

export interface Operand {
  readonly shape: Shape;
  readonly span: Span;
  /** The register's number or special code; 0 if there is none. */
  readonly register: number;
  /** The value or offset; 0 if there is none. */
  readonly value: Expression;
}

const REGISTERS = new Map<string, [Shape, number]>();
for (let number = 0; number < 16; number++) REGISTERS.set(`%r${number}`, ['%r', number]);
SPECIAL_REGISTERS.forEach((name, code) => REGISTERS.set(`%${name}`, [name === 'sp' ? '%sp' : '%s', code]));

function parseRegister(cursor: Cursor): Operand {
  const span = cursor.next();
  const found = REGISTERS.get(span.text.toLowerCase());
  if (!found) {
    throw new SourceError(span, `Unknown register '${span.text}'. Use %r0 to %r15, %sp, %psr, %alr or %ahr.`);
  }
  return { shape: found[0], span, register: found[1], value: { kind: 'number', span, value: 0 } };
}

function parseMemory(cursor: Cursor): Operand {
  const open = cursor.next();
  if (cursor.peek()?.kind !== 'register') {
    const value = parseExpression(cursor);
    cursor.expect(']');
    return { shape: '[n]', span: cursor.spanFrom(open), register: 0, value };
  }
  const base = parseRegister(cursor);
  if (base.shape === '%s') throw new SourceError(base.span, 'Only %r0 to %r15 and %sp can hold an address.');
  const hasOffset = cursor.accept('+') || cursor.peek()?.text === '-';
  const value = hasOffset ? parseExpression(cursor) : base.value;
  cursor.expect(']');
  let shape: Shape = '[%sp+n]';
  if (base.shape === '%r') shape = hasOffset ? '[%r+n]' : cursor.accept('+') ? '[%r]+' : '[%r]';
  return { shape, span: cursor.spanFrom(open), register: base.register, value };
}

function parseOperand(cursor: Cursor): Operand {
  const first = cursor.peek();
  if (!first) throw cursor.expected('an operand');
  if (first.kind === 'register') return parseRegister(cursor);
  if (first.text === '[') return parseMemory(cursor);
  const value = parseExpression(cursor);
  return { shape: 'n', span: value.span, register: 0, value };
}

/** Reads to the end of the line. `onMissingComma` lets a blank part two registers. */
export function parseOperands(cursor: Cursor, onMissingComma?: (span: Span) => void): Operand[] {
  const operands: Operand[] = [];
  while (!cursor.done) {
    const next = cursor.peek()!;
    if (onMissingComma && next.kind === 'register' && operands.at(-1)?.shape === '%r') onMissingComma(next);
    else if (operands.length > 0) cursor.expect(',');
    operands.push(parseOperand(cursor));
  }
  return operands;
}

/** Such as `%r,[%sp+n]`. */
export function signatureOf(operands: readonly Operand[]): string {
  return operands.map(({ shape }) => shape).join();
}

/** The error for operands that fit none of an instruction's forms. */
export function wrongOperands(
  operands: readonly Operand[],
  span: Span,
  forms: readonly string[],
  advice = '',
): SourceError {
  for (const { value } of operands) {
    if (value.kind === 'symbol' && REGISTERS.has(`%${value.name.toLowerCase()}`)) {
      return new SourceError(value.span, `A register needs a percent sign: %${value.name}.`);
    }
  }
  return new SourceError(span, `Wrong operands.${advice} The forms are: ${forms.join('; ')}.`);
}
