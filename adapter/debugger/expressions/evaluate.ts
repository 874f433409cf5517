import {
  type CType,
  INT,
  integerType,
  isRecord,
  pointerTo,
  sizeOf,
  UNSIGNED,
} from '../../../toolchain/debug-info/types';
import { applyBinary, commonType, promoted } from './arithmetic';
import { ExpressionError } from './error';
import { elementOf } from './members';
import { memberValue, namedValue, namesIn, outerValue, registerValue } from './names';
import { type Expression, parse, type UnaryOperator } from './parse';
import type { Scope } from './scope';
import { OPTIMIZED_OUT } from './storage';
import { encoded } from './strings';
import {
  computed,
  contentsOf,
  converted,
  decayed,
  isTrue,
  numberOf,
  type Value,
  valueAt,
  valueIn,
} from './value';

export { ExpressionError, type Scope };

const ZERO = computed(INT, 0n);
const MINUS_ONE = computed(INT, -1n);

function sizeValue(type: CType): Value {
  return computed(UNSIGNED, BigInt(sizeOf(type)));
}

/** An integer, such as a register, is taken for the address of a word. */
function dereference({ type, contents }: Value, scope: Scope): Value {
  if (type.kind === 'float') throw new ExpressionError('A floating-point number is not an address.');
  const target = type.kind === 'pointer' ? type.target : UNSIGNED;
  if (target.kind === 'void')
    throw new ExpressionError('Cast a void pointer to another type to read through it.');
  if (typeof contents !== 'bigint') return { type: target, contents };
  return valueAt(target, Number(BigInt.asUintN(32, contents)), scope);
}

function addressValue({ type, location, contents }: Value): Value {
  if (contents === OPTIMIZED_OUT) return { type: pointerTo(type), contents };
  if (location?.kind !== 'memory') throw new ExpressionError('Only whole values in memory have an address.');
  return computed(pointerTo(type), BigInt(location.address));
}

function indexed(operand: Value, index: Value, scope: Scope): Value {
  const { type } = operand;
  // An array may be in registers, where no pointer reaches.
  if (type.kind === 'array' && index.type.kind === 'integer' && typeof index.contents === 'bigint') {
    const at = numberOf(index);
    if (at >= 0 && at < type.length) return elementOf(operand, type, at, scope);
  }
  return dereference(applyBinary('+', operand, index), scope);
}

function stringValue(text: string, scope: Scope): Value {
  const bytes = Uint8Array.from([...encoded(text, scope.encoding), 0]);
  const type: CType = { kind: 'array', element: integerType(1, true), length: bytes.length };
  return valueIn(type, [{ kind: 'constant', bytes, size: bytes.length }], scope);
}

function applyUnary(operator: UnaryOperator, operand: Value, scope: Scope): Value {
  const number = (): Value => converted(promoted(operand), operand);
  switch (operator) {
    case '+':
      return number();
    case '-':
      return applyBinary('*', number(), MINUS_ONE);
    case '~':
      return applyBinary('^', number(), MINUS_ONE);
    case '!':
      return applyBinary('==', number(), ZERO);
    case '*':
      return dereference(decayed(operand), scope);
    case '&':
      return addressValue(operand);
    case 'sizeof':
      return sizeValue(operand.type);
  }
}

function choose(condition: Value, whenTrue: Value, whenFalse: Value): Value {
  const both = [whenTrue, whenFalse];
  const type = isRecord(whenTrue.type)
    ? whenTrue.type
    : (both.map(decayed).find((each) => each.type.kind === 'pointer')?.type ??
      commonType(whenTrue, whenFalse));
  if (typeof condition.contents !== 'bigint') return { type, contents: condition.contents };
  const chosen = isTrue(condition) ? whenTrue : whenFalse;
  return isRecord(type) ? chosen : converted(type, chosen);
}

/** Reading has no side effects, so an operand that C would skip is evaluated too, for its type. */
function valueOf(expression: Expression, scope: Scope): Value {
  const of = (inner: Expression): Value => valueOf(inner, scope);
  switch (expression.kind) {
    case 'literal':
      return computed(expression.type, expression.contents);
    case 'name':
      return namedValue(expression.name, scope);
    case 'outerName':
      return outerValue(expression.name, scope);
    case 'string':
      return stringValue(expression.text, scope);
    case 'index':
      return indexed(of(expression.operand), of(expression.index), scope);
    case 'register':
      return registerValue(expression.name, scope);
    case 'member':
      return memberValue(of(expression.operand), expression.name, scope);
    case 'sizeofType':
      return sizeValue(expression.type);
    case 'cast':
      if (expression.type.kind === 'void') throw new ExpressionError('A cast to void has no value.');
      return converted(expression.type, of(expression.operand));
    case 'unary':
      return applyUnary(expression.operator, of(expression.operand), scope);
    case 'conditional':
      return choose(of(expression.condition), of(expression.whenTrue), of(expression.whenFalse));
    case 'binary': {
      const { operator } = expression;
      const [left, right] = [of(expression.left), of(expression.right)];
      if (operator === '&&') return choose(left, applyBinary('!=', right, ZERO), ZERO);
      if (operator === '||') return choose(left, computed(INT, 1n), applyBinary('!=', right, ZERO));
      return applyBinary(operator, left, right);
    }
  }
}

/** A value that is optimized out is a result; any other without contents throws `ExpressionError`. */
export function evaluateParsed(expression: Expression, scope: Scope): Value {
  const value = valueOf(expression, scope);
  return value.contents === OPTIMIZED_OUT ? value : { ...value, contents: contentsOf(value) };
}

/** Evaluates a C expression without changing the machine. */
export function evaluate(text: string, scope: Scope): Value {
  return evaluateParsed(parse(text, namesIn(scope)), scope);
}
