import type { Machine } from '../../emulator/machine';
import type { Stop } from '../../emulator/stop';
import type { Breakpoint, Breakpoints } from './breakpoints';
import type { Goal, Move, Plan } from './plans';

/** Requests wait for the end of a slice. */
const SLICE_MS = 4;
/** How far the machine runs between looks at the host's clock. */
const BURST_CYCLES = 40_000;

/** Why a plan ended, or (`stuck`) why it waits. */
export type Outcome =
  | { readonly reason: 'done' }
  | { readonly reason: 'breakpoint'; readonly breakpoints: readonly Breakpoint[] }
  | { readonly reason: 'error'; readonly error: unknown }
  | Exclude<Stop, { reason: 'limit' | 'breakpoint' }>;

/** Carries out a plan in short slices, between which the process serves requests. */
export class Runner {
  private plan?: Plan;
  private move?: Move;
  private nextSlice?: NodeJS.Immediate;
  private armed?: { goal: number | undefined };

  constructor(
    private readonly machine: Machine,
    private readonly breakpoints: Breakpoints,
    private readonly onOutcome: (outcome: Outcome) => void,
  ) {
    breakpoints.onChange = () => (this.armed = undefined);
  }

  /** A breakpoint at the present PC does not stop the plan. */
  start(plan: Plan): void {
    this.cancel();
    this.plan = plan;
    this.wake();
  }

  cancel(): void {
    clearImmediate(this.nextSlice);
    this.plan = this.move = this.nextSlice = undefined;
  }

  /** Goes on with a plan that is waiting in standby. */
  wake(): void {
    const { plan } = this;
    if (plan) this.nextSlice ??= setImmediate(() => this.runSlice(plan));
  }

  /** Looks for breakpoints where the CPU now is. In standby it has not reached the PC yet. */
  arrive(): Outcome | undefined {
    const { pc, mode } = this.machine.cpu;
    const breakpoints = mode === 'running' ? this.breakpoints.arriveAt(pc) : undefined;
    return breakpoints && { reason: 'breakpoint', breakpoints };
  }

  private runSlice(plan: Plan): void {
    this.nextSlice = undefined;
    const deadline = performance.now() + SLICE_MS;
    let outcome: Outcome | undefined;
    try {
      do outcome = this.advance(plan);
      while (!outcome && performance.now() < deadline);
    } catch (error) {
      outcome = { reason: 'error', error };
    }
    if (!outcome) return this.wake();
    if (outcome.reason !== 'stuck') this.cancel();
    this.onOutcome(outcome);
  }

  private advance(plan: Plan): Outcome | undefined {
    if (!this.move) {
      const next = plan.next();
      if (next.done) return { reason: 'done' };
      this.move = next.value;
      if (this.move.kind === 'run' && this.machine.cpu.mode === 'running') this.machine.skipBreakpoint();
    }
    return this.move.kind === 'step' ? this.step() : this.runBurst(this.move.goal);
  }

  private step(): Outcome | undefined {
    const stop = this.machine.step();
    if (stop.reason !== 'limit' && stop.reason !== 'breakpoint') return stop;
    this.move = undefined;
    return this.arrive();
  }

  private runBurst(goal: Goal | undefined): Outcome | undefined {
    const { machine } = this;
    this.arm(goal?.address);
    const stop = machine.run(machine.cycles + BURST_CYCLES);
    if (stop.reason === 'limit') return undefined;
    if (stop.reason !== 'breakpoint') return stop;
    if (machine.cpu.pc === goal?.address && machine.cpu.register('sp') >= goal.minimumSp) {
      this.move = undefined;
      if (goal.revisit) return undefined;
    }
    return this.arrive();
  }

  /** Tells the machine of changes only, since each may cost it translated code. */
  private arm(goal: number | undefined): void {
    if (this.armed && this.armed.goal === goal) return;
    this.armed = { goal };
    this.machine.setBreakpoints([...this.breakpoints.addresses, ...(goal === undefined ? [] : [goal])]);
  }
}
