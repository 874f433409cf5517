import type { StateStore } from '../state-store';

/** Something that happens at a time. It is made once and armed as often as needed. */
export class Alarm {
  due = Infinity;

  constructor(
    readonly name: string,
    readonly ring: () => void,
    private readonly changed: () => void,
  ) {}

  /** Replaces any earlier setting. `Infinity` disarms it. */
  set(time: number): void {
    if (time === this.due) return;
    this.due = time;
    this.changed();
  }

  cancel(): void {
    this.set(Infinity);
  }
}

/** The one timeline, in whole ticks. Alarms due together ring in the order in which they were made. */
export class Scheduler {
  /** Inside an alarm, the exact time at which it was due. */
  now = 0;
  nextDue = Infinity;
  /** Lets the CPU cut short a slice that was planned up to a later time. */
  onEarlierAlarm: () => void = () => {};
  private next: Alarm | undefined;
  private readonly alarms: Alarm[] = [];

  constructor(store: StateStore) {
    store.add(
      'scheduler',
      () => ({
        now: this.now,
        due: Object.fromEntries(
          this.alarms.filter(({ due }) => due !== Infinity).map(({ name, due }) => [name, due]),
        ),
      }),
      ({ now, due }) => {
        this.now = now;
        for (const alarm of this.alarms) alarm.due = due[alarm.name] ?? Infinity;
        this.findNext();
      },
    );
  }

  alarm(name: string, ring: () => void): Alarm {
    const alarm: Alarm = new Alarm(name, ring, () => {
      if (alarm.due > this.nextDue && alarm !== this.next) return;
      const earlier = alarm.due < this.nextDue;
      this.findNext();
      if (earlier) this.onEarlierAlarm();
    });
    this.alarms.push(alarm);
    return alarm;
  }

  advanceTo(time: number): void {
    while (this.nextDue <= time) {
      const alarm = this.next!;
      this.now = Math.max(this.now, alarm.due);
      alarm.cancel();
      alarm.ring();
    }
    if (time > this.now) this.now = time;
  }

  private findNext(): void {
    let next: Alarm | undefined;
    let due = Infinity;
    for (const alarm of this.alarms) {
      if (alarm.due < due) {
        next = alarm;
        due = alarm.due;
      }
    }
    this.next = next;
    this.nextDue = due;
  }
}
