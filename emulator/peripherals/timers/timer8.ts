import type { PinFunction } from '../../pins/pin';
import type { Field } from '../../registers/io-registers';
import { Signal } from '../../signal';
import type { Pulses } from '../../time/pulses';
import type { Core, Peripheral } from '../core';
import type { PrescalerOutput } from '../prescaler';
import { PlannedEvent } from './planned-event';

const NEVER = -1;

/** An 8-bit down-counter that reloads when it underflows. */
export class Timer8 implements Peripheral {
  readonly name: string;
  readonly fields: Record<'run' | 'preset' | 'output' | 'reload', Field>;
  readonly input: PrescalerOutput;
  /** Timers 4 and 5 never get a pin for it. */
  readonly output: PinFunction;
  /** The serial clock's edges: one for each underflow. An odd count is low, and PTOUT = 0 holds it high. */
  readonly baudClock: Pulses;
  private readonly underflow: PlannedEvent;
  private readonly edge: PlannedEvent;
  /** The timer as the last write left it, at input pulse `since`. */
  private readonly state: {
    running: boolean;
    outputOn: boolean;
    reload: number;
    since: number;
    count: number;
    baudCount: number;
    lastUnderflow: number;
  };

  constructor(core: Pick<Core, 'store' | 'scheduler' | 'io' | 'pins' | 'prescaler' | 'itc'>, index: number) {
    const { store, scheduler, io, pins, prescaler, itc } = core;
    this.name = `8-bit timer ${index}`;
    this.fields = {
      run: io.field(`PTRUN${index}`),
      preset: io.field(`PSET${index}`),
      output: io.field(`PTOUT${index}`),
      reload: io.field(`RLD${index}`),
    };
    this.input = prescaler.timers8[index];
    this.state = store.track(this.name, {
      running: false,
      outputOn: false,
      reload: 0,
      since: 0,
      count: 0,
      baudCount: 0,
      lastUnderflow: NEVER,
    });
    this.baudClock = this.createBaudClock(() => scheduler.now);

    const source = itc.source(`8TU${index}`);
    this.underflow = new PlannedEvent(
      scheduler,
      `${this.name} underflow`,
      () => (this.state.running && source.wanted ? this.nextUnderflowTime : Infinity),
      () => source.emit(),
    );
    source.onDemand(() => this.underflow.plan());
    this.edge = new PlannedEvent(
      scheduler,
      `${this.name} edge`,
      () => this.nextEdgeTime,
      () => this.output.outputChanged(),
    );
    this.output = pins.function(`T8UF${index}`).drive(
      () => (this.state.outputOn && this.inPulse ? 1 : 0),
      () => this.edge.plan(),
    );

    const { preset, reload } = this.fields;
    preset.register.afterWrite((_, written) => this.applySettings(preset.in(written) === 1));
    reload.register.afterWrite(() => this.applySettings(false));
    io.field(`PTD${index}`).register.computeWith(() => this.count);
    this.input.changed.on(() => this.plan());
  }

  /** A reset initialises neither the count nor the reload value. */
  reset(): void {
    this.fields.reload.value = this.state.reload;
    this.applySettings(false);
  }

  private get steps(): number {
    return this.state.running ? this.input.count - this.state.since : 0;
  }

  private get count(): number {
    const { count, reload } = this.state;
    const { steps } = this;
    return steps <= count ? count - steps : reload - ((steps - count - 1) % (reload + 1));
  }

  /** Since the last write. */
  private get underflows(): number {
    const { count, reload } = this.state;
    const { steps } = this;
    return steps <= count ? 0 : 1 + Math.floor((steps - count - 1) / (reload + 1));
  }

  /** The input pulse that brings the `nth` underflow since the last write. */
  private pulseOfUnderflow(nth: number): number {
    const { since, count, reload, lastUnderflow } = this.state;
    return nth === 0 ? lastUnderflow : since + count + 1 + (nth - 1) * (reload + 1);
  }

  private get nextUnderflowTime(): number {
    return this.input.timeOf(this.pulseOfUnderflow(this.underflows + 1));
  }

  private get inPulse(): boolean {
    return this.pulseOfUnderflow(this.underflows) === this.input.count;
  }

  private get nextEdgeTime(): number {
    const { outputOn, running, reload } = this.state;
    if (!outputOn || !this.output.observed) return Infinity;
    if (!this.inPulse) return running ? this.nextUnderflowTime : Infinity;
    const pulsesMerge = running && reload === 0 && this.count === 0;
    return pulsesMerge ? Infinity : this.input.timeOf(this.input.count + 1);
  }

  private createBaudClock(now: () => number): Pulses {
    const { state, input } = this;
    const count = (): number => state.baudCount + (state.outputOn ? this.underflows : 0);
    return {
      get count() {
        return count();
      },
      get hz() {
        return state.running && state.outputOn ? input.hz / (state.reload + 1) : 0;
      },
      timeOf: (target) => {
        if (target <= state.baudCount) return now();
        if (!state.running || !state.outputOn) return Infinity;
        return input.timeOf(this.pulseOfUnderflow(target - state.baudCount));
      },
      changed: new Signal(),
    };
  }

  private applySettings(preset: boolean): void {
    const { state, fields, count } = this;
    state.baudCount = this.baudClock.count;
    state.lastUnderflow = this.pulseOfUnderflow(this.underflows);
    state.since = this.input.count;
    state.running = fields.run.isSet;
    state.outputOn = fields.output.isSet;
    if (!state.outputOn) state.baudCount += state.baudCount % 2;
    state.reload = fields.reload.value;
    state.count = preset ? state.reload : count;
    this.plan();
    this.output.outputChanged();
  }

  private plan(): void {
    this.underflow.plan();
    this.edge.plan();
    this.baudClock.changed.emit();
  }
}
