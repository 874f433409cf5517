import { ClockTimerWatch } from '../checks/watch-clock-timer';
import type { Field } from '../registers/io-registers';
import type { Signal } from '../signal';
import type { Alarm } from '../time/scheduler';
import {
  type AlarmTime,
  type ClockTime,
  matchesAlarm,
  selectedBitIsHigh,
  ticksToAlarm,
  ticksToPeriod,
  timeAfter,
} from './clock-time';
import type { Core, Peripheral } from './core';

type Parts = Pick<Core, 'store' | 'scheduler' | 'io' | 'checks' | 'clocks' | 'itc'>;

const OSC1_CYCLES_PER_TICK = 128;
const MIDNIGHT: ClockTime = { divider: 0, second: 0, minute: 0, hour: 0, day: 0 };
// prettier-ignore
const FIELDS = [
  'TCRST', 'TCRUN', 'TCISE', 'TCASE', 'TCIF', 'TCAF', 'TCD', 'TCMD', 'TCHD', 'TCDD', 'TCND_L', 'TCND_H',
  'TCCH', 'TCCD', 'TCCN',
] as const;

/** The real-time clock. Its registers hold the time as of one tick, and reads add the ticks since. */
export class ClockTimer implements Peripheral {
  private readonly fields: Record<(typeof FIELDS)[number], Field>;
  private readonly counters: readonly (readonly [Field, (time: ClockTime) => number])[];
  private readonly source: Signal;
  private readonly nextEvent: Alarm;
  private readonly watch: ClockTimerWatch;
  private readonly state: { storedAt: number; matching: boolean };

  constructor(private readonly core: Parts) {
    const { store, scheduler, io, clocks, itc } = core;
    const fields = (this.fields = io.fields(FIELDS));
    this.state = store.track('clock timer', { storedAt: 0, matching: false });
    this.source = itc.source('CTM');
    this.nextEvent = scheduler.alarm('clock timer', () => this.update(true));
    this.counters = [
      [fields.TCD, ({ divider }) => divider],
      [fields.TCMD, ({ second }) => second],
      [fields.TCHD, ({ minute }) => minute],
      [fields.TCDD, ({ hour }) => hour],
      [fields.TCND_L, ({ day }) => day & 0xff],
      [fields.TCND_H, ({ day }) => day >> 8],
    ];
    for (const [{ register }, part] of this.counters)
      register.computeWith(() => part(timeAfter(this.storedTime, this.elapsed)));

    const flags = fields.TCIF.register;
    const flagBits = fields.TCIF.mask | fields.TCAF.mask;
    flags.computeWith(() => flags.value | this.flagsRaisedIn(this.storedTime, this.elapsed));
    flags.interceptWrite((written) => (written & ~flagBits) | (flags.value & flagBits & ~written));
    fields.TCRUN.register.afterWrite((previous, written) => {
      if (fields.TCRST.in(written) && !fields.TCRUN.in(previous | written)) this.clearCounters();
    });
    for (const register of new Set(Object.values(fields).map((field) => field.register))) {
      register.beforeWrite(() => this.update());
      register.afterWrite(() => this.applySettings());
    }
    this.source.onDemand(() => this.update());
    clocks.osc1.changed.on(() => this.update());
    this.watch = new ClockTimerWatch(core, () => this.tick);
  }

  /** A reset leaves the clock timer alone. */
  reset(): void {
    this.update();
  }

  /** The 256 Hz divider runs freely, so the first tick after a start may come early. */
  private get tick(): number {
    return Math.floor(this.core.clocks.osc1.count / OSC1_CYCLES_PER_TICK);
  }

  private get elapsed(): number {
    return this.fields.TCRUN.isSet ? this.tick - this.state.storedAt : 0;
  }

  private get storedTime(): ClockTime {
    const { TCD, TCMD, TCHD, TCDD, TCND_L, TCND_H } = this.fields;
    const day = (TCND_H.value << 8) | TCND_L.value;
    return { divider: TCD.value, second: TCMD.value, minute: TCHD.value, hour: TCDD.value, day };
  }

  private get alarmTime(): AlarmTime {
    const { TCASE, TCCH, TCCD, TCCN } = this.fields;
    return {
      minute: TCASE.value & 1 ? TCCH.value : undefined,
      hour: TCASE.value & 2 ? TCCD.value : undefined,
      day: TCASE.value & 4 ? TCCN.value : undefined,
    };
  }

  private storeTime(time: ClockTime): void {
    for (const [field, part] of this.counters) field.value = part(time);
  }

  /** The flags that counting on from `time` sets. */
  private flagsRaisedIn(time: ClockTime, ticks: number): number {
    if (ticks === 0) return 0;
    const { TCISE, TCIF, TCAF } = this.fields;
    return (
      (ticksToPeriod(time, TCISE.value) <= ticks ? TCIF.mask : 0) |
      (ticksToAlarm(time, this.alarmTime) <= ticks ? TCAF.mask : 0)
    );
  }

  /** Stores the present time. Events that nobody wanted when they fell set only their flags. */
  private update(eventDue = this.nextEvent.due <= this.core.scheduler.now): void {
    const { elapsed, storedTime } = this;
    this.state.storedAt = this.tick;
    if (elapsed > 0) {
      this.fields.TCIF.register.value |= this.flagsRaisedIn(storedTime, elapsed);
      this.watch.counted(this.flagsRaisedIn(timeAfter(storedTime, elapsed - 1), 1));
      this.storeTime(timeAfter(storedTime, elapsed));
      this.state.matching = matchesAlarm(this.storedTime, this.alarmTime);
    }
    if (eventDue) {
      this.nextEvent.cancel();
      this.source.emit();
    }
    this.plan();
  }

  private plan(): void {
    const { TCRUN, TCISE } = this.fields;
    if (!TCRUN.isSet || !this.source.wanted) return this.nextEvent.cancel();
    const time = this.storedTime;
    const ticks = Math.min(ticksToPeriod(time, TCISE.value), ticksToAlarm(time, this.alarmTime));
    this.nextEvent.set(this.core.clocks.osc1.timeOf((this.state.storedAt + ticks) * OSC1_CYCLES_PER_TICK));
  }

  private clearCounters(): void {
    const falls = selectedBitIsHigh(this.storedTime, this.fields.TCISE.value);
    this.storeTime(MIDNIGHT);
    if (falls) this.raiseByWrite(this.fields.TCIF);
  }

  /** The comparator does not know whether counting or a write made the match. */
  private applySettings(): void {
    const { state } = this;
    const matched = state.matching;
    state.matching = matchesAlarm(this.storedTime, this.alarmTime);
    if (state.matching && !matched) this.raiseByWrite(this.fields.TCAF);
    this.plan();
  }

  private raiseByWrite(flag: Field): void {
    flag.value = 1;
    this.source.emit();
    this.watch.raisedByWrite(flag);
  }
}
