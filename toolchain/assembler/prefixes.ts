// The shortest run of `ext` words that gives an instruction its operand.
import { encode } from '../../emulator/isa/form';
import { INSTRUCTIONS } from '../../emulator/isa/instructions';

const FORMS = new Map(INSTRUCTIONS.map((form) => [form.syntax, form]));

/** Makes the instruction, given its field. Excess bits are dropped. */
type WithField = (field: number) => number;

/** Encodes the form with the given syntax, such as `add %rd,imm6`. */
export function word(syntax: string, ...fields: number[]): number {
  return encode(FORMS.get(syntax)!, fields);
}

export function ext(bits: number): number {
  return word('ext imm13', bits);
}

export function fitsSigned(value: number, bits: number): boolean {
  return value === (value << (32 - bits)) >> (32 - bits);
}

export function fitsUnsigned(value: number, bits: number): boolean {
  return value >>> bits === 0;
}

export function fullImmediate(value: number, last: WithField): number[] {
  return [ext(value >> 19), ext(value >> 6), last(value)];
}

function immediate(fits: typeof fitsSigned, value: number, last: WithField): number[] {
  if (fits(value, 6)) return [last(value)];
  return fullImmediate(value, last).slice(fits(value, 19) ? 1 : 0);
}

export function signedImmediate(value: number, last: WithField): number[] {
  return immediate(fitsSigned, value, last);
}

export function unsignedImmediate(value: number, last: WithField): number[] {
  return immediate(fitsUnsigned, value, last);
}

/** Whether prefixes alone can carry the value, as a `[%rb]` offset or a third ALU operand. */
export function fitsDisplacement(value: number): boolean {
  return fitsUnsigned(value, 26);
}

/** Always at least one `ext`. */
export function displaced(value: number, last: number): number[] {
  return fitsUnsigned(value, 13) ? [ext(value), last] : [ext(value >> 13), ext(value), last];
}

/** No prefix for an offset of 0. */
export function offsetBy(value: number, last: number): number[] {
  return value === 0 ? [last] : displaced(value, last);
}

export function stackOffset(bytes: number, size: number, last: WithField): number[] {
  return bytes >>> 0 < 64 * size ? [last(bytes / size)] : unsignedImmediate(bytes, last);
}

export function branchDistance(bytes: number, last: WithField, long: boolean): number[] {
  if (!long && fitsSigned(bytes, 9)) return [last(bytes >> 1)];
  const words = [ext((bytes >> 22) << 3), ext(bytes >> 9), last(bytes >> 1)];
  return words.slice(!long && fitsSigned(bytes, 22) ? 1 : 0);
}
