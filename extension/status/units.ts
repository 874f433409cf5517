// prettier-ignore
const FREQUENCY_UNITS = [['MHz', 1e6], ['kHz', 1e3]] as const;

export function formatFrequency(hz: number): string {
  const [unit, size] = FREQUENCY_UNITS.find(([, least]) => hz >= least) ?? ['Hz', 1];
  return `${Number((hz / size).toPrecision(5))} ${unit}`;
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

export function formatMultiple(multiple: number): string {
  return `${multiple >= 100 ? Math.round(multiple) : Number(multiple.toPrecision(2))}×`;
}
