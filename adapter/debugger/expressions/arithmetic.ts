// C's operators on numbers and pointers. Integer overflow wraps around, as it does on the CPU.
import {
  type CType,
  type FloatType,
  INT,
  type IntegerType,
  integerType,
  sizeOf,
  UNSIGNED,
} from '../../../toolchain/debug-info/types';
import { ExpressionError } from './error';
import { floatBits } from './floats';
import type { BinaryOperator } from './parse';
import { computed, contentsOf, converted, decayed, numberOf, type Value } from './value';

export type Operator = Exclude<BinaryOperator, '&&' | '||'>;
type Operation = (left: bigint, right: bigint) => Value['contents'] | boolean;

const DIVISION_BY_ZERO = { reason: 'Division by zero.' };
const COMPARISONS = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
} satisfies Record<string, (a: number | bigint, b: number | bigint) => boolean>;

/** A count beyond the width shifts every bit out. */
function shift(direction: bigint): Operation {
  return (a, b) =>
    b < 0 ? { reason: 'The shift count is negative.' } : a << (direction * (b > 64 ? 64n : b));
}

const OPERATIONS: Readonly<Record<Operator, Operation>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? DIVISION_BY_ZERO : a / b),
  '%': (a, b) => (b === 0n ? DIVISION_BY_ZERO : a % b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': shift(1n),
  '>>': shift(-1n),
  ...COMPARISONS,
};

const FLOAT_OPERATIONS: Readonly<Partial<Record<Operator, (a: number, b: number) => number | boolean>>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  ...COMPARISONS,
};

/** An address counts as unsigned, so that `pc & 0xff` needs no cast. */
export function promoted({ type, location }: Value): IntegerType | FloatType {
  if (type.kind === 'float') return type;
  if (type.kind !== 'integer') return UNSIGNED;
  const narrow = type.size < 4 || (location?.kind === 'bits' && location.width < 32);
  return narrow ? INT : integerType(type.size, type.signed);
}

/** The usual arithmetic conversions. */
export function commonType(left: Value, right: Value): IntegerType | FloatType {
  const [a, b] = [promoted(left), promoted(right)];
  if (a.kind !== b.kind) return a.kind === 'float' ? a : b;
  if (a.kind === 'float' || b.kind === 'float' || a.size !== b.size) return a.size > b.size ? a : b;
  return integerType(a.size, a.signed && b.signed);
}

function floatArithmetic(operator: Operator, type: FloatType, operands: readonly Value[]): Value {
  const operation = FLOAT_OPERATIONS[operator];
  if (!operation || operands.some((operand) => operand.type.kind === 'pointer'))
    throw new ExpressionError(`"${operator}" cannot take a floating-point number here.`);
  const unavailable = operands.find(({ contents }) => typeof contents !== 'bigint');
  if (unavailable) return computed(operator in COMPARISONS ? INT : type, unavailable.contents);
  const [a, b] = operands.map((operand) => numberOf(converted(type, operand)));
  const result = operation(a, b);
  return typeof result === 'boolean'
    ? computed(INT, BigInt(result))
    : computed(type, floatBits(result, type));
}

function combine(type: CType, left: Value, right: Value, operation: Operation): Value {
  const unavailable = [left, right].find(({ contents }) => typeof contents !== 'bigint');
  const result = unavailable?.contents ?? operation(contentsOf(left), contentsOf(right));
  return computed(type, typeof result === 'boolean' ? BigInt(result) : result);
}

function pointerArithmetic(operator: '+' | '-', left: Value, right: Value): Value | undefined {
  if (left.type.kind !== 'pointer') {
    return operator === '+' && right.type.kind === 'pointer'
      ? pointerArithmetic('+', right, left)
      : undefined;
  }
  const step = BigInt(sizeOf(left.type.target) || 1);
  if (right.type.kind !== 'pointer') {
    return combine(left.type, left, right, (a, b) => OPERATIONS[operator](a, b * step));
  }
  if (operator === '+') throw new ExpressionError('Two pointers cannot be added.');
  if (sizeOf(right.type.target) !== sizeOf(left.type.target)) {
    throw new ExpressionError(
      'Pointers to types of different sizes cannot be subtracted; cast them to char *.',
    );
  }
  return combine(INT, left, right, (a, b) => BigInt.asIntN(32, a - b) / step);
}

export function applyBinary(operator: Operator, leftOperand: Value, rightOperand: Value): Value {
  const [left, right] = [decayed(leftOperand), decayed(rightOperand)];
  const type = commonType(left, right);
  if (type.kind === 'float') return floatArithmetic(operator, type, [left, right]);
  const operation = OPERATIONS[operator];
  if (operator === '<<' || operator === '>>') return combine(promoted(left), left, right, operation);
  const pointer = operator === '+' || operator === '-' ? pointerArithmetic(operator, left, right) : undefined;
  if (pointer) return pointer;
  const result = operator in COMPARISONS ? INT : type;
  return combine(result, computed(type, left.contents), computed(type, right.contents), operation);
}
