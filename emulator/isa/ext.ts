// What `ext` prefixes make of an operand. A run of them is summarised by its `count` (0, 1 or 2) and
// its `prefix`: the 13 bits of a single one, or the 26 bits of the first and the last.
import type { Form } from './form';

/** The prefix after one more `ext`. Of three or more, those in the middle are dropped. */
export function appendExt(count: number, prefix: number, word: number): number {
  const bits = word & 0x1fff;
  if (count === 0) return bits;
  return (count === 1 ? prefix << 13 : prefix & ~0x1fff) | bits;
}

export function unsignedImmediate(prefix: number, field: number): number {
  return (prefix << 6) | field;
}

export function signedImmediate(count: number, prefix: number, field: number): number {
  const unused = 26 - 13 * count;
  return (((prefix << 6) | field) << unused) >> unused;
}

export function stackOffset(count: number, prefix: number, field: number, size: number): number {
  return count === 0 ? field * size : ((prefix << 6) | field) & -size;
}

export function branchOffset(count: number, prefix: number, field: number): number {
  if (count === 0) return (field << 24) >> 23;
  const low = ((prefix & 0x1fff) << 9) | (field << 1);
  return count === 1 ? (low << 10) >> 10 : ((prefix >> 16) << 22) | low;
}

/**
 * The constant, byte offset or branch displacement that an instruction works with after the given
 * `ext` words, as a signed 32-bit number; undefined if it has none that a prefix could widen.
 */
export function effectiveOperand(form: Form, word: number, extWords: readonly number[]): number | undefined {
  if (form.ext === 'none') return undefined;
  const count = Math.min(extWords.length, 2);
  let prefix = 0;
  for (let index = 0; index < extWords.length; index++) prefix = appendExt(index, prefix, extWords[index]);
  const field = form.ext === 'branch' ? word & 0xff : (word >> 4) & 0x3f;
  switch (form.ext) {
    case 'unsigned':
      return unsignedImmediate(prefix, field);
    case 'signed':
      return signedImmediate(count, prefix, field);
    case 'register':
      return count === 0 ? undefined : prefix;
    case 'memory':
      return prefix;
    case 'stack':
      return stackOffset(count, prefix, field, form.size);
    case 'branch':
      return branchOffset(count, prefix, field);
  }
}
