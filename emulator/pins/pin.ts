import { Signal } from '../signal';

export type Level = 0 | 1;

/** A peripheral's end of a pin, such as `TM0` or `SIN1`. The port registers decide whether it has a pin. */
export class PinFunction {
  pin: Pin | undefined;
  /** The `level` changed, through the pin or by being connected to it. */
  readonly changed = new Signal<Level>();
  /** What the peripheral drives at the present time; undefined while it only listens. */
  output: () => Level | undefined = () => undefined;
  /** What a device attached to this function, such as a terminal, puts on a pin that nothing else drives. */
  undriven: (() => Level) | undefined;
  private replan: (() => void) | undefined;

  constructor(readonly name: string) {
    this.changed.onDemand(() => this.pin?.changed.demandChanged());
  }

  /** With no pin, an input sees a high level. */
  get level(): Level {
    return this.pin?.level ?? 1;
  }

  /** While true, the peripheral must call `outputChanged` at the time of each edge. */
  get observed(): boolean {
    return this.pin?.changed.wanted ?? false;
  }

  /** `replan` is called whenever `observed` may have changed. */
  drive(output: () => Level | undefined, replan?: () => void): this {
    this.output = output;
    this.replan = replan;
    return this;
  }

  /** Harmless if the level is still the same. */
  outputChanged(): void {
    this.pin?.update();
  }

  observersChanged(): void {
    this.replan?.();
  }
}

/** What the board does to a pin. */
export type Outside = { driven: Level | null; pull: Level };

/** One pin of the chip. Its level is worked out when asked for, and its edges only while they are wanted. */
export class Pin {
  readonly changed = new Signal<Level>();
  /** The level last announced; undefined while nobody listens. */
  private announced: Level | undefined;
  private switching = false;

  constructor(
    readonly name: string,
    private selected: PinFunction,
    private readonly outside: Outside,
  ) {
    selected.pin = this;
    this.changed.onDemand(() => {
      this.announced = this.changed.wanted ? (this.announced ?? this.level) : undefined;
      this.selected.observersChanged();
    });
    this.changed.listen({
      wanted: () => this.selected.changed.wanted,
      notify: (level) => {
        if (!this.switching) this.selected.changed.emit(level);
      },
    });
  }

  get function(): PinFunction {
    return this.selected;
  }

  get isOutput(): boolean {
    return this.selected.output() !== undefined;
  }

  /** The chip's driver wins over the board's. A floating pin reads low. */
  get level(): Level {
    return this.selected.output() ?? this.outside.driven ?? this.selected.undriven?.() ?? this.outside.pull;
  }

  get drivenFromOutside(): Level | null {
    return this.outside.driven;
  }

  /** `null` lets go of the pin. */
  driveFromOutside(level: Level | null): void {
    this.outside.driven = level;
    this.update();
  }

  update(): void {
    if (this.announced === undefined) return;
    const { level } = this;
    if (level === this.announced) return;
    this.announced = level;
    this.changed.emit(level);
  }

  select(next: PinFunction): void {
    const previous = this.selected;
    if (next === previous) {
      this.update();
      return;
    }
    const wasLow = this.level === 0;
    this.connect(next);
    // The new function sees no edge of the pin's, only the change from the high level of having no pin.
    this.switching = true;
    this.update();
    this.switching = false;
    previous.observersChanged();
    this.changed.demandChanged();
    if (wasLow) previous.changed.emit(1);
    if (this.level === 0) next.changed.emit(0);
  }

  /** After a restore: takes the function and the level as they are, with no edge. */
  resume(selected: PinFunction): void {
    this.connect(selected);
    this.announced = this.changed.wanted ? this.level : undefined;
  }

  private connect(next: PinFunction): void {
    this.selected.pin = undefined;
    this.selected = next;
    next.pin = this;
  }
}
