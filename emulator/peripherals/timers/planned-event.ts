import type { Alarm, Scheduler } from '../../time/scheduler';

/** Something that a timer does again and again, with an alarm for the next time that matters. */
export class PlannedEvent {
  private readonly alarm: Alarm;

  /** `nextTime` is `Infinity` while the event is unwanted or will never come. */
  constructor(
    private readonly scheduler: Scheduler,
    name: string,
    private readonly nextTime: () => number,
    happen: () => void,
  ) {
    this.alarm = scheduler.alarm(name, () => {
      happen();
      this.plan();
    });
  }

  plan(): void {
    // An alarm that is due waits for its turn among those of the same tick, and must not be lost.
    if (this.alarm.due > this.scheduler.now) this.alarm.set(this.nextTime());
  }
}
