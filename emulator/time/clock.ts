import type { StateStore } from '../state-store';

/** `edges` edges take exactly `ticks` ticks. */
export interface Rate {
  readonly ticks: number;
  readonly edges: number;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

const STOPPED: Rate = { ticks: 1, edges: 0 };

/** `hz` may have a binary fraction, as a divided clock does; the arithmetic stays exact. */
export function rateOf(hz: number, ticksPerSecond: number): Rate {
  const common = greatestCommonDivisor(ticksPerSecond, hz);
  return { ticks: ticksPerSecond / common, edges: hz / common };
}

/**
 * Counts the edges of a signal whose rate can change. Edges lie on a grid that begins at time 0, so
 * two clocks never drift apart, and products are split so that they stay exact in a double.
 */
export class Clock {
  private readonly state: { ticks: number; edges: number; offset: number; since: number };

  constructor(name: string, store: StateStore) {
    this.state = store.track(name, { ticks: 1, edges: 0, offset: 0, since: 0 });
  }

  get running(): boolean {
    return this.state.edges !== 0;
  }

  /** `undefined` stops the clock, which keeps its count. Returns whether the rate is a new one. */
  setRate(now: number, rate: Rate | undefined): boolean {
    const { state } = this;
    const { ticks, edges } = rate ?? STOPPED;
    if (ticks === state.ticks && edges === state.edges) return false;
    const count = this.countAt(now);
    state.ticks = ticks;
    state.edges = edges;
    state.since = now;
    state.offset += count - this.countAt(now);
    return true;
  }

  /** The edges so far, one at `time` included. Valid from the last change of rate on. */
  countAt(time: number): number {
    const { ticks, edges, offset } = this.state;
    const whole = Math.floor(time / ticks);
    if (edges === 1) return offset + whole;
    return offset + whole * edges + Math.floor(((time - whole * ticks) * edges) / ticks);
  }

  /** When the count reaches `count` at the present rate; `Infinity` if the clock is stopped. */
  timeOf(count: number): number {
    const { ticks, edges, offset, since } = this.state;
    const edge = count - offset;
    if (edges === 1) return Math.max(since, edge * ticks);
    if (edges === 0 || count === Infinity) return Infinity;
    const whole = Math.floor(edge / edges);
    return Math.max(since, whole * ticks + Math.ceil(((edge - whole * edges) * ticks) / edges));
  }

  /** The count of the first edge at or after `time`. */
  countReaching(time: number): number {
    return time === Infinity ? Infinity : this.countAt(time - 1) + 1;
  }
}
