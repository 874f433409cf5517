// Time on the horizontal axis, and quantities as text.
import { multipleFor } from '../../../toolchain/units';

export interface Range {
  readonly from: number;
  readonly span: number;
}

const SHORTEST_SPAN = 1e-7;
const LONGEST_SPAN = 1e7;
/** So that a value a hair below 1 ms, which is shown rounded, counts as 1 ms. */
const ROUNDING = 1.000_000_5;

export function quantity(value: number, unit: 's' | 'Hz'): string {
  const [size, name] = multipleFor(value * ROUNDING, unit);
  return `${(value / size).toFixed(3)} ${name}`;
}

/** With as many digits as tell apart times that lie `step` apart. */
export function instant(seconds: number, step: number): string {
  if (seconds === 0) return '0';
  const [size, name] = multipleFor(seconds * ROUNDING, 's');
  return `${(seconds / size).toFixed(Math.max(0, Math.ceil(Math.log10(size / step) - 1e-6)))} ${name}`;
}

/** Round times, at least `least` seconds apart. */
export function gridOf({ from, span }: Range, least: number): { step: number; times: number[] } {
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  const first = Math.ceil(from / step);
  const length = Math.floor((from + span) / step) - first + 1;
  return { step, times: Array.from({ length }, (_, index) => (first + index) * step) };
}

export function rangeOf(from: number, span: number): Range {
  return { from: Math.max(0, from), span: Math.min(LONGEST_SPAN, Math.max(SHORTEST_SPAN, span)) };
}

/** Keeps the time `anchor` in its place. */
export function zoomed({ from, span }: Range, factor: number, anchor: number): Range {
  const next = rangeOf(from, span * factor).span;
  return rangeOf(anchor - ((anchor - from) * next) / span, next);
}
