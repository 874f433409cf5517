import type { StateStore } from '../state-store';
import { Clock, rateOf } from '../time/clock';
import type { Alarm, Scheduler } from '../time/scheduler';
import type { Level, PinFunction } from './pin';

/** A clock on a pin. */
export class SquareWave {
  private readonly halves: Clock;
  private readonly edge: Alarm;

  constructor(
    private readonly output: PinFunction,
    private readonly restingLevel: Level,
    private readonly scheduler: Scheduler,
    store: StateStore,
  ) {
    this.halves = new Clock(`${output.name} wave`, store);
    this.edge = scheduler.alarm(`${output.name} edge`, () => this.update());
    output.drive(
      () => this.level,
      () => this.plan(),
    );
  }

  /** 0 rests the output. */
  setFrequency(hz: number, ticksPerSecond: number): void {
    this.halves.setRate(this.scheduler.now, hz === 0 ? undefined : rateOf(2 * hz, ticksPerSecond));
    this.update();
  }

  private get level(): Level {
    return this.halves.running ? ((this.halves.countAt(this.scheduler.now) % 2) as Level) : this.restingLevel;
  }

  private update(): void {
    this.plan();
    this.output.outputChanged();
  }

  private plan(): void {
    this.edge.set(
      this.output.observed ? this.halves.timeOf(this.halves.countAt(this.scheduler.now) + 1) : Infinity,
    );
  }
}
