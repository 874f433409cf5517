import type { Level, PinFunction } from '../../pins/pin';
import type { Field } from '../../registers/io-registers';
import type { Signal } from '../../signal';
import type { Core, Peripheral } from '../core';
import type { PrescalerOutput } from '../prescaler';
import { CompareCounter } from './compare-counter';
import { PlannedEvent } from './planned-event';

type Parts = Pick<Core, 'store' | 'scheduler' | 'io' | 'pins' | 'prescaler' | 'itc'>;
type FieldName = 'run' | 'preset' | 'output' | 'external' | 'invert' | 'buffered' | 'fine' | 'a' | 'b';

/** A 16-bit timer: its registers, its two clock sources, its interrupts and its output. */
export class Timer16 implements Peripheral {
  readonly name: string;
  readonly fields: Record<FieldName, Field>;
  readonly input: PrescalerOutput;
  readonly eventInput: PinFunction;
  readonly output: PinFunction;
  readonly counter: CompareCounter;
  private readonly sourceA: Signal;
  private readonly sourceB: Signal;
  private readonly matchA: PlannedEvent;
  private readonly matchB: PlannedEvent;
  private readonly edge: PlannedEvent;
  private readonly state: { external: boolean; events: number };

  constructor({ store, scheduler, io, pins, prescaler, itc }: Parts, index: number) {
    this.name = `16-bit timer ${index}`;
    this.fields = {
      run: io.field(`PRUN${index}`),
      preset: io.field(`PRESET${index}`),
      output: io.field(`PTM${index}`),
      external: io.field(`CKSL${index}`),
      invert: io.field(`OUTINV${index}`),
      buffered: io.field(`SELCRB${index}`),
      fine: io.field(`SELFM${index}`),
      a: io.field(`CR${index}A`),
      b: io.field(`CR${index}B`),
    };
    this.input = prescaler.timers16[index];
    this.state = store.track(`${this.name} input`, { external: false, events: 0 });
    const counter = (this.counter = new CompareCounter(this.name, store));

    const matchEvent = (letter: string, source: Signal, next: (pulse: number) => number): PlannedEvent => {
      const event = new PlannedEvent(
        scheduler,
        `${this.name} comparison ${letter}`,
        () => (this.countsClocks && source.wanted ? this.input.timeOf(next(this.input.count)) : Infinity),
        () => source.emit(),
      );
      source.onDemand(() => event.plan());
      return event;
    };
    this.sourceA = itc.source(`16TC${index}`);
    this.sourceB = itc.source(`16TU${index}`);
    this.matchA = matchEvent('A', this.sourceA, (pulse) => counter.nextMatchA(pulse));
    this.matchB = matchEvent('B', this.sourceB, (pulse) => counter.nextMatchB(pulse));
    this.edge = new PlannedEvent(
      scheduler,
      `${this.name} edge`,
      () => this.nextEdgeTime,
      () => this.output.outputChanged(),
    );
    this.output = pins.function(`TM${index}`).drive(
      () => this.level,
      () => this.edge.plan(),
    );
    this.eventInput = pins.function(`EXCL${index}`);
    this.eventInput.changed.listen({
      wanted: () => this.countsEvents,
      notify: (level) => this.countEvent(level),
    });

    const { preset, a, b } = this.fields;
    preset.register.afterWrite((_, written) => this.applyControl(preset.in(written) === 1));
    for (const { register } of [a, b]) register.afterWrite(() => this.applyComparisons());
    io.field(`TC${index}`).register.computeWith(() => this.position.count);
    this.input.changed.on(() => this.plan());
  }

  get position(): ReturnType<CompareCounter['at']> {
    return this.counter.at(this.pulse);
  }

  get countsClocks(): boolean {
    return this.counter.state.running && !this.state.external;
  }

  get countsEvents(): boolean {
    return this.counter.state.running && this.state.external;
  }

  get level(): Level {
    const { output, invert } = this.fields;
    const active = output.isSet && this.position.active && !this.edgeIsPending;
    return active === invert.isSet ? 0 : 1;
  }

  /** A reset initialises neither the count nor the comparison values. */
  reset(): void {
    this.applyControl(false);
  }

  private get pulse(): number {
    return this.state.external ? this.state.events : this.input.count;
  }

  /** Whether comparison A is less than half a clock old, and fine mode delays its edge. */
  private get edgeIsPending(): boolean {
    if (this.position.latePulse !== this.pulse) return false;
    return this.state.external || (this.input.on.isSet && !this.input.inSecondHalf);
  }

  private get nextEdgeTime(): number {
    const { input, counter } = this;
    if (!this.fields.output.isSet || this.state.external || !this.output.observed) return Infinity;
    if (this.edgeIsPending) return input.timeOf(input.count + 0.5);
    return counter.state.running ? input.timeOf(counter.nextEdge(input.count)) : Infinity;
  }

  private countEvent(level: Level): void {
    const { counter, state } = this;
    if (!this.countsEvents || !this.eventInput.pin) return;
    if (level === 0) {
      counter.settle(state.events);
      counter.endDelay();
    } else {
      const before = state.events++;
      if (counter.nextMatchA(before) === state.events) this.sourceA.emit();
      if (counter.nextMatchB(before) === state.events) this.sourceB.emit();
    }
    this.output.outputChanged();
  }

  private applyControl(preset: boolean): void {
    const { counter, fields, countsEvents } = this;
    const { state } = counter;
    counter.settle(this.pulse);
    if (this.state.external !== fields.external.isSet || (countsEvents && !fields.run.isSet))
      counter.endDelay();
    this.state.external = fields.external.isSet;
    state.since = this.pulse;
    state.running = fields.run.isSet;
    state.fine = fields.fine.isSet;
    state.buffered = fields.buffered.isSet;
    if (preset) counter.clear();
    // The registers hold whichever pair their addresses reach; only writes change that pair.
    fields.a.value = state.buffered ? state.bufferA : state.a;
    fields.b.value = state.buffered ? state.bufferB : state.b;
    if (countsEvents !== this.countsEvents) this.eventInput.changed.demandChanged();
    this.plan();
  }

  private applyComparisons(): void {
    const { counter, fields } = this;
    const { state } = counter;
    counter.settle(this.pulse);
    if (state.buffered) {
      state.bufferA = fields.a.value;
      state.bufferB = fields.b.value;
    } else {
      state.a = fields.a.value;
      state.b = fields.b.value;
    }
    this.plan();
  }

  private plan(): void {
    this.matchA.plan();
    this.matchB.plan();
    this.edge.plan();
    this.output.outputChanged();
  }
}
