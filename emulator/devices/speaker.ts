import type { BoardDescription } from '../boards/board';
import type { Core } from '../peripherals/core';

/** The P/ECE's PWM carrier has this frequency, so averaging over a sample removes it entirely. */
const SAMPLE_RATE = 32_000;
/** The corner of the coupling capacitor's high-pass filter. */
const COUPLING_HZ = 10;
const CHARGE_PER_SAMPLE = 1 - Math.exp((-2 * Math.PI * COUPLING_HZ) / SAMPLE_RATE);
const FULL_SCALE = 0x7fff;

export interface Listening {
  /** Delivers the samples that have ended by now. Otherwise they come with the next edge. */
  catchUp(): void;
  stop(): void;
}

/** A speaker behind a coupling capacitor and an amplifier. It has no effect on the machine, and so no state. */
export class Speaker {
  readonly sampleRate = SAMPLE_RATE;

  constructor(
    private readonly core: Pick<Core, 'scheduler' | 'clocks' | 'pins'>,
    private readonly wiring: NonNullable<BoardDescription['speaker']>,
  ) {}

  /** Gives `hear` signed 16-bit samples from now on. Stop before the machine is restored to another time. */
  listen(hear: (sample: number) => void): Listening {
    const { scheduler, clocks, pins } = this.core;
    const { enable } = this.wiring;
    const signalPin = pins.pin(this.wiring.pin);
    const enablePin = enable && pins.pin(enable.pin);
    const isAmplified = (): boolean => enablePin?.level === enable?.activeLevel;
    const ticksPerSample = clocks.ticksPerSecond / SAMPLE_RATE;
    let [level, amplified, heardUntil] = [signalPin.level, isAmplified(), scheduler.now];
    // Of the sample under way.
    let [ticksLeft, ticksHigh, ticksAmplified] = [ticksPerSample, 0, 0];
    let charge: number | undefined;
    let listening = true;

    const pass = (ticks: number): void => {
      ticksLeft -= ticks;
      ticksHigh += level * ticks;
      if (amplified) ticksAmplified += ticks;
    };
    const endSample = (): void => {
      const duty = ticksHigh / ticksPerSample;
      charge ??= duty;
      const swing = 2 * (duty - charge) * (ticksAmplified / ticksPerSample);
      charge += (duty - charge) * CHARGE_PER_SAMPLE;
      ticksLeft = ticksPerSample;
      ticksHigh = ticksAmplified = 0;
      hear(Math.round(FULL_SCALE * Math.max(-1, Math.min(1, swing))) | 0);
    };
    const catchUp = (): void => {
      let ticks = scheduler.now - heardUntil;
      heardUntil = scheduler.now;
      while (listening && ticks >= ticksLeft) {
        ticks -= ticksLeft;
        pass(ticksLeft);
        endSample();
      }
      pass(ticks);
    };
    const endings = [
      signalPin.changed.on((next) => {
        catchUp();
        level = next;
      }),
      enablePin?.changed.on(() => {
        catchUp();
        amplified = isAmplified();
      }),
    ];
    return {
      catchUp,
      stop() {
        listening = false;
        for (const end of endings) end?.();
      },
    };
  }
}
