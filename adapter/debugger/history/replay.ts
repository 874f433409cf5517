import type { Machine } from '../../../emulator/machine';
import type { Stop } from '../../../emulator/stop';
import type { Breakpoints } from '../breakpoints';
import type { Bursts } from '../control/bursts';
import { type Moment, progressOf } from './snapshots';
import type { Timeline } from './timeline';

const BURST_CYCLES = 256_000;
/** A search looks at the nearest clocks first, since a breakpoint in a hot loop makes replay slow. */
const FIRST_WINDOW_CYCLES = 4096;
const WINDOW_GROWTH = 16;
/** Longer than most instructions. */
const BOUNDARY_MARGIN = 64;

/** Work on the recorded run. It yields often, so that requests can be served. */
export type Travel<Result = void> = Generator<void, Result, void>;

/** What a backward search looks for. */
export interface Probe<Found> {
  addresses(): Iterable<number>;
  readonly usesTriggers?: boolean;
  /** Listens to the machine while it is searched. Returns what ends that. */
  listen?(): () => void;
  /** Called whenever the machine returns, before any input of that clock count. */
  visit(stop: Stop): Found | undefined;
}

export function finish<Result>(travel: Travel<Result>): Result {
  for (;;) {
    const next = travel.next();
    if (next.done) return next.value;
  }
}

/** Moves the machine about in the recorded run. */
export class Replay {
  private stopListening?: () => void;

  constructor(
    private readonly machine: Machine,
    readonly timeline: Timeline,
    private readonly bursts: Bursts,
    private readonly breakpoints: Breakpoints,
  ) {}

  /** Goes to the first place at or after a clock count where the machine can stand. */
  *seek(cycles: number): Travel {
    const { machine, timeline } = this;
    const from = timeline.snapshots.latest((moment) => moment.cycles <= cycles);
    this.watch();
    if (machine.cycles > cycles || machine.cycles < from.cycles) timeline.restore(from);
    timeline.applyDueInputs();
    while (machine.cycles < cycles) {
      this.run(BURST_CYCLES, cycles);
      yield;
    }
  }

  /** Goes to just after the word or trap entry that brought `progressOf` to a count. */
  *seekProgress(progress: number): Travel {
    const { machine, timeline } = this;
    this.watch();
    timeline.restore(timeline.snapshots.latest((moment) => moment.progress < progress));
    timeline.applyDueInputs();
    while (progressOf(machine) < progress) {
      // Each takes a clock at least, so this cannot overshoot.
      this.run(Math.min(BURST_CYCLES, progress - progressOf(machine)), Infinity);
      yield;
    }
  }

  /** Goes to the start of the instruction, trap entry or DMA unit that is under way at a clock count. */
  *seekStartOf(cycles: number): Travel {
    const { machine, timeline } = this;
    const first = timeline.snapshots.first.cycles;
    const wanted = Math.max(cycles, first);
    let margin = BOUNDARY_MARGIN;
    do yield* this.seek(Math.max(first, wanted - (margin *= 2)));
    while (machine.cycles > wanted);
    timeline.mark();
    let start = machine.cycles;
    while (machine.cycles < wanted) {
      this.run(1, wanted);
      if (machine.cycles <= wanted) start = machine.cycles;
    }
    yield* this.seek(start);
  }

  /** The last find from clock count `from` up to `before`. `cleared` hears how far back there is none. */
  *findLast<Found>(
    probe: Probe<Found>,
    { from = 0, before }: { from?: number; before: number },
    cleared?: (moment: Moment) => void,
  ): Travel<Found | undefined> {
    const { machine, timeline } = this;
    const earliest = Math.max(from, timeline.snapshots.first.cycles);
    for (let end = before, window = FIRST_WINDOW_CYCLES; end > earliest; window *= WINDOW_GROWTH) {
      const snapshot = timeline.snapshots.latest(({ cycles }) => cycles < end);
      yield* this.seek(Math.max(earliest, snapshot.cycles, end - window));
      if (machine.cycles >= end) continue;
      const start = timeline.mark();
      // Restoring also makes the machine heed a breakpoint that it has just passed.
      timeline.restore(start);
      this.watch(probe);
      let found: Found | undefined;
      while (machine.cycles < end) {
        this.run(BURST_CYCLES, end, (stop) => (found = probe.visit(stop) ?? found));
        yield;
      }
      this.watch();
      if (found !== undefined) return found;
      cleared?.(start);
      end = start.cycles;
    }
    return undefined;
  }

  /** Has the machine stop for a probe, or else for nothing of the debugger's. */
  watch(probe?: Probe<unknown>): void {
    const { triggers } = this.breakpoints;
    this.stopListening?.();
    this.stopListening = probe?.listen?.();
    triggers.take('search');
    triggers.enabled = probe?.usesTriggers ?? false;
    this.machine.setBreakpoints(probe?.addresses() ?? []);
  }

  /** Like `Timeline.advance`, for a stretch that is known to have run to its end before. */
  repeat(move: (limit: number) => Stop): void {
    const stop = this.timeline.advance((limit) => {
      if (limit === Infinity) throw new Error('The replay ran past the end of the recording.');
      return move(limit);
    });
    if (stop.reason === 'fault') throw new Error(`The replay left the recorded run. ${stop.message}`);
  }

  private run(cycles: number, until: number, visit?: (stop: Stop) => void): void {
    this.repeat((limit) => {
      const stop = this.bursts.run(cycles, Infinity, { limit: Math.min(limit, until), patient: true });
      visit?.(stop);
      return stop;
    });
  }
}
