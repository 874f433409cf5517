// A floating-point value is held as its IEEE 754 bits.
import type { FloatType } from '../../../toolchain/debug-info/types';

export const FLOAT: FloatType = { kind: 'float', name: 'float', size: 4 };
export const DOUBLE: FloatType = { kind: 'float', name: 'double', size: 8 };

const scratch = new DataView(new ArrayBuffer(8));

export function floatFrom(bits: bigint, { size }: FloatType): number {
  scratch.setBigUint64(0, bits, true);
  return size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

export function floatBits(number: number, { size }: FloatType): bigint {
  if (size === 4) scratch.setFloat32(0, number, true);
  else scratch.setFloat64(0, number, true);
  return BigInt.asUintN(8 * size, scratch.getBigUint64(0, true));
}

/** With the fewest digits that read back as the same value. */
export function formatFloat(bits: bigint, type: FloatType): string {
  const number = floatFrom(bits, type);
  if (Object.is(number, -0)) return '-0.0';
  for (let digits = 1; type.size === 4 && digits <= 9; digits++) {
    const rounded = Number(number.toPrecision(digits));
    if (Math.fround(rounded) === number) return String(rounded);
  }
  return String(number);
}
