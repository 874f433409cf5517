import type { Pin } from '../pins/pin';
import { digitalLevel } from '../pins/pins';
import type { Field } from '../registers/io-registers';
import type { Signal } from '../signal';
import type { Core, Peripheral } from './core';
import type { Factor } from './interrupt-controller';

type Parts = Pick<Core, 'store' | 'io' | 'cpu' | 'pins' | 'itc'>;

/** What a factor looks for: a pin in the selected group that differs from its idle level. */
interface Condition {
  /** Pin names by the value of `select`, lowest bit first. */
  readonly groups: readonly string[][];
  readonly select: Field;
  /** The other fields that decide the condition. */
  readonly settings: readonly Field[];
  idleLevels(): number;
  mask(): number;
  actsOnLevel(): boolean;
}

function portCondition({ io }: Parts, n: number): Condition {
  const [activeHigh, onEdge] = [io.field(`SPPT${n}`), io.field(`SEPT${n}`)];
  return {
    groups: [[`K6${n}`], [n < 5 ? `K5${n}` : `P3${n - 4}`], [`P0${n}`], [`P2${n}`]],
    select: io.field(`SPT${n}`),
    settings: [activeHigh, onEdge],
    idleLevels: () => activeHigh.value ^ 1,
    mask: () => 1,
    actsOnLevel: () => !onEdge.isSet,
  };
}

/** The lowest pin of each group that a key input can select. */
const KEY_GROUPS = [
  ['K50', 'K60', 'P00', 'P20'],
  ['K60', 'K64', 'P04', 'P24'],
];

function keyCondition({ io }: Parts, n: number): Condition {
  const [compare, mask] = [io.field(`SCPK${n}`), io.field(`SMPK${n}`)];
  return {
    groups: KEY_GROUPS[n].map((first) =>
      Array.from({ length: mask.info.width }, (_, bit) => `${first[0]}${first[1]}${Number(first[2]) + bit}`),
    ),
    select: io.field(`SPPK${n}`),
    settings: [compare, mask],
    idleLevels: () => compare.value,
    mask: () => mask.value,
    actsOnLevel: () => false,
  };
}

/** Raises one factor from its pins, which it observes only while the event is wanted. */
class Detector {
  private readonly groups: Pin[][];
  private readonly source: Signal;
  private readonly factor: Factor;
  /** `active` is kept only while `listening`. */
  private readonly state: { listening: boolean; active: boolean };

  constructor(
    { store, pins, itc }: Parts,
    id: string,
    private readonly condition: Condition,
  ) {
    const { select, settings } = condition;
    this.state = store.track(`input interrupt ${id}`, { listening: false, active: false });
    this.source = itc.source(id);
    this.factor = itc.factor(id);
    this.groups = condition.groups.map((names) => names.map((name) => pins.pin(name)));
    this.groups.forEach((group, choice) =>
      group.forEach((pin, bit) => {
        const wanted = (): boolean =>
          this.state.listening && select.value === choice && ((condition.mask() >> bit) & 1) !== 0;
        pin.changed.listen({ wanted, notify: () => this.detect() });
      }),
    );
    for (const register of new Set([select, ...settings].map((field) => field.register))) {
      register.afterWrite(() => {
        this.detect();
        this.announceToAllPins();
      });
    }
    // Giving a pin to the A/D converter changes what is seen of it, though not its level.
    pins.routingChanged.on(() => this.detect());
    this.source.onDemand(() => {
      this.followDemand();
      if (this.holdsFlag) this.raise();
    });
  }

  reset(): void {
    // The pins' return to their first functions is no input.
    this.factor.flag.value = 0;
    this.state.listening = false;
    this.factor.event.demandChanged();
    this.announceToAllPins();
  }

  /** With its clock stopped the edge detector is bypassed, so the level alone restarts the chip. */
  bypassEdgeDetector(): void {
    const { enable, startsIdma, flag } = this.factor;
    if (this.state.active && !flag.isSet && (enable.isSet || startsIdma)) this.raise();
  }

  private get holdsFlag(): boolean {
    return this.state.active && this.condition.actsOnLevel() && !this.factor.flag.isSet;
  }

  private sample(): boolean {
    const { condition } = this;
    const group = this.groups[condition.select.value];
    const mask = condition.mask();
    const idle = condition.idleLevels();
    for (let bit = 0; bit < group.length; bit++) {
      if ((mask >> bit) & 1 && digitalLevel(group[bit]) !== ((idle >> bit) & 1)) return true;
    }
    return false;
  }

  private detect(): void {
    const { state } = this;
    if (!state.listening) return;
    const wasActive = state.active;
    state.active = this.sample();
    if ((state.active && !wasActive) || this.holdsFlag) this.raise();
  }

  private raise(): void {
    this.source.emit();
    this.followDemand();
  }

  private followDemand(): void {
    const { wanted } = this.source;
    if (wanted === this.state.listening) return;
    this.state.listening = wanted;
    this.state.active = wanted && this.sample();
    for (const pin of this.groups[this.condition.select.value]) pin.changed.demandChanged();
  }

  private announceToAllPins(): void {
    for (const group of this.groups) for (const pin of group) pin.changed.demandChanged();
  }
}

/** The eight port input interrupts and the two key input interrupts. */
export class PortInterrupts implements Peripheral {
  private readonly detectors: Detector[];

  constructor(core: Parts) {
    const ports = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => new Detector(core, `P${n}`, portCondition(core, n)));
    const keys = [0, 1].map((n) => new Detector(core, `K${n}`, keyCondition(core, n)));
    this.detectors = [...ports, ...keys];
    core.cpu.modeChanged.on(() => {
      if (core.cpu.mode !== 'sleep' && core.cpu.mode !== 'halt2') return;
      for (const port of ports) port.bypassEdgeDetector();
    });
  }

  reset(): void {
    for (const detector of this.detectors) detector.reset();
  }
}
