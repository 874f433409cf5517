import type { Cursor } from './cursor';
import type { Module } from './module';
import type { Operand } from './operands';
import type { Span } from './problems';
import type { Expression } from './expression';

/** What an instruction needs to know of the layout in order to become words. */
export interface Placement {
  /** The address of the instruction's last word, from which a branch counts. */
  readonly here: number;
  /** Set when layout has given up on shortest branches. */
  readonly longBranches: boolean;
  valueOf(expression: Expression): number;
}

export type Encoder = (placement: Placement) => number[];

export interface BinaryOperator {
  /** Higher binds tighter. */
  readonly precedence: number;
  readonly apply: (left: number, right: number, span: Span) => number;
}

/** Picks a bit field of a value; `here` is the address of the word that takes it. */
export type Mask = (value: number, here: number) => number;

export interface Syntax {
  /** Sticky patterns for one token each. */
  readonly identifier: RegExp;
  readonly punctuation: RegExp;
  /** Undefined if the text is not a number. */
  numberOf(text: string): number | undefined;
  readonly binary: ReadonlyMap<string, BinaryOperator>;
  /** Operators that follow one term, by lower-case name. */
  readonly postfix: ReadonlyMap<string, (value: number) => number>;
  /** Operators that follow a whole operand, by lower-case name. */
  readonly masks: ReadonlyMap<string, Mask>;
}

/** Consumes its arguments from the cursor. */
export type Directive = (cursor: Cursor, module: Module) => void;

/** Checks the operands of an instruction that stands for a varying number of words. */
export type Expansion = (operands: readonly Operand[], span: Span) => Encoder;

/** Everything in which the S1C33 assemblers differ. */
export interface Dialect {
  readonly syntax: Syntax;
  /** By lower-case name, with the dot. */
  readonly directives: ReadonlyMap<string, Directive>;
  /** By lower-case mnemonic. These win over the plain instructions. */
  readonly expansions: ReadonlyMap<string, Expansion>;
  /** The mnemonic to suggest when an operand is beyond a plain instruction. */
  extendedMnemonic(plain: string): string | undefined;
}
