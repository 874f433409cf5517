// Bit-level operations that JavaScript lacks.

export function reverseBytes(value: number): number {
  return (value << 24) | ((value & 0xff00) << 8) | ((value >> 8) & 0xff00) | (value >>> 24);
}

export function mirrorBytes(value: number): number {
  const nibbles = ((value & 0x0f0f0f0f) << 4) | ((value >>> 4) & 0x0f0f0f0f);
  const pairs = ((nibbles & 0x33333333) << 2) | ((nibbles >>> 2) & 0x33333333);
  return ((pairs & 0x55555555) << 1) | ((pairs >>> 1) & 0x55555555);
}

/** Bits 63 to 32 of a product. */
export function productHigh(a: number, b: number, signed: boolean): number {
  const low = (a & 0xffff) * (b & 0xffff);
  const cross = (a >>> 16) * (b & 0xffff) + (low >>> 16);
  const otherCross = (a & 0xffff) * (b >>> 16) + (cross & 0xffff);
  const high = ((a >>> 16) * (b >>> 16) + (cross >>> 16) + (otherCross >>> 16)) | 0;
  return signed ? (high - ((a >> 31) & b) - ((b >> 31) & a)) | 0 : high;
}
