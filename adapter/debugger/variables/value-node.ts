import { isRecord, typeName } from '../../../toolchain/debug-info/types';
import { assignment } from '../expressions/assign';
import { evaluate, type Scope } from '../expressions/evaluate';
import { formatValue } from '../expressions/format';
import { elementOf, namedMembers } from '../expressions/members';
import { memberValue } from '../expressions/names';
import { addressOf, numberOf, valueAt, type Value } from '../expressions/value';
import type { Parent, VariableNode } from './node';

/** The most elements in one answer, for a client that does not page. */
const MAX_PAGE = 65536;

type Fetch = (scope: Scope) => Value;

/** Ready for a postfix operator. */
function grouped(expression: string | undefined): string | undefined {
  return expression && (/^(%|::)?(\w|\.|->|\[\d+\])+$/.test(expression) ? expression : `(${expression})`);
}

function membersOf(
  members: readonly { name: string }[],
  fetch: Fetch,
  prefix: string | undefined,
): Parent | undefined {
  if (members.length === 0) return undefined;
  return {
    children: () =>
      members.map(({ name }) =>
        valueNode(name, prefix && prefix + name, (scope) => memberValue(fetch(scope), name, scope)),
      ),
  };
}

/** Elements, members, a register's fields, or what a pointer points at. */
function partsOf(value: Value, fetch: Fetch, expression: string | undefined): Parent | undefined {
  const { type, register, contents } = value;
  const whole = grouped(expression);
  if (typeof contents !== 'bigint') return undefined;
  if (type.kind === 'array') {
    const element = (at: number): VariableNode =>
      valueNode(`[${at}]`, whole && `${whole}[${at}]`, (scope) => elementOf(value, type, at, scope));
    if (type.length === 0) return undefined;
    return {
      length: type.length,
      children: (_, start = 0, count = 0) =>
        Array.from({ length: Math.min(count || MAX_PAGE, MAX_PAGE, type.length - start) }, (_, at) =>
          element(start + at),
        ),
    };
  }
  if (type.kind !== 'pointer')
    return membersOf(register?.fields ?? namedMembers(type), fetch, whole && `${whole}.`);
  const { target } = type;
  if (contents === 0n || target.kind === 'void' || target.kind === 'function') return undefined;
  const pointee: Fetch = (scope) => valueAt(target, numberOf(fetch(scope)), scope);
  if (isRecord(target)) return membersOf(namedMembers(target), pointee, whole && `${whole}->`);
  return { children: () => [valueNode(`*${whole ?? ''}`, whole && `*${whole}`, pointee)] };
}

export function valueNode(name: string, expression: string | undefined, fetch: Fetch): VariableNode {
  return {
    name,
    expression,
    fetch,
    read(scope, radix) {
      const value = fetch(scope);
      return {
        text: formatValue(value, scope, radix),
        type: typeName(value.type),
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
