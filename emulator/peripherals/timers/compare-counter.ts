import type { StateStore } from '../../state-store';

const NEVER = -1;

type Position = {
  count: number;
  /** The values being compared, as opposed to the buffers. */
  a: number;
  b: number;
  /** The output's flip-flop: set by comparison A, cleared with the counter. */
  active: boolean;
  /** The input pulse that set it, if the pin is to follow half a clock late. */
  latePulse: number;
};

/**
 * The arithmetic of a 16-bit timer, in input pulses. It keeps where it was at the last `settle`, and
 * works out any later position in constant time: one odd period, then equal ones.
 */
export class CompareCounter {
  /** As of input pulse `since`. Settle before changing any of it. */
  readonly state: Position & {
    since: number;
    running: boolean;
    fine: boolean;
    buffered: boolean;
    bufferA: number;
    bufferB: number;
  };
  private readonly position: Position = { count: 0, a: 0, b: 0, active: false, latePulse: NEVER };

  constructor(name: string, store: StateStore) {
    this.state = store.track(name, {
      ...this.position,
      since: 0,
      running: false,
      fine: false,
      buffered: false,
      bufferA: 0,
      bufferB: 0,
    });
  }

  /** The result is valid until the next call of any method. */
  at(pulse: number): Readonly<Position> {
    const { state, position } = this;
    const steps = state.running ? pulse - state.since : 0;
    const toB = stepsToB(state);
    let sinceA: number;
    if (steps < toB) {
      position.count = (state.count + steps) & 0xffff;
      position.a = state.a;
      position.b = state.b;
      if (state.active) {
        position.active = true;
        position.latePulse = state.latePulse;
        return position;
      }
      sinceA = steps - this.stepsToA(state);
    } else {
      position.a = this.nextA;
      position.b = this.nextB;
      position.count = (steps - toB) % (position.b + 1);
      sinceA = position.count - this.matchOf(position.a) - 1;
    }
    position.active = sinceA >= 0;
    position.latePulse = position.active && this.isLate(position.a) ? pulse - sinceA : NEVER;
    return position;
  }

  settle(pulse: number): void {
    const { state } = this;
    const { count, a, b, active, latePulse } = this.at(pulse);
    state.count = count;
    state.a = a;
    state.b = b;
    state.active = active;
    state.latePulse = latePulse;
    state.since = pulse;
  }

  /** What PRESET does. */
  clear(): void {
    const { state } = this;
    state.count = 0;
    state.a = this.nextA;
    state.b = this.nextB;
    state.active = false;
    this.endDelay();
  }

  /** Lets the pin follow the flip-flop now. */
  endDelay(): void {
    this.state.latePulse = NEVER;
  }

  /** The pulse of the next comparison A after `pulse`, if the counter runs; `Infinity` if there is none. */
  nextMatchA(pulse: number): number {
    const position = this.at(pulse);
    const toA = this.stepsToA(position);
    const toB = stepsToB(position);
    if (toA <= toB) return pulse + toA;
    const match = this.matchOf(this.nextA);
    return match <= this.nextB ? pulse + toB + match + 1 : Infinity;
  }

  nextMatchB(pulse: number): number {
    return pulse + stepsToB(this.at(pulse));
  }

  /** When the output next changes, if the counter runs. It ends in .5 for an edge between two pulses. */
  nextEdge(pulse: number): number {
    const position = this.at(pulse);
    const toB = stepsToB(position);
    if (position.active) return pulse + toB;
    const toA = this.stepsToA(position);
    if (toA < toB) return pulse + toA + (this.isLate(position.a) ? 0.5 : 0);
    const match = this.matchOf(this.nextA);
    return match < this.nextB ? pulse + toB + match + (this.isLate(this.nextA) ? 1.5 : 1) : Infinity;
  }

  /** The count that a value of CRA is compared with. */
  matchOf(a: number): number {
    return this.state.fine ? a >> 1 : a;
  }

  private get nextA(): number {
    return this.state.buffered ? this.state.bufferA : this.state.a;
  }

  private get nextB(): number {
    return this.state.buffered ? this.state.bufferB : this.state.b;
  }

  private isLate(a: number): boolean {
    return this.state.fine && (a & 1) === 1;
  }

  /** Fine mode compares only the counter's low 15 bits. */
  private stepsToA({ count, a }: Position): number {
    return ((this.matchOf(a) - count) & (this.state.fine ? 0x7fff : 0xffff)) + 1;
  }
}

/** A counter that is already past B wraps through 0xffff. */
function stepsToB({ count, b }: Position): number {
  return ((b - count) & 0xffff) + 1;
}
