import type { Field } from '../registers/io-registers';
import { Signal } from '../signal';
import type { Pulses } from '../time/pulses';
import type { Core, Peripheral } from './core';

type Parts = Pick<Core, 'store' | 'scheduler' | 'io' | 'clocks'>;

/** The register table spells each choice as "θ/N". */
function divisorsOf({ info }: Field): number[] {
  return Object.values(info.values ?? {}).map((meaning) => Number(meaning.split('/')[1]));
}

/** One output of the prescaler. All are taps of one free-running divider, so a first pulse may come early. */
export class PrescalerOutput implements Pulses {
  readonly changed = new Signal();
  private readonly divisors: number[];
  /** `divisor` is 0 while the output is off. */
  private readonly state: { divisor: number; offset: number };

  constructor(
    private readonly core: Parts,
    readonly on: Field,
    readonly select: Field,
    readonly bypass?: Field,
  ) {
    this.divisors = divisorsOf(select);
    this.state = core.store.track(`prescaler ${select.info.name}`, { divisor: 0, offset: 0 });
    for (const register of new Set([on.register, bypass?.register]))
      register?.afterWrite(() => this.update());
    core.clocks.thetaChanged.on(() => {
      if (this.state.divisor !== 0) this.changed.emit();
    });
  }

  /** What the registers select, even while the output is off. */
  get divisor(): number {
    return this.bypass?.isSet ? 1 : this.divisors[this.select.value];
  }

  get count(): number {
    const { divisor, offset } = this.state;
    return divisor === 0 ? offset : offset + Math.floor(this.thetaHalves / (2 * divisor));
  }

  get hz(): number {
    return this.state.divisor === 0 ? 0 : this.core.clocks.thetaHz / this.state.divisor;
  }

  /** Whether half a period has gone by since the last pulse. */
  get inSecondHalf(): boolean {
    const { divisor } = this.state;
    return divisor !== 0 && this.thetaHalves % (2 * divisor) >= divisor;
  }

  /** `count` may end in .5, for the edge between two pulses. */
  timeOf(count: number): number {
    const { divisor, offset } = this.state;
    return divisor === 0 ? Infinity : this.core.clocks.thetaHalves.timeOf((count - offset) * 2 * divisor);
  }

  update(): void {
    const divisor = this.on.isSet ? this.divisor : 0;
    if (divisor === this.state.divisor) return;
    const { count } = this;
    Object.assign(this.state, { divisor, offset: 0 });
    this.state.offset = count - this.count;
    this.changed.emit();
  }

  private get thetaHalves(): number {
    return this.core.clocks.thetaHalves.countAt(this.core.scheduler.now);
  }
}

/** Divides θ for the timers and the A/D converter. */
export class Prescaler implements Peripheral {
  readonly timers8: PrescalerOutput[];
  readonly timers16: PrescalerOutput[];
  readonly adc: PrescalerOutput;

  constructor(core: Parts) {
    const output = (on: string, select: string, bypass?: string): PrescalerOutput =>
      new PrescalerOutput(
        core,
        core.io.field(on),
        core.io.field(select),
        bypass ? core.io.field(bypass) : undefined,
      );
    const timers = [0, 1, 2, 3, 4, 5];
    this.timers8 = timers.map((n) => output(`P8TON${n}`, `P8TS${n}`, `P8TPCK${n}`));
    this.timers16 = timers.map((n) => output(`P16TON${n}`, `P16TS${n}`));
    this.adc = output('PSONAD', 'PSAD');
  }

  reset(): void {
    for (const output of [...this.timers8, ...this.timers16, this.adc]) output.update();
  }
}
