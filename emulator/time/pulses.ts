import type { Signal } from '../signal';

/** A clock as its consumer sees it: a count that only ever rises, computed when asked for. */
export interface Pulses {
  /** Up to and including the scheduler's present time. */
  readonly count: number;
  /** 0 while stopped. */
  readonly hz: number;
  /** When a future count will be reached; `Infinity` while stopped. */
  timeOf(count: number): number;
  /** Earlier answers of `timeOf` no longer hold. The count itself never jumps. */
  readonly changed: Signal;
}
