import type { Machine } from '../../../emulator/machine';
import type { Stop } from '../../../emulator/stop';
import { enteredTrap, transferAtPc } from '../control/plans';
import type { Replay, Travel } from './replay';
import { progressOf } from './snapshots';

const FIRST_WINDOW = 256;
const LARGEST_WINDOW = 65_536;
/** A snapshot this far before a stretch makes the next steps back quick. */
const RUN_UP = 100_000;

/** One word or trap entry of the recorded run, with the machine as it was before it. */
export interface Footstep {
  readonly cycles: number;
  readonly progress: number;
  readonly pc: number;
  readonly sp: number;
  readonly word: number;
  readonly awake: boolean;
  readonly inSlot: boolean;
  readonly transfer: 'call' | 'return' | undefined;
  /** An exception is its word's doing; an interrupt comes in a word's place. */
  readonly trap: 'interrupt' | 'exception' | undefined;
  /** Whether a trap is known to have left its frame at `sp`. */
  readonly onTrapFrame: boolean;
  readonly after: { readonly pc: number; readonly sp: number };
}

/** Reads the recorded run backwards, by replaying a stretch at a time in single steps. It moves the machine. */
export class Trail {
  /** The stretch in hand, which ends where `progressOf` is `reach`. */
  private steps: Footstep[] = [];
  private reach = 0;
  private window = FIRST_WINDOW;

  constructor(
    private readonly machine: Machine,
    private readonly replay: Replay,
  ) {}

  /** The step that led to a count of `progressOf`; none at the start of history. */
  *before(progress: number): Travel<Footstep | undefined> {
    if (progress <= this.replay.timeline.snapshots.first.progress) return undefined;
    if (!this.covers(progress)) yield* this.trace(progress);
    const { steps } = this;
    // A step counts for one, or for two if its word traps.
    let at = Math.min(steps.length - 1, progress - 1 - steps[0].progress);
    while (steps[at].progress >= progress) at--;
    return steps[at];
  }

  /** The last match before a step, if the stretch in hand has one. */
  nearby({ progress }: Footstep, matches: (step: Footstep) => boolean): Footstep | undefined {
    if (!this.covers(progress)) return undefined;
    return this.steps.findLast((step) => step.progress < progress && matches(step));
  }

  private covers(progress: number): boolean {
    return this.steps.length > 0 && this.steps[0].progress < progress && progress <= this.reach;
  }

  private *trace(progress: number): Travel {
    const { machine, replay } = this;
    const goesOn = this.steps.at(0)?.progress === progress;
    this.window = goesOn ? Math.min(LARGEST_WINDOW, 4 * this.window) : FIRST_WINDOW;
    const from = progress - this.window;
    const nearest = replay.timeline.snapshots.latest((moment) => moment.progress < from);
    if (nearest.progress < from - 2 * RUN_UP) {
      yield* replay.seekProgress(from - RUN_UP);
      replay.timeline.mark();
    }
    yield* replay.seekProgress(from);
    replay.timeline.mark();
    this.steps = [];
    this.reach = progress;
    while (progressOf(machine) < progress) {
      replay.repeat((limit) => this.step(limit));
      yield;
    }
  }

  private step(limit: number): Stop {
    const { machine } = this;
    const { cpu, cycles } = machine;
    const { pc, trapCount } = cpu;
    const sp = cpu.register('sp');
    const before = {
      cycles,
      progress: progressOf(machine),
      pc,
      sp,
      word: machine.peek(pc, 2) ?? 0,
      awake: cpu.mode === 'running',
      inSlot: cpu.delayedTarget !== undefined,
      onTrapFrame: cpu.trapAt(sp) !== undefined,
    };
    const transfer = transferAtPc(machine);
    const stop = machine.step(limit);
    if (progressOf(machine) === before.progress) return stop;
    const after = { pc: cpu.pc, sp: cpu.register('sp') };
    if (cpu.trapCount === trapCount) {
      this.steps.push({ ...before, after, transfer, trap: undefined });
    } else {
      const trap = enteredTrap(machine).isInterrupt ? 'interrupt' : 'exception';
      this.steps.push({ ...before, after, transfer: undefined, trap });
    }
    return stop;
  }
}
