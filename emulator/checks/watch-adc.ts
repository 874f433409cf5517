import type { Core } from '../peripherals/core';
import type { Field } from '../registers/io-registers';
import { ADC_CHECKS as CHECKS } from './adc-checks';
import type { Check } from './checks';

type Parts = Pick<Core, 'board' | 'store' | 'scheduler' | 'io' | 'cpu' | 'checks' | 'clocks' | 'prescaler'>;

const SLOWEST_HZ = 32_000;
const [FASTEST_HZ, FASTEST_HZ_AT_5V] = [2_000_000, 4_000_000];
const LOWEST_5V_SUPPLY = 4.5;
const FULL_SAMPLING = 3;
const [TIMER16_TRIGGER, TIMER8_TRIGGER, PIN_TRIGGER] = [1, 2, 3];
// prettier-ignore
const FIELDS = [
  'MS', 'TS', 'CH', 'CE', 'CS', 'ADE', 'ADST', 'ST', 'PSCON', 'PSONAD', 'PSAD', 'CFK52', 'CFK60', 'CKSL0',
] as const;

/** Detects mistakes in the use of the A/D converter. */
export class AdcWatch {
  private readonly fields: Record<(typeof FIELDS)[number], Field>;
  private readonly fastestHz: number;
  private readonly state: { endedAt: number | null };

  constructor(private readonly core: Parts) {
    const { board, store, io, cpu, checks } = core;
    this.fields = io.fields(FIELDS);
    this.fastestHz = board.analogVolts >= LOWEST_5V_SUPPLY ? FASTEST_HZ_AT_5V : FASTEST_HZ;
    this.state = store.track('adc watch', { endedAt: null });
    const { MS, TS, CS, CE, ST, ADE, CFK52 } = this.fields;
    for (const field of [MS, TS, CS, CE, ST])
      onChange(field, (previous) => this.settingChanged(field, previous));
    onChange(ADE, () => {
      if (!ADE.isSet || TS.value !== PIN_TRIGGER || CFK52.isSet) return;
      checks.report(
        CHECKS.pinNotSelected,
        () => 'TS selects #ADTRG, but CFK52 is 0, so no trigger can arrive.',
      );
    });
    this.watchClock();
    cpu.modeChanged.on(() => {
      if (cpu.mode !== 'sleep' || !ADE.isSet) return;
      this.report(
        CHECKS.enabledInSleep,
        'ADE is 1 in SLEEP, where the converter cannot work but draws current.',
      );
    });
  }

  started(): void {
    const { ST } = this.fields;
    const { hz } = this.core.prescaler.adc;
    if (this.clockSwitchOff) {
      this.report(
        CHECKS.clockOff,
        `A conversion was started while ${this.clockSwitchOff} is 0, so it cannot end.`,
      );
    } else if (hz > 0) {
      this.checkTiming(hz);
    }
    if (ST.value !== FULL_SAMPLING) {
      this.report(
        CHECKS.shortSampling,
        `ST is ${ST.value}, which samples for ${3 + 2 * ST.value} clocks, not 9.`,
      );
    }
    this.checkChannels();
    this.checkTriggerTimer();
  }

  ended(): void {
    this.state.endedAt = this.core.scheduler.now;
  }

  overwritten(): void {
    const { MS, CS, CE, CH } = this.fields;
    // Converting one channel continuously, to read its latest value now and then, loses nothing.
    if (MS.isSet && CS.value === CE.value) return;
    this.report(CHECKS.overwritten, `The result of AD${CH.value} replaced one that had not been read.`);
  }

  /** The name of a bit that keeps the clock from the converter. */
  private get clockSwitchOff(): string | undefined {
    const { PSCON, PSONAD } = this.fields;
    if (!PSCON.isSet) return 'PSCON';
    return PSONAD.isSet ? undefined : 'PSONAD';
  }

  private settingChanged({ info, value }: Field, previous: number): void {
    const { checks } = this.core;
    const change = (): string => `${info.name} went from ${previous} to ${value}`;
    if (this.fields.ADE.isSet) checks.report(CHECKS.changedWhileEnabled, () => `${change()} while ADE is 1.`);
    if (this.clockSwitchOff)
      checks.report(CHECKS.clockOff, () => `${change()} while ${this.clockSwitchOff} is 0.`);
  }

  private watchClock(): void {
    const { checks } = this.core;
    const { PSCON, PSONAD, PSAD, ADST } = this.fields;
    for (const on of [PSCON, PSONAD]) {
      onChange(on, () => {
        if (!ADST.isSet || on.isSet) return;
        checks.report(CHECKS.clockOff, () => `${on.info.name} was cleared during a conversion.`);
      });
    }
    onChange(PSAD, (previous) => {
      if (!ADST.isSet) return;
      checks.report(
        CHECKS.clockChanged,
        () => `PSAD went from ${previous} to ${PSAD.value} during a conversion.`,
      );
    });
  }

  private checkTiming(hz: number): void {
    const { scheduler, clocks } = this.core;
    const { endedAt } = this.state;
    if (hz < SLOWEST_HZ || hz > this.fastestHz) {
      this.report(CHECKS.clockOutOfRange, `A conversion was started with an A/D clock of ${hz / 1000} kHz.`);
    }
    if (endedAt !== null && scheduler.now - endedAt < clocks.ticksPerSecond / hz) {
      const nanoseconds = Math.round(((scheduler.now - endedAt) / clocks.ticksPerSecond) * 1e9);
      this.report(
        CHECKS.restartedEarly,
        `A conversion was started ${nanoseconds} ns after the last one ended; an A/D clock takes ${Math.round(1e9 / hz)} ns.`,
      );
    }
  }

  private checkChannels(): void {
    const { CS, CE, CFK60 } = this.fields;
    let channel = CS.value;
    while ((CFK60.register.value >> channel) & 1) {
      if (channel === CE.value) return;
      channel = (channel + 1) % 8;
    }
    this.report(CHECKS.pinNotSelected, `AD${channel} is converted while CFK6${channel} is 0.`);
  }

  private checkTriggerTimer(): void {
    const { timers8, timers16 } = this.core.prescaler;
    const { TS, CKSL0 } = this.fields;
    if (TS.value === TIMER8_TRIGGER && timers8[0].divisor === 1) {
      this.report(CHECKS.undividedTrigger, 'The trigger comes from 8-bit timer 0, which counts θ/1.');
    } else if (TS.value === TIMER16_TRIGGER && timers16[0].divisor === 1 && !CKSL0.isSet) {
      this.report(CHECKS.undividedTrigger, 'The trigger comes from 16-bit timer 0, which counts θ/1.');
    }
  }

  /** Blames the instruction that enabled or started the converter. */
  private report(check: Check, message: string): void {
    this.core.checks.report(check, () => message, this.fields.ADE.register.writtenAt);
  }
}

function onChange(field: Field, changed: (previous: number) => void): void {
  field.register.afterWrite((previous) => {
    if (field.in(previous) !== field.value) changed(field.in(previous));
  });
}
