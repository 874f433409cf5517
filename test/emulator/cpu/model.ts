// The arithmetic of the S1C33000 Core CPU Manual in unbounded integers, with no 32-bit tricks.
import { C, N, V, Z } from '../rig';

export const wrap = (value: bigint) => Number(BigInt.asUintN(32, value));
export const signed = (value: number | bigint, bits = 32) => BigInt.asIntN(bits, BigInt(value));

export interface Outcome {
  result: number;
  psr: number;
}

export function logical(value: bigint, psr: number): Outcome {
  const result = wrap(value);
  return { result, psr: (psr & ~(N | Z)) | (result >= 2 ** 31 ? N : 0) | (result === 0 ? Z : 0) };
}

function sum(a: number, sign: bigint, b: number, carry: number, psr: number): Outcome {
  const asUnsigned = BigInt(a) + sign * (BigInt(b) + BigInt(carry));
  const asSigned = signed(a) + sign * (signed(b) + BigInt(carry));
  const flags = (asUnsigned === BigInt(wrap(asUnsigned)) ? 0 : C) | (asSigned === signed(asSigned) ? 0 : V);
  return logical(asUnsigned, (psr & ~(C | V)) | flags);
}

export const ALU: Record<string, (a: number, b: number, psr: number) => Outcome> = {
  add: (a, b, psr) => sum(a, 1n, b, 0, psr),
  adc: (a, b, psr) => sum(a, 1n, b, psr & C ? 1 : 0, psr),
  sub: (a, b, psr) => sum(a, -1n, b, 0, psr),
  sbc: (a, b, psr) => sum(a, -1n, b, psr & C ? 1 : 0, psr),
  cmp: (a, b, psr) => ({ ...sum(a, -1n, b, 0, psr), result: a }),
  and: (a, b, psr) => logical(BigInt(a) & BigInt(b), psr),
  or: (a, b, psr) => logical(BigInt(a) | BigInt(b), psr),
  xor: (a, b, psr) => logical(BigInt(a) ^ BigInt(b), psr),
  not: (_, b, psr) => logical(~BigInt(b), psr),
  'ld.w': (_, b, psr) => ({ result: b, psr }),
};
