import { ADDRESS_MASK } from '../../bus/arena';
import type { Field } from '../../registers/io-registers';
import { Signal } from '../../signal';
import type { Core } from '../core';
import type { Factor } from '../interrupt-controller';
import {
  type ControlWords,
  countBlock,
  counterOf,
  countUnits,
  movesBlocks,
  unitsPerTrigger,
} from './control-words';
import type { DmaPort } from './dma-port';

const CHANNELS = 128;
const DESCRIPTOR_BYTES = 12;
const NAMES = Array.from({ length: CHANNELS }, (_, channel) => `IDMA channel ${channel}`);
/** The steps of the manual's flow charts that use no bus take a clock each. */
const Clocks = { findDescriptor: 1, countUnit: 1, countBlock: 2 } as const;

/** One request's way along a chain of channels. The control words are those of the channel at work. */
export type IdmaRun = ControlWords & {
  phase: 'idle' | 'load' | 'move' | 'store';
  bySoftware: boolean;
  first: number;
  channel: number;
  descriptor: number;
  units: number;
  left: number;
  linked: boolean;
  /** Whether the first channel's counter has reached 0. */
  firstEnded: boolean;
  /** Whether DINTEN is set in every channel so far, in any, and in any whose counter has reached 0. */
  allInterrupt: boolean;
  anyInterrupts: boolean;
  endedInterrupts: boolean;
};

type Parts = Pick<Core, 'board' | 'store' | 'io' | 'cpu' | 'itc'>;

/** Intelligent DMA: 128 channels whose control words are in memory. */
export class Idma {
  readonly enable: Field;
  readonly softwareStart: Field;
  readonly baseLow: Field;
  readonly baseHigh: Field;
  readonly run: IdmaRun;
  /** A channel's descriptor has been read. */
  readonly loaded = new Signal();
  /** The last channel of a chain is done, and the interrupt controller is about to be told. */
  readonly finishing = new Signal();
  private readonly softwareChannel: Field;
  private readonly ended: Signal;
  private readonly factors: (Factor | undefined)[];

  constructor(
    private readonly core: Parts,
    private readonly port: DmaPort,
  ) {
    const { io, store, itc, cpu } = core;
    // prettier-ignore
    this.run = store.track<IdmaRun>('idma', {
      count: 0, source: 0, destination: 0, phase: 'idle', bySoftware: false, first: 0, channel: 0, descriptor: 0,
      units: 0, left: 0, linked: false, firstEnded: false, allInterrupt: false, anyInterrupts: false,
      endedInterrupts: false,
    });
    this.enable = io.field('IDMAEN');
    this.softwareStart = io.field('DSTART');
    this.softwareChannel = io.field('DCHN');
    this.baseLow = io.field('DBASEL');
    this.baseHigh = io.field('DBASEH');
    this.ended = itc.source('IDMA');
    this.factors = NAMES.map((_, channel) => itc.factors.find(({ idma }) => idma?.channel === channel));
    for (const { register } of [this.baseLow, this.baseHigh]) {
      register.interceptWrite((written) => (this.enable.isSet ? register.value : written));
    }
    const start = this.softwareStart.register;
    start.interceptWrite((written) => written | (start.value & this.softwareStart.mask));
    for (const register of [start, this.enable.register]) {
      register.afterWrite(() => {
        if (this.ready) cpu.counter.endSlice();
      });
    }
  }

  get ready(): boolean {
    return this.enable.isSet && (this.softwareStart.isSet || this.core.itc.idmaRequest !== undefined);
  }

  get busy(): boolean {
    return this.run.phase !== 'idle';
  }

  get base(): number {
    return (this.baseHigh.value << 16) | this.baseLow.value;
  }

  /** Of the channel at work. */
  get name(): string {
    return NAMES[this.run.channel];
  }

  /** The factor that belongs to the run's first channel, whether or not it started the run. */
  get factor(): Factor | undefined {
    return this.factors[this.run.first];
  }

  reset(): void {
    this.run.phase = 'idle';
  }

  start(): void {
    const { run } = this;
    const requested = this.softwareStart.isSet ? undefined : this.core.itc.idmaRequest?.idma;
    run.bySoftware = requested === undefined;
    run.first = run.channel = requested?.channel ?? this.softwareChannel.value;
    run.linked = run.anyInterrupts = run.endedInterrupts = false;
    run.allInterrupt = true;
    run.phase = 'load';
    this.port.acquire();
  }

  proceed(): void {
    const { run, port } = this;
    do {
      port.master = this.name;
      if (run.phase === 'load') this.load();
      else if (run.phase === 'move') this.move();
      else this.store();
    } while (this.busy && port.hasTime);
  }

  private load(): void {
    const { run, port } = this;
    run.descriptor = (this.base + run.channel * DESCRIPTOR_BYTES) & ADDRESS_MASK & -4;
    port.spend(Clocks.findDescriptor);
    run.count = port.read(run.descriptor, 4);
    run.source = port.read(run.descriptor + 4, 4);
    run.destination = port.read(run.descriptor + 8, 4);
    run.left = run.units = unitsPerTrigger(run);
    run.phase = 'move';
    this.loaded.emit();
  }

  private move(): void {
    const { run, port } = this;
    const units = port.copy(run, run.left, Clocks.countUnit);
    countUnits(run, units);
    run.left -= units;
    if (run.left === 0) run.phase = 'store';
  }

  private store(): void {
    const { run, port } = this;
    if (movesBlocks(run)) {
      countBlock(run, run.units);
      port.spend(Clocks.countBlock);
    }
    port.write(run.descriptor, 4, run.count);
    port.write(run.descriptor + 4, 4, run.source);
    port.write(run.descriptor + 8, 4, run.destination);
    // DINTEN and LNKEN are their words' sign bits.
    const interrupts = run.source < 0;
    const links = run.count < 0;
    const ended = counterOf(run) === 0;
    if (!run.linked) run.firstEnded = ended;
    run.allInterrupt &&= interrupts;
    run.anyInterrupts ||= interrupts;
    run.endedInterrupts ||= ended && interrupts;
    if (!links) return this.finish();
    run.channel = (run.count >> 24) & (CHANNELS - 1);
    run.linked = true;
    run.phase = 'load';
  }

  private finish(): void {
    const { run, factor } = this;
    const { itc, board } = this.core;
    this.port.release();
    run.phase = 'idle';
    this.finishing.emit();
    if (run.bySoftware) {
      this.softwareStart.value = 0;
      // The same channel's hardware request is dropped unserved.
      if (factor?.startsIdma) itc.finishIdma(factor, 'count-remains');
      if (run.endedInterrupts && board.idmaSoftwareInterrupt) this.ended.emit();
    } else if (factor) {
      const ending = run.allInterrupt ? 'ended-with-interrupt' : 'ended-silently';
      itc.finishIdma(factor, run.firstEnded ? ending : 'count-remains');
    }
  }
}
