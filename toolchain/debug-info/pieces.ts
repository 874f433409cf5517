// The places of a variable that every debug format describes alike.
import type { Piece } from './model';

export const GENERAL_REGISTERS = 16;

export function gone(size: number): Piece[] {
  return [{ kind: 'gone', size }];
}

/** A wide value lies in consecutive registers, of which compilers name only the first. */
export function inRegisters(first: number, size: number): Piece[] {
  const length = Math.ceil(size / 4);
  if (first < 0 || first + length > GENERAL_REGISTERS) return gone(size);
  return Array.from({ length }, (_, word) => ({
    kind: 'register',
    number: first + word,
    size: Math.min(4, size - 4 * word),
  }));
}
