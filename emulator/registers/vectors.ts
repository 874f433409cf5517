// The trap table: the CPU's own vectors, and the interrupt controller's 39 factors.

export const Vector = { reset: 0, zeroDivision: 4, addressError: 6, nmi: 7, software: 12 } as const;
export const VECTOR_COUNT = 72;

export interface FactorInfo {
  readonly vector: number;
  /** Names its fields: `F` + id is the flag, `E` the enable, `R` the IDMA request, `DE` the IDMA enable. */
  readonly id: string;
  /** The field that holds its level. */
  readonly priority: string;
  readonly title: string;
  readonly idmaChannel?: number;
}

function series(count: number, make: (n: number) => FactorInfo[]): FactorInfo[] {
  return Array.from({ length: count }, (_, n) => make(n)).flat();
}

function factor(
  vector: number,
  id: string,
  priority: string,
  title: string,
  idmaChannel?: number,
): FactorInfo {
  return { vector, id, priority, title, idmaChannel };
}

/** In vector order, which is also the order of precedence among equal levels. */
// prettier-ignore
export const FACTORS: readonly FactorInfo[] = [
  ...series(4, (n) => [factor(16 + n, `P${n}`, `PP${n}L`, `port input ${n}`, 1 + n)]),
  ...series(2, (n) => [factor(20 + n, `K${n}`, `PK${n}L`, `key input ${n}`)]),
  ...series(4, (n) => [factor(22 + n, `HDM${n}`, `PHSD${n}L`, `HSDMA channel ${n} end`, n < 2 ? 5 + n : undefined)]),
  factor(26, 'IDMA', 'PDM', 'IDMA end'),
  ...series(6, (n) => [
    factor(30 + 4 * n, `16TU${n}`, `P16T${n}`, `16-bit timer ${n} comparison B`, 7 + 2 * n),
    factor(31 + 4 * n, `16TC${n}`, `P16T${n}`, `16-bit timer ${n} comparison A`, 8 + 2 * n),
  ]),
  ...series(4, (n) => [factor(52 + n, `8TU${n}`, 'P8TM', `8-bit timer ${n} underflow`, 19 + n)]),
  ...series(2, (n) => [
    factor(56 + 4 * n, `SERR${n}`, `PSIO${n}`, `serial channel ${n} receive error`),
    factor(57 + 4 * n, `SRX${n}`, `PSIO${n}`, `serial channel ${n} receive buffer full`, 23 + 2 * n),
    factor(58 + 4 * n, `STX${n}`, `PSIO${n}`, `serial channel ${n} transmit buffer empty`, 24 + 2 * n),
  ]),
  factor(64, 'ADE', 'PAD', 'A/D conversion end', 27),
  factor(65, 'CTM', 'PCTM', 'clock timer'),
  ...series(4, (n) => [factor(68 + n, `P${4 + n}`, `PP${4 + n}L`, `port input ${4 + n}`, 28 + n)]),
];

const NAMES = new Map<number, string>([
  [Vector.reset, 'reset'],
  [Vector.zeroDivision, 'zero division'],
  [Vector.addressError, 'address error'],
  [Vector.nmi, 'NMI'],
  ...[0, 1, 2, 3].map((n) => [Vector.software + n, `software exception ${n}`] as const),
  ...FACTORS.map(({ vector, title }) => [vector, title] as const),
]);

export function vectorName(vector: number): string {
  return NAMES.get(vector) ?? `vector ${vector}`;
}
