import type { Cursor } from './cursor';
import type { Token } from './lexer';
import type { Module } from './module';
import type { Operand } from './operands';
import type { Span } from './problems';
import type { Expression } from './expression';

export type DialectName = 'cc33' | 'gnu33' | 'llvm';

/** How extended instructions reach a variable. */
export interface Addressing {
  /** The address that `%r8` holds in CC33 (ext33's `-gp`), and the default of `__dp` in GNU33. */
  readonly globalPointer?: number;
  /** GNU33's `-medda32`: `[symbol]` goes through a full address, and not through `%r15`. */
  readonly medda32?: boolean;
}

/** What an instruction needs to know of the layout in order to become words. */
export interface Placement {
  /** The address of the instruction's last word, from which a branch counts. */
  readonly here: number;
  /** Set when layout has given up on shortest branches. */
  readonly longBranches: boolean;
  readonly addressing: Addressing;
  valueOf(expression: Expression): number;
  /** Whether the expression names a place in the instruction's own section of its own file. */
  isNearby(expression: Expression): boolean;
  warn(span: Span, message: string): void;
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
  /** Operators written as `name(operand)`, by lower-case name. */
  readonly functions?: ReadonlyMap<string, (operand: Expression, span: Span) => Expression>;
  /** What a name or number means at this point of a module, if that can change from line to line. */
  readonly bind?: (token: Token) => Expression | undefined;
}

/** Consumes its arguments from the cursor. */
export type Directive = (cursor: Cursor, module: Module) => void;

/** Checks the operands of an instruction that stands for a varying number of words. */
export type Expansion = (operands: readonly Operand[], span: Span) => Encoder;

/** Everything in which the S1C33 assemblers differ. */
export interface Dialect {
  readonly name: DialectName;
  readonly syntax: Syntax;
  /** The lowest and highest count of a plain shift. */
  readonly shiftCounts: readonly [number, number];
  /** By lower-case name, with the dot. */
  readonly directives: ReadonlyMap<string, Directive>;
  /** By lower-case mnemonic. These win over the plain instructions. */
  readonly expansions: ReadonlyMap<string, Expansion>;
  /** Takes over a plain instruction that gains prefixes as its operand needs them. */
  grow?(mnemonic: string, operands: readonly Operand[]): Encoder | undefined;
  /** The mnemonic to suggest when an operand is beyond a plain instruction. */
  extendedMnemonic(plain: string): string | undefined;
}
