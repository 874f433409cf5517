import type { Duration } from '../../adapter/protocol';

// Keyboards give the micro sign or the Greek letter.
const PER_SECOND: Readonly<Record<string, number>> = {
  ns: 1e9,
  us: 1e6,
  '\u00b5s': 1e6,
  '\u03bcs': 1e6,
  ms: 1e3,
  s: 1,
  min: 1 / 60,
  h: 1 / 3600,
};

/** A time with its unit, or a number of clocks. Undefined if it is neither. */
export function parseDuration(text: string): Duration | undefined {
  const plain = text.trim().toLowerCase().replaceAll('_', '');
  const [, digits, unit] = /^(0x[\da-f]+|[\d.]+(?:e[+-]?\d+)?)\s*(\p{L}*)$/u.exec(plain) ?? [];
  const amount = Number(digits);
  if (!Number.isFinite(amount) || amount <= 0) return undefined;
  if (Object.hasOwn(PER_SECOND, unit)) return { seconds: amount / PER_SECOND[unit] };
  return /^(clocks?|cycles?)?$/.test(unit) && Number.isSafeInteger(amount) ? { cycles: amount } : undefined;
}
