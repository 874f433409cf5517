/** Well above real use; they keep bad input from exhausting the stack, the heap or the user's patience. */
export const LIMITS = {
  includeDepth: 32,
  includes: 10_000,
  defineTokens: 256,
  expressionTerms: 200,
  /** Constants that each name one that is defined later. */
  constantDepth: 20,
  outputBytes: 64 * 1024 * 1024,
} as const;
