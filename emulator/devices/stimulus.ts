import type { TimedInput } from '../inputs';
import type { Core } from '../peripherals/core';
import type { Alarm } from '../time/scheduler';

/** Plays inputs at their exact times. Like the board, the list is part of the set-up, not of a snapshot. */
export class Stimulus {
  /** In order of time. */
  inputs: readonly TimedInput[] = [];
  private readonly state: { next: number };
  private readonly alarm: Alarm;

  constructor(
    private readonly core: Pick<Core, 'store' | 'scheduler' | 'clocks'>,
    deliver: (input: TimedInput['input']) => void,
  ) {
    this.state = core.store.track('stimulus', { next: 0 });
    this.alarm = core.scheduler.alarm('stimulus', () => {
      const { input } = this.inputs[this.state.next++];
      this.plan();
      deliver(input);
    });
    core.store.afterRestore(() => this.plan());
  }

  get finished(): boolean {
    return this.state.next >= this.inputs.length;
  }

  /** Inputs with equal times keep their order. */
  play(inputs: readonly TimedInput[]): void {
    this.inputs = inputs.toSorted((a, b) => a.seconds - b.seconds);
    this.state.next = 0;
    this.plan();
  }

  private plan(): void {
    const seconds = this.inputs.at(this.state.next)?.seconds ?? Infinity;
    this.alarm.set(Math.round(seconds * this.core.clocks.ticksPerSecond));
  }
}
