import { AdcWatch } from '../checks/watch-adc';
import type { Field } from '../registers/io-registers';
import type { Signal } from '../signal';
import type { Pulses } from '../time/pulses';
import type { Alarm } from '../time/scheduler';
import type { Core, Peripheral } from './core';

type Parts = Pick<
  Core,
  'board' | 'store' | 'scheduler' | 'io' | 'cpu' | 'checks' | 'pins' | 'clocks' | 'prescaler' | 'itc'
>;

const CHANNELS = 8;
const STEPS = 1024;
/** The A/D clocks that follow the sampling time. */
const COMPARISON_CLOCKS = 11;
const Trigger = { software: 0, timer16: 1, timer8: 2, pin: 3 } as const;
const FIELDS = ['ADD_L', 'ADD_H', 'MS', 'TS', 'CH', 'CE', 'CS', 'ADF', 'ADE', 'ADST', 'OWE', 'ST'] as const;

type State = {
  /** What each input would convert to. */
  codes: number[];
  /** The A/D clock count at which the conversion of channel CH ends. */
  endsAt: number;
  /** Its sample, if the input has changed since the sampling time. */
  held: number | null;
  /** In a continuous sweep that has no flag left to set: CH and the result are then worked out when read. */
  coasting: boolean;
};

/** The 10-bit A/D converter. */
export class Adc implements Peripheral {
  private readonly fields: Record<(typeof FIELDS)[number], Field>;
  private readonly state: State;
  private readonly clock: Pulses;
  private readonly source: Signal;
  private readonly triggers: Pick<Signal, 'demandChanged'>[];
  private readonly conversionEnd: Alarm;
  private readonly watch: AdcWatch;

  constructor(private readonly core: Parts) {
    const { store, scheduler, io, prescaler, itc } = core;
    this.fields = io.fields(FIELDS);
    const codes = new Array<number>(CHANNELS).fill(0);
    this.state = store.track<State>('adc', { codes, endsAt: 0, held: null, coasting: false });
    this.clock = prescaler.adc;
    this.source = itc.source('ADE');
    this.conversionEnd = scheduler.alarm('adc', () => this.finishConversion());
    this.watch = new AdcWatch(core);
    this.triggers = this.attachTriggers();
    this.attachResult();
    this.attachControl();
    this.source.onDemand(() => this.replan());
    this.clock.changed.on(() => this.replan());
  }

  /** What each input would convert to. */
  get inputCodes(): readonly number[] {
    return [...this.state.codes];
  }

  setVoltage(channel: number, volts: number): void {
    const { state, fields } = this;
    this.catchUp();
    const sampled = fields.ADST.isSet && this.clock.count >= state.endsAt - COMPARISON_CLOCKS;
    if (sampled) state.held ??= state.codes[fields.CH.value];
    const code = Math.floor((STEPS * volts) / this.core.board.analogVolts);
    state.codes[channel] = code > 0 ? Math.min(STEPS - 1, code) : 0;
  }

  reset(): void {
    this.plan();
    this.announceTrigger();
  }

  private attachTriggers(): Pick<Signal, 'demandChanged'>[] {
    const { itc, pins } = this.core;
    const { ADE, ADST, TS } = this.fields;
    const listen = <T>(signal: Signal<T>, trigger: number, fires: (value: T) => boolean): Signal<T> => {
      const wanted = (): boolean => ADE.isSet && TS.value === trigger;
      signal.listen({
        wanted,
        notify: (value) => {
          if (wanted() && !ADST.isSet && fires(value)) this.start();
        },
      });
      return signal;
    };
    return [
      listen(itc.source('16TU0'), Trigger.timer16, () => true),
      listen(itc.source('8TU0'), Trigger.timer8, () => true),
      listen(pins.function('#ADTRG').changed, Trigger.pin, (level) => level === 0),
    ];
  }

  private attachResult(): void {
    const { ADD_L, ADD_H, ADF, CH } = this.fields;
    ADD_L.register.computeWith(() => this.result & 0xff);
    ADD_H.register.computeWith(() => this.result >> 8);
    CH.register.computeWith(() => CH.placedIn(CH.register.value, this.channelAfter(this.unstored)));
    for (const { register } of [ADD_L, ADD_H]) {
      register.onRead(() => {
        ADF.value = 0;
        if (this.state.coasting) this.replan();
      });
    }
  }

  private attachControl(): void {
    const { ADE, ADST, OWE, TS, CS, ST } = this.fields;
    const control = ADE.register;
    control.interceptWrite((written) => {
      const mayConvert = ADE.in(written) && (ADST.isSet || TS.value === Trigger.software);
      return written & ~(mayConvert ? 0 : ADST.mask) & ~(OWE.isSet ? 0 : OWE.mask);
    });
    control.afterWrite((previous) => {
      if (ADST.isSet && !ADST.in(previous)) this.start();
      if (ADE.value !== ADE.in(previous)) this.announceTrigger();
    });
    TS.register.afterWrite(() => this.announceTrigger());
    for (const { register } of [ADE, TS, CS, ST]) {
      register.beforeWrite(() => this.catchUp());
      register.afterWrite(() => this.plan());
    }
  }

  private announceTrigger(): void {
    for (const trigger of this.triggers) trigger.demandChanged();
  }

  private get conversionClocks(): number {
    return 3 + 2 * this.fields.ST.value + COMPARISON_CLOCKS;
  }

  /** The conversions that have ended, while coasting, since the registers were brought up to date. */
  private get unstored(): number {
    const { coasting, endsAt } = this.state;
    if (!coasting || !this.fields.ADST.isSet) return 0;
    const { count } = this.clock;
    return count < endsAt ? 0 : 1 + Math.floor((count - endsAt) / this.conversionClocks);
  }

  private get result(): number {
    const { unstored, fields } = this;
    return unstored === 0 ? (fields.ADD_H.value << 8) | fields.ADD_L.value : this.resultAfter(unstored);
  }

  private channelAfter(conversions: number): number {
    const { CH, CS, CE } = this.fields;
    const leftInSweep = channelsFrom(CH.value, CE.value);
    if (conversions < leftInSweep) return (CH.value + conversions) % CHANNELS;
    return (CS.value + ((conversions - leftInSweep) % channelsFrom(CS.value, CE.value))) % CHANNELS;
  }

  private resultAfter(conversions: number): number {
    const { held, codes } = this.state;
    return conversions === 1 && held !== null ? held : codes[this.channelAfter(conversions - 1)];
  }

  private start(): void {
    const { ADST, CH, CS } = this.fields;
    ADST.value = 1;
    CH.value = CS.value;
    this.state.endsAt = this.clock.count + this.conversionClocks;
    this.state.held = null;
    this.plan();
    this.watch.started();
  }

  private finishConversion(): void {
    const { ADF, ADST, OWE, MS, CH, CE } = this.fields;
    const channel = CH.value;
    if (ADF.isSet) {
      if (!OWE.isSet) this.watch.overwritten();
      OWE.value = 1;
    }
    ADF.value = 1;
    this.storeConversions(1);
    if (channel === CE.value && !MS.isSet) {
      ADST.value = 0;
      CH.value = channel;
      this.watch.ended();
    }
    this.source.emit();
    this.plan();
  }

  private storeConversions(conversions: number): void {
    const { ADD_L, ADD_H, CH } = this.fields;
    const result = this.resultAfter(conversions);
    ADD_L.value = result & 0xff;
    ADD_H.value = result >> 8;
    CH.value = this.channelAfter(conversions);
    this.state.endsAt += conversions * this.conversionClocks;
    this.state.held = null;
  }

  private catchUp(): void {
    const { unstored } = this;
    if (unstored > 0) this.storeConversions(unstored);
  }

  private replan(): void {
    this.catchUp();
    this.plan();
  }

  private plan(): void {
    const { ADST, MS, ADF, OWE } = this.fields;
    const { state } = this;
    state.coasting = ADST.isSet && MS.isSet && ADF.isSet && OWE.isSet && !this.source.wanted;
    this.conversionEnd.set(ADST.isSet && !state.coasting ? this.clock.timeOf(state.endsAt) : Infinity);
  }
}

/** How many channels a sweep takes in, counting upwards and round from 7 to 0. */
function channelsFrom(first: number, last: number): number {
  return ((last - first + CHANNELS) % CHANNELS) + 1;
}
