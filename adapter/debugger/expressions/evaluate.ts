import { type CType, INT, pointerTo, sizeOf, UNSIGNED } from '../../../toolchain/debug-info/types';
import { applyBinary, commonType, promoted } from './arithmetic';
import { ExpressionError } from './error';
import { memberValue, namedValue, registerValue } from './names';
import { type Expression, parse, type UnaryOperator } from './parse';
import type { Scope } from './scope';
import { computed, contentsOf, decayed, type Value, valueAt } from './value';

export { ExpressionError, type Scope };

const ZERO = computed(INT, 0n);

function sizeValue(type: CType): Value {
  return computed(UNSIGNED, BigInt(sizeOf(type)));
}

/** An integer, such as a register, is taken for the address of a word. */
function dereference({ type, contents }: Value, scope: Scope): Value {
  const target = type.kind === 'pointer' ? type.target : UNSIGNED;
  if (target.kind === 'void')
    throw new ExpressionError('Cast a void pointer to another type to read through it.');
  if (typeof contents !== 'bigint') return { type: target, contents };
  return valueAt(target, Number(BigInt.asUintN(32, contents)), scope);
}

function addressValue({ type, location }: Value): Value {
  if (location?.kind !== 'memory') throw new ExpressionError('Only whole values in memory have an address.');
  return computed(pointerTo(type), BigInt(location.address));
}

function applyUnary(operator: UnaryOperator, operand: Value, scope: Scope): Value {
  const number = computed(promoted(operand.type), operand.contents);
  switch (operator) {
    case '+':
      return number;
    case '-':
      return applyBinary('-', ZERO, number);
    case '~':
      return applyBinary('^', number, computed(INT, -1n));
    case '!':
      return applyBinary('==', number, ZERO);
    case '*':
      return dereference(decayed(operand), scope);
    case '&':
      return addressValue(operand);
    case 'sizeof':
      return sizeValue(operand.type);
  }
}

function choose(condition: Value, whenTrue: Value, whenFalse: Value): Value {
  const pointer = [whenTrue, whenFalse].map(decayed).find(({ type }) => type.kind === 'pointer');
  const type = pointer?.type ?? commonType(whenTrue.type, whenFalse.type);
  if (typeof condition.contents !== 'bigint') return { type, contents: condition.contents };
  return computed(type, (condition.contents === 0n ? whenFalse : whenTrue).contents);
}

/** Reading has no side effects, so an operand that C would skip is evaluated too, for its type. */
function valueOf(expression: Expression, scope: Scope): Value {
  const of = (inner: Expression): Value => valueOf(inner, scope);
  switch (expression.kind) {
    case 'literal':
      return computed(expression.type, expression.contents);
    case 'name':
      return namedValue(expression.name, scope);
    case 'register':
      return registerValue(expression.name, scope);
    case 'member':
      return memberValue(of(expression.operand), expression.name);
    case 'sizeofType':
      return sizeValue(expression.type);
    case 'cast':
      if (expression.type.kind === 'void') throw new ExpressionError('A cast to void has no value.');
      return computed(expression.type, of(expression.operand).contents);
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

/** Evaluates a C expression without changing the machine. Throws `ExpressionError`. */
export function evaluate(text: string, scope: Scope): Value {
  const expression = parse(text, (name) => scope.index.symbolNamed(name) !== undefined);
  const value = valueOf(expression, scope);
  return { ...value, contents: contentsOf(value) };
}
