import type { Input } from '../../../emulator/inputs';
import type { Debugger } from '../debugger';
import type { Scope } from '../expressions/scope';
import type { Radix } from '../expressions/value';

/** What commands act through. */
export interface ConsoleHost {
  readonly scope: Scope;
  readonly debugger: Debugger;
  readonly radix: Radix | undefined;
  setRadix(radix: Radix | undefined): void;
  apply(inputs: readonly Input[]): void;
  reset(hot: boolean): void;
  raiseNmi(): void;
  runFor(span: { cycles: number } | { seconds: number }): void;
  /** Returns the file's full path. */
  saveState(path: string): Promise<string>;
}

export interface Command {
  readonly name: string;
  /** Its arguments, as `help` shows them. */
  readonly usage: string;
  readonly summary: string;
  /** Matches the arguments; `run` gets its groups. */
  readonly syntax: RegExp;
  /** Completions for the first argument; without them, the names of expressions. */
  readonly choices?: readonly string[];
  readonly run: (groups: readonly string[], host: ConsoleHost) => string | Promise<string>;
}
