import { sizeOf } from '../../../toolchain/debug-info/types';
import { assignment } from '../expressions/assign';
import { evaluate, type Scope } from '../expressions/evaluate';
import { memberValue } from '../expressions/names';
import { addressOf, formatValue, numberOf, valueAt, type Value } from '../expressions/value';
import type { Parent, VariableNode } from './node';

type Fetch = (scope: Scope) => Value;

/** An array's elements, or a register's fields. */
function partsOf(value: Value, fetch: Fetch, expression: string | undefined): Parent | undefined {
  const { type, register } = value;
  const whole = expression && (/^%?[\w[\]]+$/.test(expression) ? expression : `(${expression})`);
  if (type.kind === 'array') {
    const element = (at: number): VariableNode =>
      valueNode(`[${at}]`, whole && `${whole}[${at}]`, (scope) =>
        valueAt(type.element, numberOf(value) + at * sizeOf(type.element), scope),
      );
    return {
      length: type.length,
      children: () => Array.from({ length: type.length }, (_, at) => element(at)),
    };
  }
  if (!register?.fields.length) return undefined;
  return {
    children: () =>
      register.fields.map(({ name }) =>
        valueNode(name, whole && `${whole}.${name}`, (scope) => memberValue(fetch(scope), name)),
      ),
  };
}

export function valueNode(name: string, expression: string | undefined, fetch: Fetch): VariableNode {
  return {
    name,
    expression,
    read(scope, radix) {
      const value = fetch(scope);
      return {
        text: formatValue(value, scope, radix),
        address: addressOf(value),
        parts: partsOf(value, fetch, expression),
      };
    },
    assign: (source, scope) => assignment(fetch(scope), source, scope),
  };
}

export function expressionNode(expression: string, name = expression): VariableNode {
  return valueNode(name, expression, (scope) => evaluate(expression, scope));
}

/** Stays with the place that an expression names now, even if an edit changes what it would name. */
export function placeNode(expression: string, scope: Scope): VariableNode {
  const value = evaluate(expression, scope);
  const { type, location } = value;
  if (location?.kind !== 'memory') return expressionNode(expression);
  return valueNode(expression, expression, (now) => ({ ...value, ...valueAt(type, location.address, now) }));
}
