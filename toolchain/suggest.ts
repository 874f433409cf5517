import { closest, distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` for the known name that a mistyped one is near to or part of, or else nothing. */
export function suggestion(given: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const typed = given.toLowerCase();
  const names = known.map((name) => name.toLowerCase());
  const nearest = closest(typed, names);
  const isNear = distance(typed, nearest) <= Math.max(1, typed.length / 3);
  const at = names.findIndex((name) =>
    isNear ? name === nearest : typed.length > 2 && name.includes(typed),
  );
  return at < 0 ? '' : ` Did you mean "${known[at]}"?`;
}
