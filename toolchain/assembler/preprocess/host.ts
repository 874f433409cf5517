import type { Expression } from '../expression';
import type { Lexicon, Token } from '../lexer';
import type { Problems, Span } from '../problems';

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

/** A `#define` or a macro. */
export interface Replacement {
  readonly kind: 'define' | 'macro';
  readonly name: string;
  /** Its name in its definition. */
  readonly span: Span;
  readonly parameters?: readonly string[];
  /** A define has one line. */
  readonly body: readonly (readonly Token[])[];
  /** A place in a macro's body is listed for each expansion. */
  readonly uses: Span[];
}

/** What the preprocessor met in one source file and its includes, for editors. */
export interface PreprocessorRecord {
  readonly includes: { readonly span: Span; readonly file: string }[];
  readonly replacements: Replacement[];
}
