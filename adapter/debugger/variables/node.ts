import type { Input } from '../../../emulator/inputs';
import type { Scope } from '../expressions/evaluate';
import type { Value } from '../expressions/value';

export interface Reading {
  readonly text: string;
  /** Where a memory view of it should open. */
  readonly address?: number;
}

/** Anything with rows beneath it. Nodes hold no values: they read the scope they are given. */
export interface Parent {
  readonly children: (scope: Scope) => readonly VariableNode[];
}

/** One row of the Variables or Watch view. */
export interface VariableNode extends Partial<Parent> {
  readonly name: string;
  /** An expression with the same value, for Add to Watch. */
  readonly expression?: string;
  readonly read: (scope: Scope) => Reading;
  /** The inputs that store a value; absent if the row is read-only. */
  readonly assign?: (source: Value, scope: Scope) => Input[];
}

/** A heading of the Variables view. */
export interface ScopeNode extends Parent {
  readonly name: string;
  readonly kind?: 'registers' | 'locals';
}
