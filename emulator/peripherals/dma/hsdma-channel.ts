import type { Level, PinFunction } from '../../pins/pin';
import type { Field, Register } from '../../registers/io-registers';
import { Signal } from '../../signal';
import type { Core } from '../core';
import {
  type ControlWords,
  countBlock,
  counterOf,
  countUnits,
  movesBlocks,
  unitSizeOf,
  unitsPerTrigger,
} from './control-words';
import type { DmaPort } from './dma-port';

/** A device that #DMAACK selects in single-address mode. It keeps any state of its own in the store. */
export interface DmaDevice {
  /** The unit that it puts on the bus for memory to take. */
  supply(size: 1 | 2): number;
  accept(value: number, size: 1 | 2): void;
}

export const Trigger = { software: 0, fallingEdge: 1, risingEdge: 2, firstFactor: 3, last: 12 } as const;

type Parts = Pick<Core, 'board' | 'store' | 'io' | 'bus' | 'cpu' | 'pins' | 'itc'>;

/** The factors of the trigger codes from `Trigger.firstFactor` on. */
function triggerFactors(channel: number): string[] {
  const half = channel & 1;
  // prettier-ignore
  return [
    `P${channel}`, `P${channel + 4}`, `8TU${channel}`, `16TU${channel}`, `16TC${channel}`,
    `16TU${4 + half}`, `16TC${4 + half}`, `SRX${half}`, `STX${half}`, 'ADE',
  ];
}

/** An output that is low only within a bus cycle, so never in a snapshot. */
class Strobe {
  private level: Level = 1;

  constructor(readonly pinFunction: PinFunction) {
    pinFunction.drive(() => this.level);
  }

  set(level: Level): void {
    if (level === this.level) return;
    this.level = level;
    this.pinFunction.outputChanged();
  }
}

/** One of the four high-speed channels. */
export class HsdmaChannel {
  readonly name: string;
  readonly enable: Field;
  readonly triggerFlag: Field;
  readonly triggerCode: Field;
  readonly softwareTrigger: Field;
  readonly dualAddress: Field;
  /** The halves of the control words, low one first. */
  readonly settings: readonly Register[];
  readonly acknowledge: Strobe;
  readonly started = new Signal<ControlWords>();
  /** The transfer counter has reached 0. */
  readonly ended: Signal;
  device: DmaDevice | undefined;
  private readonly state: ControlWords & { units: number; left: number };
  private readonly writesMemory: Field;
  private readonly end: Strobe;
  /** By trigger code. */
  private readonly triggers: Pick<Signal, 'demandChanged'>[] = [];
  private announcedCode: number = Trigger.software;

  constructor(
    private readonly core: Parts,
    private readonly port: DmaPort,
    readonly index: number,
  ) {
    const { io, store, pins, itc } = core;
    this.name = `HSDMA channel ${index}`;
    this.state = store.track(this.name, { count: 0, source: 0, destination: 0, units: 0, left: 0 });
    this.enable = io.field(`HS${index}_EN`);
    this.triggerFlag = io.field(`HS${index}_TF`);
    this.triggerCode = io.field(`HSD${index}S`);
    this.softwareTrigger = io.field(`HST${index}`);
    this.dualAddress = io.field(`DUALM${index}`);
    this.writesMemory = io.field(`D${index}DIR`);
    this.settings = ['CNT', 'CTL', 'SRC_LO', 'SRC_HI', 'DST_LO', 'DST_HI'].map((name) =>
      io.register(`HSDMA${index}_${name}`),
    );
    this.acknowledge = new Strobe(pins.function(`#DMAACK${index}`));
    this.end = new Strobe(pins.function(`#DMAEND${index}`));
    this.ended = itc.source(`HDM${index}`);
    this.attachRegisters();
    this.attachTriggers();
    store.afterRestore(() => (this.announcedCode = this.awaitedCode));
  }

  get ready(): boolean {
    return this.triggerFlag.isSet && this.enable.isSet;
  }

  get busy(): boolean {
    return this.state.left > 0;
  }

  /** The trigger whose events matter. An enabled channel listens throughout, which spares its source replanning. */
  private get awaitedCode(): number {
    return this.enable.isSet || !this.triggerFlag.isSet ? this.triggerCode.value : Trigger.software;
  }

  reset(): void {
    this.state.left = 0;
    this.announceDemand();
  }

  start(): void {
    const { state } = this;
    this.triggerFlag.value = 0;
    state.count = this.word(0);
    state.source = this.word(2);
    state.destination = this.word(4);
    state.left = state.units = unitsPerTrigger(state);
    this.port.acquire();
    this.started.emit(state);
  }

  proceed(): void {
    const { state, port } = this;
    const dual = this.dualAddress.isSet;
    port.master = this.name;
    do {
      const last = state.left === 1 && counterOf(state) === 1;
      let units = 1;
      if (dual && !last) units = port.copy(state, Math.max(1, state.left - 1), 0);
      else this.moveWithStrobes(dual, last);
      countUnits(state, units);
      state.left -= units;
      if (state.left === 0 && movesBlocks(state)) countBlock(state, state.units);
      this.setWord(0, state.count);
      this.setWord(2, state.source);
      if (dual) this.setWord(4, state.destination);
    } while (state.left > 0 && port.hasTime);
    if (state.left === 0) this.finish();
  }

  private finish(): void {
    this.port.release();
    if (counterOf(this.state) !== 0) return;
    this.enable.value = 0;
    this.announceDemand();
    this.ended.emit();
  }

  /** A single-address unit, or the last unit of the count. */
  private moveWithStrobes(dual: boolean, last: boolean): void {
    const { state, port, device } = this;
    const { bus, board } = this.core;
    const size = unitSizeOf(state);
    const value = dual ? port.read(state.source, size) : 0;
    const writes = dual || this.writesMemory.isSet;
    const address = dual ? state.destination : state.source;
    port.turnAround(address, writes);
    bus.catchUp();
    if (!dual) this.acknowledge.set(0);
    if (last) this.end.set(0);
    if (dual) port.write(address, size, value);
    else if (writes) port.write(address, size, device?.supply(size) ?? board.openBus * 0x0101);
    else {
      const unit = port.read(address, size);
      device?.accept(unit, size);
    }
    bus.catchUp();
    this.acknowledge.set(1);
    this.end.set(1);
  }

  private word(low: number): number {
    return this.settings[low].value | (this.settings[low + 1].value << 16);
  }

  private setWord(low: number, word: number): void {
    this.settings[low].value = word & 0xffff;
    this.settings[low + 1].value = word >>> 16;
  }

  private trigger(code: number): void {
    if (code !== this.triggerCode.value) return;
    this.triggerFlag.value = 1;
    this.update();
  }

  private update(): void {
    if (this.ready) this.core.cpu.counter.endSlice();
    this.announceDemand();
  }

  private announceDemand(): void {
    const previous = this.announcedCode;
    this.announcedCode = this.awaitedCode;
    if (this.announcedCode === previous) return;
    this.triggers[previous]?.demandChanged();
    this.triggers[this.announcedCode]?.demandChanged();
  }

  private attachRegisters(): void {
    const { enable, triggerFlag, triggerCode, softwareTrigger } = this;
    for (const register of this.settings) {
      register.interceptWrite((written) => (enable.isSet || this.busy ? register.value : written));
    }
    const flags = triggerFlag.register;
    flags.interceptWrite((written, lanes) => flags.value & ~(written & lanes));
    for (const { register } of [enable, triggerFlag, triggerCode]) register.afterWrite(() => this.update());
    softwareTrigger.register.afterWrite((_, written) => {
      if (softwareTrigger.in(written)) this.trigger(Trigger.software);
    });
  }

  private attachTriggers(): void {
    const request = this.core.pins.function(`#DMAREQ${this.index}`).changed;
    this.triggers[Trigger.fallingEdge] = this.triggers[Trigger.risingEdge] = request;
    request.listen({
      wanted: () => this.awaitedCode === Trigger.fallingEdge || this.awaitedCode === Trigger.risingEdge,
      notify: (level) => this.trigger(level ? Trigger.risingEdge : Trigger.fallingEdge),
    });
    triggerFactors(this.index).forEach((id, offset) => {
      const code = Trigger.firstFactor + offset;
      const { event } = this.core.itc.factor(id);
      this.triggers[code] = event;
      event.listen({ wanted: () => this.awaitedCode === code, notify: () => this.trigger(code) });
    });
  }
}
