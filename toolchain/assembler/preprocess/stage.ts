import type { Cursor } from '../cursor';
import type { Token } from '../lexer';
import type { Budget } from './budget';
import type { Defines } from './defines';
import type { PreprocessorHost } from './host';

/** What the two kinds of macros need of the preprocessor. */
export interface Context {
  readonly host: PreprocessorHost;
  readonly budget: Budget;
  readonly defines: Defines;
  /** The file being read. */
  readonly file: string;
  include(cursor: Cursor): void;
  /** Reads lines as if they were a file. */
  read(lines: Iterable<Token[]>): void;
  /** Hands a finished line to the parser. */
  emit(tokens: Token[]): void;
}

/** A dialect's macros. They get each line that the `#` directives leave. */
export interface MacroStage {
  /** Returns whether it took the line, before any `#` directive is carried out. */
  intercept?(tokens: Token[]): boolean;
  line(tokens: Token[]): void;
  /** Reports what is still open at the end of the source. */
  finish(): void;
}
