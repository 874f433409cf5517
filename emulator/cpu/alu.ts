// The operations that set flags, or work on ALR and AHR. `s` is the CPU's state.
import { productHigh } from '../isa/arithmetic';
import { AHR, ALR, FLAG_C, FLAG_DS, FLAG_MO, FLAG_N, FLAG_V, FLAG_Z, PSR } from './registers';

const ARITHMETIC_FLAGS = FLAG_C | FLAG_V | FLAG_Z | FLAG_N;

type Condition = (flags: { n: boolean; z: boolean; v: boolean; c: boolean }) => boolean;

function truthTable(condition: Condition): number {
  let table = 0;
  for (let psr = 0; psr <= ARITHMETIC_FLAGS; psr++) {
    const [n, z, v, c] = [FLAG_N, FLAG_Z, FLAG_V, FLAG_C].map((flag) => (psr & flag) !== 0);
    if (condition({ n, z, v, c })) table |= 1 << psr;
  }
  return table;
}

const CONDITIONS: Condition[] = [
  ({ n, z, v }) => !z && n === v, // jrgt
  ({ n, v }) => n === v, // jrge
  ({ n, v }) => n !== v, // jrlt
  ({ n, z, v }) => z || n !== v, // jrle
  ({ z, c }) => !z && !c, // jrugt
  ({ c }) => !c, // jruge
  ({ c }) => c, // jrult
  ({ z, c }) => z || c, // jrule
  ({ z }) => z, // jreq
  ({ z }) => !z, // jrne
];

/** By bits 12 to 9 of a conditional branch: bit n says whether it is taken when PSR[3:0] is n. */
export const BRANCH_TRUTH = Uint16Array.from([0, 0, 0, 0, ...CONDITIONS.map(truthTable)]);

export function add(s: Int32Array, a: number, b: number, carry: number): number {
  const result = (a + b + carry) | 0;
  const carried = ((a & b) | ((a | b) & ~result)) >>> 31;
  const overflowed = ((a ^ result) & (b ^ result)) >>> 31;
  s[PSR] =
    (s[PSR] & ~ARITHMETIC_FLAGS) |
    (carried << 3) |
    (overflowed << 2) |
    (+(result === 0) << 1) |
    (result >>> 31);
  return result;
}

export function subtract(s: Int32Array, a: number, b: number, borrow: number): number {
  const result = (a - b - borrow) | 0;
  const borrowed = ((~a & b) | ((~a | b) & result)) >>> 31;
  const overflowed = ((a ^ b) & (a ^ result)) >>> 31;
  s[PSR] =
    (s[PSR] & ~ARITHMETIC_FLAGS) |
    (borrowed << 3) |
    (overflowed << 2) |
    (+(result === 0) << 1) |
    (result >>> 31);
  return result;
}

/** Logic, shifts and rotations keep C and V. */
export function logic(s: Int32Array, result: number): number {
  s[PSR] = (s[PSR] & ~(FLAG_Z | FLAG_N)) | (+(result === 0) << 1) | (result >>> 31);
  return result;
}

export function scanZeros(s: Int32Array, value: number): number {
  const count = Math.min(8, Math.clz32(value));
  s[PSR] = (s[PSR] & ~ARITHMETIC_FLAGS) | (count === 8 ? FLAG_C : 0) | (count === 0 ? FLAG_Z : 0);
  return count;
}

export function multiplyWords(s: Int32Array, a: number, b: number, signed: boolean): void {
  s[ALR] = Math.imul(a, b);
  s[AHR] = productHigh(a, b, signed);
}

export function accumulate(s: Int32Array, product: number): void {
  const low = (s[ALR] + product) | 0;
  const high = (s[AHR] + (product >> 31) + +(low >>> 0 < product >>> 0)) | 0;
  if (((s[AHR] ^ high) & (product ^ high)) < 0) s[PSR] |= FLAG_MO;
  s[ALR] = low;
  s[AHR] = high;
}

export function beginDivision(s: Int32Array, divisor: number, signed: boolean): void {
  s[AHR] = signed ? s[ALR] >> 31 : 0;
  s[PSR] = (s[PSR] & ~(FLAG_DS | FLAG_N)) | (s[AHR] & FLAG_DS) | (signed ? divisor >>> 31 : 0);
}

/** 1 if DS and N, the signs of dividend and divisor, differ. */
function signsDiffer(s: Int32Array): number {
  return ((s[PSR] >> 6) ^ s[PSR]) & 1;
}

export function divideStep(s: Int32Array, divisor: number): void {
  const partial = (s[AHR] << 1) | (s[ALR] >>> 31);
  const differ = signsDiffer(s);
  const trial = differ ? (partial + divisor) | 0 : (partial - divisor) | 0;
  const carry = differ ? trial >>> 0 < partial >>> 0 : partial >>> 0 < divisor >>> 0;
  // Bit 32 of the 33-bit result is DS ^ N ^ carry, and the step succeeds when that equals DS.
  const fits = +carry === (s[PSR] & FLAG_N);
  s[AHR] = fits ? trial : partial;
  s[ALR] = (s[ALR] << 1) | +fits;
}

export function correctRemainder(s: Int32Array, divisor: number): void {
  const rest = s[PSR] & FLAG_N ? s[AHR] - divisor : s[AHR] + divisor;
  if (s[PSR] & FLAG_DS && (rest | 0) === 0) {
    s[AHR] = 0;
    s[ALR]++;
  }
}

export function correctQuotient(s: Int32Array): void {
  if (signsDiffer(s)) s[ALR] = -s[ALR];
}
