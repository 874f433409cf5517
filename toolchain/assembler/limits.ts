/** Well above real use; they keep bad input from exhausting the stack, the heap or the user's patience. */
export const LIMITS = {
  writtenLineCharacters: 1_000_000,
  includeDepth: 32,
  includes: 10_000,
  defineTokens: 256,
  /** Defines that name defines, and macros or repeats within macros or repeats. */
  macroDepth: 100,
  /** What defines may make of one line. */
  lineTokens: 20_000,
  /** What macros may make of one line. */
  lineCharacters: 65_536,
  /** All that a program's sources and includes hold, and that macros, repeats and defines make of them. */
  programLines: 300_000,
  programTokens: 1_500_000,
  programCharacters: 32 * 1024 * 1024,
  /** What macros and repeats produce of that. */
  expandedLines: 250_000,
  repeatedErrors: 5000,
  expressionTerms: 200,
  /** Constants that each name one that is defined later. */
  constantDepth: 20,
  outputBytes: 64 * 1024 * 1024,
} as const;
