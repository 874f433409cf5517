import type { Input } from '../../../emulator/inputs';
import type { Scope } from '../expressions/evaluate';
import type { Radix, Value } from '../expressions/value';

/** Anything with rows beneath it. */
export interface Parent {
  /** Set if the rows are an array's elements, which clients fetch in pages. */
  readonly length?: number;
  /** An array gives only the elements asked for. */
  readonly children: (scope: Scope, start?: number, count?: number) => readonly VariableNode[];
}

interface Reading {
  readonly text: string;
  readonly type?: string;
  /** Where a memory view of it should open. */
  readonly address?: number;
  readonly parts?: Parent;
}

/** One row of the Variables or Watch view. It holds no value, so it is still right after an edit. */
export interface VariableNode {
  readonly name: string;
  /** An expression with the same value, for Add to Watch. */
  readonly expression?: string;
  readonly read: (scope: Scope, radix?: Radix) => Reading;
  readonly fetch?: (scope: Scope) => Value;
  /** The inputs that store a value; absent if the row is read-only. */
  readonly assign?: (source: Value, scope: Scope) => Input[];
}

/** A heading of the Variables view. */
export interface ScopeNode extends Parent {
  readonly name: string;
  readonly kind?: 'locals' | 'registers';
}

export function childNamed(parent: Parent, name: string, scope: Scope): VariableNode | undefined {
  const rows =
    parent.length === undefined
      ? parent.children(scope)
      : parent.children(scope, Number(/\d+/.exec(name)), 1);
  return rows.find((row) => row.name === name);
}
