import type { Machine } from '../../emulator/machine';
import type { Stop } from '../../emulator/stop';
import type { Breakpoint, Breakpoints } from './breakpoints';
import { Bursts } from './bursts';
import { Pacer } from './pacer';
import type { Goal, Move, Plan } from './plans';

/** Requests wait for the end of a slice. */
const SLICE_MS = 4;
/** Bursts are sized so that the host's clock is looked at about this often. */
const BURST_MS = 1;
const SHORTEST_BURST_CYCLES = 1000;
/** Fast code can turn slow at any moment, and a burst of that must still end in time for a pause. */
const LONGEST_BURST_CYCLES = 512_000;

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
  private sleep?: NodeJS.Timeout;
  private burstCycles = SHORTEST_BURST_CYCLES;
  /** The standby has been reported as one that only an input can end, and time passes in it. */
  private patient = false;
  private readonly pacer: Pacer;
  private readonly bursts: Bursts;
  private armed?: { goal: number | undefined };

  constructor(
    private readonly machine: Machine,
    private readonly breakpoints: Breakpoints,
    speed: number,
    private readonly onOutcome: (outcome: Outcome) => void,
  ) {
    this.pacer = new Pacer(machine, speed);
    this.bursts = new Bursts(machine);
    breakpoints.onChange = () => (this.armed = undefined);
  }

  /** A breakpoint at the present PC does not stop the plan. */
  start(plan: Plan): void {
    this.cancel();
    this.plan = plan;
    this.pacer.restart();
    this.wake();
  }

  cancel(): void {
    clearImmediate(this.nextSlice);
    clearTimeout(this.sleep);
    this.plan = this.move = this.nextSlice = undefined;
  }

  /** Goes on with a plan that is waiting, in standby or for its time. */
  wake(): void {
    this.patient = false;
    this.schedule(0);
  }

  /** Looks for breakpoints where the CPU now is. In standby it has not reached the PC yet. */
  arrive(): Outcome | undefined {
    const { pc, mode } = this.machine.cpu;
    const breakpoints = mode === 'running' ? this.breakpoints.arriveAt(pc) : undefined;
    return breakpoints && { reason: 'breakpoint', breakpoints };
  }

  private schedule(delay: number): void {
    const { plan } = this;
    clearTimeout(this.sleep);
    if (!plan) return;
    if (delay > 0) this.sleep = setTimeout(() => this.runSlice(plan), delay);
    else this.nextSlice ??= setImmediate(() => this.runSlice(plan));
  }

  private runSlice(plan: Plan): void {
    this.nextSlice = undefined;
    const deadline = performance.now() + SLICE_MS;
    let outcome: Outcome | undefined;
    try {
      do outcome = this.advance(plan);
      while (!outcome && performance.now() < deadline && this.pacer.delay() === 0);
    } catch (error) {
      outcome = { reason: 'error', error };
    }
    if (!outcome) return this.schedule(this.pacer.delay());
    if (outcome.reason !== 'stuck') this.cancel();
    else if (this.pacer.paced) {
      this.patient = true;
      this.schedule(0);
    }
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
    // A step in standby would leap to the next event, however far off.
    const horizon = this.pacer.horizon();
    const { quietUntil } = this.bursts;
    if (quietUntil > horizon && (quietUntil !== Infinity || this.patient)) {
      this.machine.run(horizon, true);
      return undefined;
    }
    const stop = this.machine.step();
    if (stop.reason !== 'limit' && stop.reason !== 'breakpoint') return stop;
    this.move = undefined;
    return this.arrive();
  }

  private runBurst(goal: Goal | undefined): Outcome | undefined {
    const { machine } = this;
    this.arm(goal?.address);
    const started = performance.now();
    const stop = this.bursts.run(this.burstCycles, this.pacer.horizon(), { patient: this.patient });
    this.resizeBursts(performance.now() - started);
    if (stop.reason === 'limit') return undefined;
    if (stop.reason !== 'breakpoint') return stop;
    if (machine.cpu.pc === goal?.address && machine.cpu.register('sp') >= goal.minimumSp) {
      this.move = undefined;
      if (goal.revisit) return undefined;
    }
    return this.arrive();
  }

  private resizeBursts(lastMs: number): void {
    const fitting = Math.floor(this.burstCycles * Math.min(2, BURST_MS / lastMs));
    this.burstCycles = Math.min(LONGEST_BURST_CYCLES, Math.max(SHORTEST_BURST_CYCLES, fitting));
  }

  /** Tells the machine of changes only, since each may cost it translated code. */
  private arm(goal: number | undefined): void {
    if (this.armed && this.armed.goal === goal) return;
    this.armed = { goal };
    this.machine.setBreakpoints([...this.breakpoints.addresses, ...(goal === undefined ? [] : [goal])]);
  }
}
