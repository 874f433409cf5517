import type { Field, IoRegisters, Register } from '../registers/io-registers';
import { type FactorInfo, FACTORS } from '../registers/vectors';
import { Signal } from '../signal';
import type { Core, Peripheral } from './core';

const TTBR_KEY = 0x59;

/** Sources with no factor of their own: the stem of their two switch bits, and the factors that those borrow. */
// prettier-ignore
const BORROWERS = [
  ['SERR2', 'SIO2ES', 'P0', '16TU3'], ['SRX2', 'SIO2RS', 'P1', '16TU5'], ['STX2', 'SIO2TS', 'P3', '16TC5'],
  ['SERR3', 'SIO3ES', 'P2', '16TC3'], ['SRX3', 'SIO3RS', 'P4', '16TU4'], ['STX3', 'SIO3TS', 'P6', '16TC4'],
  ['8TU4', 'T8CH4S', 'P5', '16TU2'], ['8TU5', 'T8CH5S', 'P7', '16TC2'],
] as const;

/** One of the 39 interrupt factors. */
export class Factor {
  readonly flag: Field;
  readonly enable: Field;
  readonly level: Field;
  readonly idma: { readonly channel: number; readonly request: Field; readonly enable: Field } | undefined;
  /** The event that sets the flag, from whichever source has the factor. HSDMA listens here. */
  readonly event = new Signal();
  /** Switch bits that hand the factor to another source. */
  lentBy: Field | undefined;
  borrowerId = '';
  private readonly needsNoBusClock: boolean;

  constructor(
    readonly info: FactorInfo,
    io: IoRegisters,
  ) {
    const { id, priority, idmaChannel: channel } = info;
    this.needsNoBusClock = /^(P\d|K\d|CTM)$/.test(id);
    this.flag = io.field(`F${id}`);
    this.enable = io.field(`E${id}`);
    this.level = io.field(priority);
    this.idma =
      channel === undefined
        ? undefined
        : { channel, request: io.field(`R${id}`), enable: io.field(`DE${id}`) };
  }

  /** The source that has the factor now. */
  get sourceId(): string {
    return this.lentBy?.isSet ? this.borrowerId : this.info.id;
  }

  /** Whether its flag starts IDMA. */
  get startsIdma(): boolean {
    return this.idma !== undefined && this.idma.request.isSet && this.idma.enable.isSet;
  }

  /** Whether its flag makes a request to the CPU. */
  get interrupts(): boolean {
    return this.enable.isSet && !this.idma?.request.isSet;
  }

  /** Whether it works with the bus clock stopped, and so can end HALT2 and SLEEP. */
  get endsDeepStandby(): boolean {
    return this.needsNoBusClock && !this.lentBy?.isSet;
  }
}

/** The ITC: flags, enables, levels, routing to IDMA, and the trap table's base. */
export class InterruptController implements Peripheral {
  /** In vector order. */
  readonly factors: readonly Factor[];
  /** Flags or settings have changed, and the requests have been worked out anew. */
  readonly changed = new Signal();
  /** Of the factors that want IDMA now, the one with the lowest channel. */
  idmaRequest: Factor | undefined;
  /** The flag registers, each with its factors. */
  readonly banks: { flags: Register; factors: Factor[] }[] = [];
  /** The IDMA request and enable registers, each with the bit that makes it set-only. */
  readonly idmaRegisters: { register: Register; setOnly: Field }[] = [];
  private readonly sources = new Map<string, Signal>();
  private readonly state: { trapTableUnlocked: boolean };

  constructor(private readonly core: Pick<Core, 'store' | 'io' | 'cpu'>) {
    const { io, store } = core;
    this.state = store.track('itc', { trapTableUnlocked: false });
    this.factors = FACTORS.map((info) => new Factor(info, io));
    for (const factor of this.factors) {
      factor.event.listen({ wanted: () => !factor.flag.isSet, notify: () => this.setFlag(factor) });
      this.sources.set(factor.info.id, factor.event);
    }
    this.attachFlags();
    this.attachSettings();
    this.attachBorrowers();
    this.protectTrapTable();
    store.afterRestore(() => this.arbitrate());
  }

  get trapTableUnlocked(): boolean {
    return this.state.trapTableUnlocked;
  }

  /** Where a peripheral emits its event: a factor's id, or one such as `SRX2` or `8TU4` that must borrow a factor. */
  source(id: string): Signal {
    const source = this.sources.get(id);
    if (!source) throw new Error(`There is no interrupt source ${id}.`);
    return source;
  }

  factor(id: string): Factor {
    const factor = this.factors.find(({ info }) => info.id === id);
    if (!factor) throw new Error(`There is no interrupt factor ${id}.`);
    return factor;
  }

  reset(): void {
    this.state.trapTableUnlocked = false;
    this.arbitrate();
    for (const { event } of this.factors) event.demandChanged();
  }

  /** What the end of an IDMA transfer does to the factor that started it. */
  finishIdma(factor: Factor, outcome: 'count-remains' | 'ended-silently' | 'ended-with-interrupt'): void {
    if (!factor.idma) return;
    if (outcome === 'ended-with-interrupt') factor.idma.request.value = 0;
    else factor.flag.value = 0;
    if (outcome === 'ended-silently') factor.idma.enable.value = 0;
    this.arbitrate();
    factor.event.demandChanged();
  }

  private setFlag({ flag }: Factor): void {
    if (flag.isSet) return;
    flag.value = 1;
    this.arbitrate();
  }

  private arbitrate(): void {
    let level = 0;
    let best: Factor | undefined;
    let idma: Factor | undefined;
    for (const { flags, factors } of this.banks) {
      if (flags.value === 0) continue;
      for (const factor of factors) {
        if (!factor.flag.isSet) continue;
        if (factor.startsIdma) idma ??= factor;
        if (factor.interrupts && factor.level.value > level) {
          level = factor.level.value;
          best = factor;
        }
      }
    }
    this.idmaRequest = idma;
    this.core.cpu.request(level, best?.info.vector ?? 0, best?.sourceId);
    if (idma) this.core.cpu.counter.endSlice();
    this.changed.emit();
  }

  private attachFlags(): void {
    const resetOnly = this.core.io.field('RSTONLY');
    for (const flags of new Set(this.factors.map(({ flag }) => flag.register))) {
      const factors = this.factors.filter(({ flag }) => flag.register === flags);
      this.banks.push({ flags, factors });
      flags.interceptWrite((written) => (resetOnly.isSet ? flags.value & ~written : written));
      flags.afterWrite((previous) => {
        const toggled = previous ^ flags.value;
        this.arbitrate();
        for (const { flag, event } of factors) if (toggled & flag.mask) event.demandChanged();
      });
    }
  }

  private attachSettings(): void {
    const registersOf = (field: (factor: Factor) => Field | undefined): Set<Register> =>
      new Set(this.factors.flatMap((factor) => field(factor)?.register ?? []));
    const requests = registersOf(({ idma }) => idma?.request);
    const enables = registersOf(({ idma }) => idma?.enable);
    for (const [registers, mode] of [
      [requests, 'IDMAONLY'],
      [enables, 'DENONLY'],
    ] as const) {
      const setOnly = this.core.io.field(mode);
      for (const register of registers) {
        this.idmaRegisters.push({ register, setOnly });
        register.interceptWrite((written) => (setOnly.isSet ? register.value | written : written));
      }
    }
    const all = [requests, enables, registersOf(({ enable }) => enable), registersOf(({ level }) => level)];
    for (const registers of all)
      for (const register of registers) register.afterWrite(() => this.arbitrate());
  }

  private attachBorrowers(): void {
    for (const [id, stem, ...lenders] of BORROWERS) {
      const borrower = new Signal();
      this.sources.set(id, borrower);
      lenders.forEach((lenderId, index) => {
        const factor = this.factor(lenderId);
        const lent = (factor.lentBy = this.core.io.field(`${stem}${index}`));
        factor.borrowerId = id;
        const owner = new Signal();
        this.sources.set(lenderId, owner);
        owner.feed(factor.event, () => !lent.isSet);
        borrower.feed(factor.event, () => lent.isSet);
        lent.register.afterWrite(() => {
          if (factor.flag.isSet) this.arbitrate();
          factor.event.demandChanged();
        });
      });
    }
  }

  private protectTrapTable(): void {
    const { io } = this.core;
    const { state } = this;
    io.register('ITC_TTBR_PROT').afterWrite((_, written) => (state.trapTableUnlocked = written === TTBR_KEY));
    for (const name of ['ITC_TTBR_LO', 'ITC_TTBR_HI']) {
      const register = io.register(name);
      register.interceptWrite((written, lanes) => {
        const accepted = state.trapTableUnlocked ? written : register.value;
        if (name === 'ITC_TTBR_HI' && lanes > 0xff) state.trapTableUnlocked = false;
        return accepted;
      });
    }
  }
}
