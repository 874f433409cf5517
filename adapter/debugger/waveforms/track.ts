import type { Machine } from '../../../emulator/machine';
import type { SignalSource } from './signals';

const CAPACITY = 1 << 17;
const FIELDS = 3;

/** One signal's latest changes in a ring, oldest first. It knows all of them from tick `from` to tick `until`. */
export class Track {
  length = 0;
  from: number;
  until: number;
  /** The value at `from`. */
  initial: number;
  overflowed = false;
  /** The time, the clock count and the value of each change. */
  private readonly ring = new Float64Array(CAPACITY * FIELDS);
  private head = 0;

  constructor(
    readonly signal: SignalSource,
    machine: Machine,
  ) {
    this.from = this.until = machine.chip.scheduler.now;
    this.initial = signal.read?.(machine) ?? 0;
  }

  timeAt(index: number): number {
    return this.ring[this.slot(index)];
  }

  /** The first CPU clock at or after the change. */
  cyclesAt(index: number): number {
    return this.ring[this.slot(index) + 1];
  }

  /** Index -1 stands for the time before the first change. */
  valueAt(index: number): number {
    return index < 0 ? this.initial : this.ring[this.slot(index) + 2];
  }

  /** How many changes lie at or before a time. */
  countUpTo(ticks: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.timeAt(middle) <= ticks) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** What a replay reports again changes nothing. Of changes at one time, the last counts. */
  add(ticks: number, value: number, machine: Machine): void {
    if (ticks < this.until) return;
    this.until = ticks;
    if (this.length > 0 && this.timeAt(this.length - 1) === ticks) this.length--;
    if (this.signal.kind !== 'bytes' && value === this.valueAt(this.length - 1)) return;
    if (this.length === CAPACITY) this.dropOldest();
    const slot = this.slot(this.length++);
    this.ring[slot] = ticks;
    this.ring[slot + 1] = machine.chip.clocks.cpuClock.countReaching(ticks);
    this.ring[slot + 2] = value;
  }

  dropAfter(ticks: number): void {
    this.length = this.countUpTo(ticks);
    this.until = ticks;
  }

  private dropOldest(): void {
    this.from = this.timeAt(0);
    this.initial = this.valueAt(0);
    this.head = (this.head + 1) % CAPACITY;
    this.length--;
    this.overflowed = true;
  }

  private slot(index: number): number {
    return ((this.head + index) & (CAPACITY - 1)) * FIELDS;
  }
}
