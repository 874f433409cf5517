import type { Stop } from '../../../emulator/stop';
import type { Breakpoints } from '../breakpoints';
import type { Granularity } from '../control/plans';
import type { Outcome } from '../control/runner';
import type { InlineDepths } from '../control/steps';
import type { Target } from '../target';
import { finish, type Probe, type Replay, type Travel } from './replay';
import { type Moment, progressOf } from './snapshots';
import { BackStepper } from './step-back';
import { Trail } from './trail';

export interface PastInstruction {
  readonly cycles: number;
  readonly pc: number;
  readonly word: number;
}

/** Something that stops a run backwards, and a clock count within the instruction or DMA unit to stop before. */
interface Find {
  readonly cycles: number;
  readonly outcome: Outcome;
}

/** The commands that move through history. */
export class Rewinder {
  /** Where a pause leaves the machine, which a search takes to and fro. */
  private refuge?: Moment;
  private readonly stops: Probe<Find>;

  constructor(
    private readonly target: Target,
    private readonly replay: Replay,
    private readonly breakpoints: Breakpoints,
  ) {
    this.stops = {
      addresses: () => breakpoints.addresses,
      usesTriggers: true,
      visit: (stop) => this.visit(stop),
    };
  }

  get travelling(): boolean {
    return this.refuge !== undefined;
  }

  reverseContinue(): Travel<Outcome> {
    return this.begin((before) => this.backToStop(before));
  }

  stepBack(granularity: Granularity, depths: InlineDepths): Travel<Outcome> {
    return this.begin((before) => this.backOneStep(before, granularity, depths));
  }

  seekTo(cycles: number): Travel<Outcome> {
    return this.begin(() => this.goTo(cycles));
  }

  /** Gives up the command under way, if any. */
  abandon(): void {
    if (!this.refuge) return;
    this.replay.watch();
    this.replay.timeline.restore(this.refuge);
    this.refuge = undefined;
  }

  /** Oldest first. The machine ends as it was. */
  recentInstructions(count: number): PastInstruction[] {
    this.refuge = this.replay.timeline.mark();
    try {
      return finish(this.listBack(count));
    } finally {
      this.abandon();
    }
  }

  private begin<Result>(travel: (now: number) => Travel<Result>): Travel<Result> {
    this.refuge = this.replay.timeline.mark();
    return this.stayAfter(travel(this.refuge.cycles));
  }

  private *stayAfter<Result>(travel: Travel<Result>): Travel<Result> {
    const result = yield* travel;
    this.refuge = undefined;
    return result;
  }

  private *listBack(count: number): Travel<PastInstruction[]> {
    const { machine } = this.target;
    const trail = new Trail(machine, this.replay);
    const found: PastInstruction[] = [];
    for (let progress = progressOf(machine); found.length < count;) {
      const step = yield* trail.before(progress);
      if (!step) break;
      if (step.trap !== 'interrupt') found.push({ cycles: step.cycles, pc: step.pc, word: step.word });
      progress = step.progress;
    }
    return found.reverse();
  }

  private *goTo(cycles: number): Travel<Outcome> {
    const { snapshots, end } = this.replay.timeline;
    if (cycles < snapshots.first.cycles) return this.goToStart();
    yield* this.replay.seek(Math.min(cycles, end));
    return { reason: 'done' };
  }

  private goToStart(): Outcome {
    const { timeline } = this.replay;
    timeline.restore(timeline.snapshots.first);
    return { reason: 'history-start' };
  }

  private *backToStop(before: number): Travel<Outcome> {
    const find = yield* this.replay.findLast(this.stops, { before }, (moment) => (this.refuge = moment));
    return find ? yield* this.land(find, before) : this.goToStart();
  }

  private *backOneStep(before: number, granularity: Granularity, depths: InlineDepths): Travel<Outcome> {
    const { replay, stops } = this;
    const stepper = new BackStepper(this.target, replay);
    const step = yield* stepper.destination(granularity, depths);
    if (!step) return yield* this.backToStop(before);
    const find = yield* replay.findLast(stops, { from: step.cycles, before });
    if (find) return yield* this.land(find, before);
    // A stop in a handler that ran just before the destination is for the next step to meet.
    const arrival = yield* stepper.arrival(step);
    const inHandler = yield* replay.findLast(stops, { from: arrival, before: step.cycles });
    yield* replay.seek(inHandler ? step.cycles : arrival);
    if (step.trap !== 'interrupt') this.target.machine.poll();
    return { reason: 'done' };
  }

  private *land({ cycles, outcome }: Find, before: number): Travel<Outcome> {
    if (outcome.reason === 'trigger') yield* this.replay.seekStartOf(Math.min(cycles, before - 1));
    else yield* this.replay.seek(cycles);
    this.target.machine.poll();
    return outcome;
  }

  private visit(stop: Stop): Find | undefined {
    const { cycles, cpu } = this.target.machine;
    const all = this.breakpoints.triggers.take('search');
    if (stop.reason === 'brk') return { cycles, outcome: stop };
    const breakpoints = stop.reason === 'breakpoint' && this.breakpoints.arriveAt(cpu.pc, 'search');
    if (breakpoints) return { cycles, outcome: { reason: 'breakpoint', breakpoints } };
    const last = all.at(-1);
    if (!last) return undefined;
    const hits = all.filter(({ master }) => master === last.master);
    return { cycles: last.master ? last.cycles : last.cycles - 1, outcome: { reason: 'trigger', hits } };
  }
}
