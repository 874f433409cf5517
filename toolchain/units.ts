// Frequencies and times as text, and times from text.

// Keyboards give the micro sign or the Greek letter.
// prettier-ignore
const NANOSECONDS = new Map(Object.entries({
  ns: 1, us: 1e3, '\u00b5s': 1e3, '\u03bcs': 1e3, ms: 1e6, s: 1e9, min: 60e9, h: 3600e9,
}));
// prettier-ignore
const MULTIPLES = {
  Hz: [[1e6, 'MHz'], [1e3, 'kHz'], [1, 'Hz']],
  s: [[1, 's'], [1e-3, 'ms'], [1e-6, 'µs'], [1e-9, 'ns']],
} as const;

export type Duration = { cycles: number } | { seconds: number };

/** Undefined if it is no unit of time. */
export function nanosecondsPer(unit: string): number | undefined {
  return NANOSECONDS.get(unit);
}

/** A time with its unit, or a number of clocks. Undefined if it is neither. */
export function parseDuration(text: string): Duration | undefined {
  const plain = text.trim().toLowerCase().replaceAll('_', '');
  const [, digits, unit] = /^(0x[\da-f]+|[\d.]+(?:e[+-]?\d+)?)\s*(\p{L}*)$/u.exec(plain) ?? [];
  const amount = Number(digits);
  if (!Number.isFinite(amount) || amount <= 0) return undefined;
  const nanoseconds = nanosecondsPer(unit);
  if (nanoseconds) return { seconds: amount / (1e9 / nanoseconds) };
  return /^(clocks?|cycles?)?$/.test(unit) && Number.isSafeInteger(amount) ? { cycles: amount } : undefined;
}

/** The largest multiple of the unit that the value reaches, or else the smallest. */
export function multipleFor(value: number, unit: 's' | 'Hz'): readonly [size: number, name: string] {
  const multiples = MULTIPLES[unit];
  return multiples.find(([size]) => Math.abs(value) >= size) ?? multiples[multiples.length - 1];
}

/** Such as "32.768 kHz" or "20 MHz". With `digits`, it has just that many: "20.00 MHz". */
export function formatFrequency(hz: number, digits?: number): string {
  const rounded = Number(hz.toPrecision(digits ?? 5));
  const [size, unit] = multipleFor(rounded, 'Hz');
  const text = (rounded / size).toPrecision(digits ?? 5);
  return `${digits ? text : Number(text)} ${unit}`;
}

/** With every digit. */
export function formatNanoseconds(nanoseconds: number): string {
  const [size, unit] = multipleFor(nanoseconds / 1e9, 's');
  return `${nanoseconds / Math.round(size * 1e9)} ${unit}`;
}

/** With a fixed number of decimals, so that a running time keeps its width. */
export function formatElapsed(seconds: number): string {
  if (seconds < 1e-3) return `${(seconds * 1e6).toFixed(2)} µs`;
  if (seconds < 1) return `${(seconds * 1e3).toFixed(3)} ms`;
  if (seconds < 3600) return `${seconds.toFixed(3)} s`;
  const [minutes, rest] = [(seconds / 60) % 60, seconds % 60].map((part) =>
    String(Math.floor(part)).padStart(2, '0'),
  );
  return `${Math.floor(seconds / 3600)}:${minutes}:${rest}`;
}
