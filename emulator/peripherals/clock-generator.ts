import { SquareWave } from '../pins/square-wave';
import type { Field } from '../registers/io-registers';
import { Signal } from '../signal';
import { Clock, type Rate, rateOf } from '../time/clock';
import type { Pulses } from '../time/pulses';
import type { Core, Peripheral } from './core';

/** A tick is half a period of the fastest clock that the PLL can make. */
const TICKS_PER_OSC3_CYCLE = 8;
const PROTECTION_KEY = 0x96;
/** What BCLKSEL puts on the pin; the fourth choice is the PLL's output. */
const BusClockPin = { cpu: 0, bus: 1, osc3: 2 } as const;
const FIELDS = [
  'CLKDT',
  'PSCON',
  'CLKCHG',
  'SOSC3',
  'SOSC1',
  'PSCDT0',
  'PF1ON',
  'CLGP',
  'BCLKSEL',
  'RBCLK',
] as const;

/** The oscillators, the PLL and the choice of the CPU's and the prescaler's clocks. */
export class ClockGenerator implements Peripheral {
  readonly ticksPerSecond: number;
  /** Never stops: standby is counted in the clocks that the CPU would have had. */
  readonly cpuClock: Clock;
  /** Half periods of the prescaler's input, θ. */
  readonly thetaHalves: Clock;
  /** OSC1 as the clock timer gets it. */
  readonly osc1: Pulses;
  readonly thetaChanged = new Signal();
  /** OSC3 has started again after SLEEP. */
  readonly osc3Woke = new Signal();
  private readonly rates = new Map<number, Rate>();
  private readonly osc1Clock: Clock;
  private readonly fields: Record<(typeof FIELDS)[number], Field>;
  private readonly osc1Output: SquareWave;
  private readonly busClockOutput: SquareWave;
  private readonly state: { osc3Asleep: boolean; debugging: boolean };

  constructor(private readonly core: Pick<Core, 'board' | 'store' | 'scheduler' | 'io' | 'cpu' | 'pins'>) {
    const { board, store, scheduler, io, cpu, pins } = core;
    this.ticksPerSecond = board.osc3Hz * TICKS_PER_OSC3_CYCLE;
    this.state = store.track('clock generator', { osc3Asleep: false, debugging: false });
    this.cpuClock = new Clock('cpu clock', store);
    this.thetaHalves = new Clock('theta', store);
    const osc1 = (this.osc1Clock = new Clock('osc1', store));
    this.osc1 = {
      get count() {
        return osc1.countAt(scheduler.now);
      },
      get hz() {
        return osc1.running ? board.osc1Hz : 0;
      },
      timeOf: (count) => osc1.timeOf(count),
      changed: new Signal(),
    };
    this.osc1Output = new SquareWave(pins.function('FOSC1'), 0, scheduler, store);
    this.busClockOutput = new SquareWave(pins.function('BCLK'), 1, scheduler, store);
    this.fields = io.fields(FIELDS);

    const power = io.register('CLG_PWR');
    const options = io.register('CLG_OPT');
    power.interceptWrite((written) => (this.useKey() ? this.legalPowerSetting(written) : power.value));
    options.interceptWrite((written) => (this.useKey() ? written : options.value));
    for (const { register } of [this.fields.PSCDT0, this.fields.BCLKSEL, this.fields.RBCLK]) {
      register.afterWrite(() => this.update());
    }
    for (const register of [power, options]) register.afterWrite(() => this.update());
    // Firmware may halt between any two interrupts, which changes no rate but BCLK's.
    cpu.modeChanged.on(() =>
      cpu.state.debugMode === this.state.debugging ? this.updateBusClock() : this.update(),
    );
  }

  /** Whether the next write to the power-control or clock-option register will take. */
  get unlocked(): boolean {
    return this.fields.CLGP.value === PROTECTION_KEY;
  }

  get osc3Asleep(): boolean {
    return this.state.osc3Asleep;
  }

  get osc3Running(): boolean {
    return this.fields.SOSC3.isSet && !this.state.osc3Asleep;
  }

  /** OSC3 after the PLL, whether or not it is running. */
  get pllHz(): number {
    return this.core.board.osc3Hz * this.core.board.pll;
  }

  get cpuOnOsc3(): boolean {
    return this.fields.CLKCHG.isSet || this.core.cpu.state.debugMode;
  }

  get cpuHz(): number {
    return this.cpuOnOsc3 ? this.pllHz / 2 ** this.fields.CLKDT.value : this.core.board.osc1Hz;
  }

  /** What the prescaler's input is set to, whether or not it is running. */
  get thetaSourceHz(): number {
    return this.fields.PSCDT0.isSet ? this.core.board.osc1Hz : this.pllHz;
  }

  /** 0 while the prescaler stands still. */
  get thetaHz(): number {
    const { PSCON, PSCDT0, SOSC1 } = this.fields;
    if (!PSCON.isSet || this.state.osc3Asleep || this.core.cpu.state.debugMode) return 0;
    return (PSCDT0.isSet ? SOSC1.isSet : this.osc3Running) ? this.thetaSourceHz : 0;
  }

  reset(): void {
    this.setOsc3Asleep(false);
  }

  /** SLEEP stops OSC3 and the prescaler. They restart before the CPU does. */
  setOsc3Asleep(asleep: boolean): void {
    const wakes = this.state.osc3Asleep && !asleep;
    this.state.osc3Asleep = asleep;
    this.update();
    if (wakes) this.osc3Woke.emit();
  }

  private useKey(): boolean {
    const { unlocked } = this;
    this.fields.CLGP.value = 0;
    return unlocked;
  }

  /** The CPU's oscillator stays on, and its clock is only switched while both are. */
  private legalPowerSetting(written: number): number {
    const { CLKCHG, SOSC3, SOSC1 } = this.fields;
    let value = SOSC3.isSet && SOSC1.isSet ? written : CLKCHG.placedIn(written, CLKCHG.value);
    for (const onOsc3 of [CLKCHG.value, CLKCHG.in(value)]) value |= (onOsc3 ? SOSC3 : SOSC1).mask;
    return value;
  }

  /** Follows the registers and the straps. */
  update(): void {
    const { board, scheduler, cpu } = this.core;
    const { SOSC1, PF1ON } = this.fields;
    const osc1Hz = SOSC1.isSet ? board.osc1Hz : 0;
    this.state.debugging = cpu.state.debugMode;
    this.cpuClock.setRate(scheduler.now, this.rate(this.cpuHz));
    const newTheta = this.thetaHalves.setRate(scheduler.now, this.rate(2 * this.thetaHz));
    const newOsc1 = this.osc1Clock.setRate(scheduler.now, this.rate(cpu.state.debugMode ? 0 : osc1Hz));
    this.osc1Output.setFrequency(PF1ON.isSet ? osc1Hz : 0, this.ticksPerSecond);
    this.updateBusClock();
    // The slice's length was worked out at the old rate.
    cpu.counter.endSlice();
    if (newTheta) this.thetaChanged.emit();
    if (newOsc1) this.osc1.changed.emit();
  }

  private updateBusClock(): void {
    this.busClockOutput.setFrequency(this.busClockHz, this.ticksPerSecond);
  }

  private get busClockHz(): number {
    const { board, cpu } = this.core;
    const { RBCLK, BCLKSEL } = this.fields;
    if (RBCLK.isSet || cpu.mode === 'halt2' || cpu.mode === 'sleep') return 0;
    if (BCLKSEL.value === BusClockPin.cpu) return cpu.mode === 'running' ? this.cpuHz : 0;
    if (BCLKSEL.value === BusClockPin.bus) return this.cpuHz / board.busRatio;
    if (!this.osc3Running) return 0;
    return BCLKSEL.value === BusClockPin.osc3 ? board.osc3Hz : this.pllHz;
  }

  private rate(hz: number): Rate | undefined {
    if (hz !== 0 && !this.rates.has(hz)) this.rates.set(hz, rateOf(hz, this.ticksPerSecond));
    return this.rates.get(hz);
  }
}
