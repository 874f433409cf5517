import type { StateStore } from '../state-store';

/** Above the longest stimulus. Only a damaged saved state makes alarms ring on without time passing. */
const MOST_RINGS_AT_ONCE = 500_000;

/** Something that happens at a time. It is made once and armed as often as needed. */
export class Alarm {
  due = Infinity;
  /** The next one to ring after it, while it is armed. */
  later: Alarm | undefined = undefined;

  constructor(
    readonly name: string,
    readonly order: number,
    readonly ring: () => void,
    private readonly scheduler: Scheduler,
  ) {}

  /** Replaces any earlier setting. `Infinity` disarms it. */
  set(time: number): void {
    if (time !== this.due) this.scheduler.move(this, time);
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
  /** Heads the list of armed alarms, which are few. */
  private first: Alarm | undefined = undefined;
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
        for (const alarm of this.alarms) alarm.set(due[alarm.name] ?? Infinity);
      },
    );
  }

  alarm(name: string, ring: () => void): Alarm {
    const alarm = new Alarm(name, this.alarms.length, ring, this);
    this.alarms.push(alarm);
    return alarm;
  }

  advanceTo(time: number): void {
    let rings = 0;
    while (this.nextDue <= time) {
      const alarm = this.first!;
      if (alarm.due > this.now) {
        this.now = alarm.due;
        rings = 0;
      } else if (++rings > MOST_RINGS_AT_ONCE) throw new Error(`time stands still at "${alarm.name}"`);
      alarm.cancel();
      alarm.ring();
    }
    if (time > this.now) this.now = time;
  }

  /** For `Alarm` alone. */
  move(alarm: Alarm, due: number): void {
    if (alarm.due !== Infinity) this.link(this.before(alarm), alarm.later);
    alarm.due = due;
    if (due !== Infinity) {
      const previous = this.before(alarm);
      alarm.later = previous ? previous.later : this.first;
      this.link(previous, alarm);
    }
    const earlier = due < this.nextDue;
    this.nextDue = this.first ? this.first.due : Infinity;
    if (earlier) this.onEarlierAlarm();
  }

  /** The last armed alarm that rings before this one. */
  private before({ due, order }: Alarm): Alarm | undefined {
    let previous: Alarm | undefined;
    for (let at = this.first; at && (at.due < due || (at.due === due && at.order < order)); at = at.later)
      previous = at;
    return previous;
  }

  private link(previous: Alarm | undefined, next: Alarm | undefined): void {
    if (previous) previous.later = next;
    else this.first = next;
  }
}
