import type { MemoryRange } from '../../../adapter/protocol';
import { ADDRESS_LIMIT } from '../../../toolchain/program';

export type GroupSize = 1 | 2 | 4;

/** The bytes from one end to the other, both included. Typing goes to the cursor. */
export interface Selection {
  readonly anchor: number;
  readonly cursor: number;
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(value, highest));
}

export function alignDown(address: number, size: number): number {
  return address - (address % size);
}

export function digits(value: number, count: number): string {
  return value.toString(16).padStart(count, '0');
}

export function selectionOf({ address, length }: MemoryRange): Selection {
  return { anchor: address + length - 1, cursor: address };
}

export function rangeOf({ anchor, cursor }: Selection): MemoryRange {
  return { address: Math.min(anchor, cursor), length: Math.abs(anchor - cursor) + 1 };
}

/** Whole cells of `size` bytes, from the one that holds `from` to the one that holds `to`. */
export function cellsBetween(from: number, to: number, size: number): Selection {
  const [anchor, cursor] = [from, to].map((at) => alignDown(clamp(at, 0, ADDRESS_LIMIT - 1), size));
  return cursor > anchor ? { anchor, cursor: cursor + size - 1 } : { anchor: anchor + size - 1, cursor };
}
