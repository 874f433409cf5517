import type { Core } from '../peripherals/core';
import type { Field } from '../registers/io-registers';
import { CLOCK_TIMER_CHECKS as CHECKS } from './clock-timer-checks';

const FIELDS = ['TCRST', 'TCRUN', 'TCISE', 'TCASE', 'TCIF', 'TCAF', 'TCHD', 'TCDD', 'ECTM', 'FCTM'] as const;

/** Detects mistakes in the use of the clock timer. Its hooks must run after the timer's own. */
export class ClockTimerWatch {
  private readonly fields: Record<(typeof FIELDS)[number], Field>;
  /** `freshFlags` were set by counting at the tick `freshAt`; `stale` is an FCTM from before the last setting. */
  private readonly state: { cleared: boolean; stale: boolean; freshFlags: number; freshAt: number };

  /** `tick` counts periods of the 256 Hz clock, which are the 4 ms of the manual. */
  constructor(
    private readonly core: Pick<Core, 'store' | 'io' | 'checks'>,
    private readonly tick: () => number,
  ) {
    this.fields = core.io.fields(FIELDS);
    this.state = core.store.track('clock timer watch', {
      cleared: false,
      stale: false,
      freshFlags: 0,
      freshAt: 0,
    });
    const { TCRUN, TCISE, TCHD, TCDD, ECTM, FCTM } = this.fields;
    TCRUN.register.afterWrite((previous, written) => this.controlWritten(previous, written));
    TCISE.register.afterWrite((previous, written) => this.selectionWritten(previous, written));
    TCHD.register.afterWrite(() => this.checkPreset(TCHD, 'minute', 59));
    TCDD.register.afterWrite(() => this.checkPreset(TCDD, 'hour', 23));
    FCTM.register.afterWrite(() => (this.state.stale &&= FCTM.isSet));
    ECTM.register.afterWrite((previous) => {
      if (ECTM.isSet && !ECTM.in(previous)) this.enabled();
    });
  }

  /** The timer has counted up to the present tick, which itself set `flags`. */
  counted(flags: number): void {
    this.state.freshFlags = flags;
    this.state.freshAt = this.tick();
    this.state.stale &&= this.fields.FCTM.isSet;
  }

  raisedByWrite(flag: Field): void {
    this.state.stale = !this.fields.ECTM.isSet;
    if (this.state.stale) return;
    this.core.checks.report(
      CHECKS.changedWhileEnabled,
      () => `This write set ${flag.info.name} while ECTM is 1, and so requests an interrupt.`,
    );
  }

  private controlWritten(previous: number, written: number): void {
    const { TCRST, TCRUN, FCTM } = this.fields;
    const { checks } = this.core;
    const ran = TCRUN.in(previous) !== 0;
    if (TCRST.in(written) && (ran || TCRUN.isSet)) {
      const when = ran ? 'while the clock timer was running' : 'together with TCRUN = 1';
      checks.report(
        CHECKS.resetIgnored,
        () => `TCRST was written ${when}, so the counters keep their values.`,
      );
    } else if (TCRST.in(written)) {
      this.state.cleared = true;
      this.state.stale = FCTM.isSet;
    } else if (TCRUN.isSet && !ran) {
      if (!this.state.cleared) {
        checks.report(
          CHECKS.uninitialised,
          () => 'The clock timer was started, but its counters have not been cleared since power-on.',
        );
      }
      this.checkSelectionMade();
    }
  }

  private selectionWritten(previous: number, written: number): void {
    const { TCISE, TCASE, TCIF, TCAF, ECTM, FCTM } = this.fields;
    const { checks } = this.core;
    const { state } = this;
    for (const field of [TCISE, TCASE]) {
      if (field.value === field.in(previous)) continue;
      state.stale = FCTM.isSet && !ECTM.isSet;
      if (!ECTM.isSet) continue;
      checks.report(
        CHECKS.changedWhileEnabled,
        () =>
          `${field.info.name} went from ${field.in(previous)} to ${field.value} while ECTM is 1, which can raise an interrupt.`,
      );
    }
    if (state.freshAt !== this.tick()) return;
    for (const flag of [TCIF, TCAF]) {
      if (!flag.in(previous & written & state.freshFlags)) continue;
      checks.report(
        CHECKS.earlyClear,
        () => `${flag.info.name} was cleared less than 4 ms after its event, so it may stay set.`,
      );
    }
  }

  private enabled(): void {
    if (this.state.stale && this.fields.FCTM.isSet) {
      this.core.checks.report(
        CHECKS.staleFlag,
        () => 'ECTM was set while FCTM is still 1 from setting the clock timer up, so it interrupts at once.',
      );
    }
    this.checkSelectionMade();
  }

  private checkSelectionMade(): void {
    const { TCRUN, TCISE, ECTM } = this.fields;
    if (!TCRUN.isSet || !ECTM.isSet || TCISE.register.writtenAt !== undefined) return;
    this.core.checks.report(
      CHECKS.uninitialised,
      () => 'The clock timer can interrupt, but TCISE and TCASE have not been written since power-on.',
    );
  }

  private checkPreset({ value }: Field, counter: string, highest: number): void {
    if (value <= highest) return;
    this.core.checks.report(
      CHECKS.badPreset,
      () => `The ${counter} counter was set to ${value}; it counts from 0 to ${highest}.`,
    );
  }
}
