// Offsets into GNU33's data areas, each of which a register points at.
import { hex } from '../../../emulator/isa/hex';
import type { Expression } from '../expression';
import { fitsUnsigned } from '../prefixes';
import { SourceError, type Span } from '../problems';

type AreaOperator = (operand: Expression, span: Span) => Expression;

function areaField(operator: string, base: string, reach: number, shift: number): [string, AreaOperator] {
  const apply = (address: number, start: number, span: Span): number => {
    if (fitsUnsigned(address - start, reach)) return ((address - start) >> shift) & 0x1fff;
    const area = `${hex(start >>> 0)} to ${hex((start >>> 0) + 2 ** reach - 1)}`;
    throw new SourceError(span, `${hex(address >>> 0)} is outside the data area of ${base}, ${area}.`);
  };
  return [
    operator,
    (left, span) => ({
      kind: 'binary',
      span,
      operator,
      apply,
      left,
      right: { kind: 'symbol', span, name: base },
    }),
  ];
}

export const AREA_OPERATORS: ReadonlyMap<string, AreaOperator> = new Map([
  areaField('goff_lo', '__gdp', 13, 0),
  ...Object.entries({ d: '__dp', s: '__sdp', t: '__tdp', z: '__zdp' }).flatMap(([area, base]) => [
    areaField(`${area}off_hi`, base, 26, 13),
    areaField(`${area}off_lo`, base, 26, 0),
  ]),
]);
