import type { Expression } from '../expression';
import type { Lexicon, Token } from '../lexer';
import type { Problems } from '../problems';

export interface SourceFiles {
  readonly includePaths: readonly string[];
  readText(file: string): string;
}

export interface PreprocessorHost extends SourceFiles {
  readonly dialect: Lexicon;
  readonly problems: Problems;
  /** As from a command line. */
  readonly defines?: Readonly<Record<string, string>>;
  /** For `.incbin`, and for the bytes of strings in Shift_JIS sources. */
  readBytes(file: string): Uint8Array;
  onLine(tokens: Token[]): void;
  onConstant(name: string, value: number): void;
  /** These two see the lines handed on so far. */
  constantValue(expression: Expression): number;
  isDefined(name: string): boolean;
}
