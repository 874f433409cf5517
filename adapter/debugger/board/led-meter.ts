import type { LedDescription } from '../../../emulator/boards/board';
import type { Machine } from '../../../emulator/machine';
import type { Pin } from '../../../emulator/pins/pin';

/** A measurement ends after this many edges, so that a fast output costs no more than a slow one. */
const MOST_EDGES = 257;
/** Fewer edges than make a whole period are a blink, which the eye follows. */
const FEWEST_EDGES = 3;

/** Measures an LED's average brightness between two looks at it. */
export class LedMeter {
  private readonly pin: Pin;
  private edges: { time: number; lit: boolean }[] = [];
  private startedAt = 0;
  private stopListening?: () => void;

  constructor(
    private readonly machine: Machine,
    readonly description: LedDescription,
  ) {
    this.pin = machine.chip.pins.pin(description.pin);
    machine.chip.store.afterRestore(() => this.discard());
  }

  /** A pin that nothing drives carries no current, whatever it reads. */
  private get lit(): boolean {
    const { pin } = this;
    return pin.level === this.description.activeLevel && (pin.isOutput || pin.drivenFromOutside !== null);
  }

  /** From 0 to 1: the average since the last averaged look, or else 0 or 1 for this instant. */
  brightness(averaged: boolean): number {
    const average = averaged ? this.average() : undefined;
    if (averaged) this.start();
    else this.discard();
    return average ?? Number(this.lit);
  }

  private average(): number | undefined {
    const { edges, startedAt } = this;
    if (edges.length < FEWEST_EDGES) return undefined;
    // Whole periods only, or the brightness would beat against the refresh.
    const last = edges.length - 1 - ((edges.length - 1) % 2);
    const span = edges[last].time - edges[0].time;
    // A burst of edges says little about a stretch in which the pin mostly rested.
    const rested = this.stopListening && span < (this.machine.chip.scheduler.now - startedAt) / 4;
    if (rested || span === 0) return undefined;
    let litTime = 0;
    for (let at = 0; at < last; at++) if (edges[at].lit) litTime += edges[at + 1].time - edges[at].time;
    return litTime / span;
  }

  private start(): void {
    const { scheduler } = this.machine.chip;
    this.edges = [];
    this.startedAt = scheduler.now;
    this.stopListening ??= this.pin.changed.on(() => {
      if (this.edges.push({ time: scheduler.now, lit: this.lit }) === MOST_EDGES) this.stop();
    });
  }

  private stop(): void {
    this.stopListening?.();
    this.stopListening = undefined;
  }

  private discard(): void {
    this.stop();
    this.edges = [];
  }
}
