import { BUDGET } from '../cpu/registers';
import { Signal } from '../signal';
import type { StateStore } from '../state-store';

/** Keeps the budget a small integer, and lets compiled code be swapped for better between slices. */
const LONGEST_SLICE = 1 << 20;

/** Counts CPU clocks. An engine runs a slice by counting the budget down to zero or just past it. */
export class CycleCounter {
  /** A slice of the CPU's or another bus master's work is about to begin, or a wait. */
  readonly turning = new Signal<'work' | 'wait'>();
  private readonly state: { sliceEnd: number };

  constructor(
    private readonly s: Int32Array,
    store: StateStore,
  ) {
    this.state = store.track('cycles', { sliceEnd: 0 });
  }

  get cycles(): number {
    return this.state.sliceEnd - this.s[BUDGET];
  }

  /** Only between slices. */
  skipTo(cycles: number): void {
    this.turning.emit('wait');
    this.state.sliceEnd = cycles;
  }

  beginSlice(untilCycle: number): void {
    this.turning.emit('work');
    const length = Math.min(untilCycle - this.state.sliceEnd, LONGEST_SLICE);
    this.s[BUDGET] = length;
    this.state.sliceEnd += length;
  }

  /** During a slice, makes the present instruction its last. */
  endSlice(): void {
    this.state.sliceEnd -= this.s[BUDGET];
    this.s[BUDGET] = 0;
  }
}
