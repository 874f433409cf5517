import { UNFINISHED_MAC } from '../../../emulator/cpu/registers';
import type { Machine } from '../../../emulator/machine';
import type { Stop } from '../../../emulator/stop';
import type { Breakpoint, Breakpoints, Hit } from '../breakpoints';
import type { Bursts } from './bursts';
import type { Travel } from '../history/replay';
import { progressOf } from '../history/snapshots';
import type { Timeline } from '../history/timeline';
import { Pacer } from './pacer';
import type { Goal, Move, Plan } from './plans';

/** Requests wait for the end of a slice. */
const SLICE_MS = 4;
/** Bursts are sized so that the host's clock is looked at about this often. */
const BURST_MS = 1;
const SHORTEST_BURST_CYCLES = 1000;
/** Fast code can turn slow at any moment, and a burst of that must still end in time for a pause. */
const LONGEST_BURST_CYCLES = 1_024_000;

/** Why a plan ended, or (`stuck`, `input`) why it waits. */
export type Outcome =
  | { readonly reason: 'done' | 'history-start' | 'input' }
  | { readonly reason: 'trigger'; readonly hits: readonly Hit[] }
  | { readonly reason: 'breakpoint'; readonly breakpoints: readonly Breakpoint[] }
  | { readonly reason: 'error'; readonly error: unknown }
  | Exclude<Stop, { reason: 'limit' | 'breakpoint' | 'trigger' }>;

interface Task {
  /** Does a little of the work. */
  advance(): Outcome | undefined;
  /** How many milliseconds to sleep first. */
  delay(): number;
}

/** Carries out a plan, or a travel through history, in short slices, between which the process serves requests. */
export class Runner {
  private task?: Task;
  private move?: Move;
  private startCycles = 0;
  private nextSlice?: NodeJS.Immediate;
  private sleep?: NodeJS.Timeout;
  private burstCycles = SHORTEST_BURST_CYCLES;
  /** The standby has been reported as one that only an input can end, and time passes in it. */
  private patient = false;
  private readonly pacer: Pacer;
  private armed?: { goal: number | undefined };

  constructor(
    private readonly machine: Machine,
    private readonly timeline: Timeline,
    private readonly bursts: Bursts,
    private readonly breakpoints: Breakpoints,
    speed: number,
    private readonly onOutcome: (outcome: Outcome) => void,
  ) {
    this.pacer = new Pacer(machine, speed);
    breakpoints.onChange = () => (this.armed = undefined);
  }

  get speed(): number {
    return this.pacer.speed;
  }

  set speed(speed: number) {
    this.pacer.speed = speed;
    this.pacer.restart();
    this.wake();
  }

  /** A breakpoint at the present PC does not stop the plan. */
  start(plan: Plan): void {
    this.cancel();
    this.task = { advance: () => this.advance(plan), delay: () => this.pacer.delay() };
    this.armed = undefined;
    this.startCycles = this.machine.cycles;
    this.timeline.applyDueInputs();
    this.pacer.restart();
    this.wake();
  }

  travel(travel: Travel<Outcome>): void {
    this.cancel();
    this.task = { advance: () => travel.next().value ?? undefined, delay: () => 0 };
    this.wake();
  }

  cancel(): void {
    clearImmediate(this.nextSlice);
    clearTimeout(this.sleep);
    this.task = this.move = this.nextSlice = undefined;
  }

  /** Goes on with a plan that is waiting, in standby or for its time. */
  wake(): void {
    this.patient = false;
    this.schedule(0);
  }

  /** Looks for breakpoints where the CPU now is. In standby it has not reached the PC yet. */
  arrive(): Outcome | undefined {
    const { pc, mode } = this.machine.cpu;
    if (mode !== 'running') return undefined;
    const breakpoints = this.breakpoints.arriveAt(pc, 'live', { silent: this.timeline.revisiting });
    return breakpoints && { reason: 'breakpoint', breakpoints };
  }

  private schedule(delay: number): void {
    const { task } = this;
    clearTimeout(this.sleep);
    if (!task) return;
    if (delay > 0) this.sleep = setTimeout(() => this.runSlice(task), delay);
    else this.nextSlice ??= setImmediate(() => this.runSlice(task));
  }

  private runSlice(task: Task): void {
    this.nextSlice = undefined;
    const deadline = performance.now() + SLICE_MS;
    let outcome: Outcome | undefined;
    try {
      do outcome = task.advance();
      while (!outcome && performance.now() < deadline && task.delay() === 0);
    } catch (error) {
      outcome = { reason: 'error', error };
    }
    if (!outcome) return this.schedule(task.delay());
    if (outcome.reason !== 'stuck' && outcome.reason !== 'input') this.cancel();
    else if (outcome.reason === 'stuck' && this.pacer.paced) {
      this.patient = true;
      this.schedule(0);
    }
    this.onOutcome(outcome);
  }

  private advance(plan: Plan): Outcome | undefined {
    // An edit may have led the CPU away from the read; if not, it asks again.
    this.machine.simulatedIo.waiting = false;
    if (!this.move) {
      const next = plan.next();
      if (next.done) return { reason: 'done' };
      this.move = next.value;
      if (this.move.kind === 'run') this.leavePc(this.move.goal);
    }
    return this.move.kind === 'step' ? this.step() : this.runBurst(this.move);
  }

  /** The debugger's breakpoints at the PC have had their turn, but a `brk` that a step has led to has not. */
  private leavePc(goal: Goal | undefined): void {
    const { pc, mode } = this.machine.cpu;
    const skips =
      this.machine.cycles === this.startCycles || [goal?.address, ...this.breakpoints.addresses].includes(pc);
    if (skips && mode === 'running') this.machine.skipBreakpoint();
  }

  private step(): Outcome | undefined {
    const { machine, timeline } = this;
    // A step in standby would leap to the next event, however far off.
    const horizon = this.pacer.horizon();
    const { quietUntil } = this.bursts;
    const waits = quietUntil > horizon && (quietUntil !== Infinity || this.patient || timeline.inPast);
    const progress = progressOf(machine);
    const inMac = machine.cpu.s[UNFINISHED_MAC] !== 0;
    let brokeOff = false;
    const stop = timeline.advance((limit) => {
      const until = waits ? Math.min(horizon, limit) : limit;
      const result = machine.step(until);
      brokeOff = result.reason === 'trigger' || machine.cycles >= until;
      return result;
    });
    const outcome = this.outcomeOf(stop);
    const ran = (inMac || progressOf(machine) !== progress) && machine.cpu.s[UNFINISHED_MAC] === 0;
    if (outcome || (brokeOff && !ran)) return outcome;
    this.move = undefined;
    return this.arrive();
  }

  /** What ends the plan, breakpoints aside. Triggers are asked at every stop, since another may have come first. */
  private outcomeOf(stop: Stop): Outcome | undefined {
    const hits = this.breakpoints.triggers.take('live', { silent: this.timeline.revisiting });
    if (hits.length > 0 && stop.reason !== 'exit') return { reason: 'trigger', hits };
    if (this.machine.simulatedIo.waiting) return { reason: 'input' };
    return stop.reason === 'limit' || stop.reason === 'breakpoint' || stop.reason === 'trigger'
      ? undefined
      : stop;
  }

  private runBurst({ goal, cyclesLeft }: Extract<Move, { kind: 'run' }>): Outcome | undefined {
    const { machine } = this;
    const left = cyclesLeft?.() ?? Infinity;
    if (left <= 0) {
      this.move = undefined;
      return undefined;
    }
    this.arm(goal?.address);
    const horizon = Math.min(this.pacer.horizon(), machine.cycles + left);
    const stop = this.timeline.advance((limit) => {
      const started = performance.now();
      const patient = this.patient || Math.min(limit, left) !== Infinity;
      const result = this.bursts.run(this.burstCycles, horizon, { limit, patient });
      this.resizeBursts(performance.now() - started);
      return result;
    });
    const outcome = this.outcomeOf(stop);
    if (outcome || stop.reason !== 'breakpoint') return outcome;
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
