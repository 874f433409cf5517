/** To four digits, such as "1.000 kHz". */
export function formatHz(hz: number): string {
  const rounded = Number(hz.toPrecision(4));
  const [scale, unit] = rounded >= 1e6 ? [1e6, 'MHz'] : rounded >= 1e3 ? [1e3, 'kHz'] : [1, 'Hz'];
  return `${(rounded / scale).toPrecision(4)} ${unit}`;
}
