import type { Finding } from '../../emulator/checks/checks';
import type { Input } from '../../emulator/inputs';
import { hex } from '../../emulator/isa/hex';
import type { Duration } from '../../toolchain/units';
import { Analyser } from './analysis/analyser';
import type { Breakpoints } from './breakpoints';
import { Bursts } from './control/bursts';
import { DebuggerError } from './errors';
import type { Scope } from './expressions/evaluate';
import type { Elapsed } from './expressions/scope';
import { Replay, type Travel } from './history/replay';
import { type PastInstruction, Rewinder } from './history/rewinder';
import { SoundTap } from './board/sound-tap';
import { Timeline } from './history/timeline';
import { MachineOutput, type OutputListener } from './output/machine-output';
import { type Granularity, type Plan, runFor, runFreely, runTo } from './control/plans';
import { Runner, type Outcome } from './control/runner';
import { withInlinedFrames } from './stack/blocks';
import { unwind, type Frame } from './stack/unwind';
import type { InlineDepths, Step } from './control/steps';
import { inlineDepthAt, type StopCause } from './control/stop-cause';
import type { Target } from './target';
import { Recorder } from './waveforms/recorder';

/** As `s1c33 run` reports a CPU fault. */
const FAULT_EXIT_CODE = 3;
/** Port, key and serial inputs: firmware that sleeps until one of them is waiting for its user. */
const USER_FACTORS = /^(P|K|SRX)\d$/;
const DEFAULT_HISTORY_MB = 256;
const MEGABYTE = 2 ** 20;

export interface DebuggerListener {
  stopped(cause: StopCause): void;
  resumed(): void;
  exited(code: number): void;
  output: OutputListener;
  /** A firmware check has tripped. */
  warned(finding: Finding): void;
}

export interface StartOptions {
  readonly stopOnEntry?: boolean;
  readonly runToEntryPoint?: string;
  /** Nothing but a pause stops the program. */
  readonly noDebug?: boolean;
  /** A multiple of real time; unlimited if left out. */
  readonly speed?: number;
  /** The megabytes that the recording may take. */
  readonly historyLimit?: number;
  /** A user is there to type: serial channels have terminals, and simulated input is waited for. */
  readonly interactive?: boolean;
}

/** Run control for one loaded program. */
export class Debugger {
  lastStop?: StopCause;
  /** The latest analysis, whether or not it still runs. */
  analyser?: Analyser;
  readonly waveforms: Recorder;
  private state: 'loaded' | 'running' | 'stopped' | 'ended' = 'loaded';
  private reasonWhenDone: 'entry' | 'step' = 'step';
  private stack?: readonly Frame[];
  /** Of the step that is under way, or that led to this stop. */
  private stepDepths?: InlineDepths;
  private resumedAt: Elapsed;
  readonly sound: SoundTap | undefined;
  private readonly timeline: Timeline;
  private readonly rewinder: Rewinder;
  private readonly runner: Runner;
  private readonly output: MachineOutput;

  constructor(
    readonly target: Target,
    private readonly breakpoints: Breakpoints,
    private readonly options: StartOptions,
    private readonly listener: DebuggerListener,
  ) {
    const { machine } = target;
    const timeline = new Timeline(machine, (options.historyLimit ?? DEFAULT_HISTORY_MB) * MEGABYTE);
    const bursts = new Bursts(machine);
    this.timeline = timeline;
    this.sound = machine.speaker && new SoundTap(machine.speaker, timeline);
    this.waveforms = new Recorder(machine, timeline);
    this.rewinder = new Rewinder(target, new Replay(machine, timeline, bursts, breakpoints), breakpoints);
    this.runner = new Runner(machine, timeline, bursts, breakpoints, options.speed ?? Infinity, (outcome) =>
      this.conclude(outcome),
    );
    this.resumedAt = this.elapsed;
    const { interactive = false } = options;
    this.output = new MachineOutput(
      target,
      interactive,
      () => timeline.replaying,
      (...output) => listener.output(...output),
    );
    machine.cpu.stopsOnBrk = !options.noDebug;
    machine.simulatedIo.waitsForInput = interactive;
    machine.chip.checks.found.on((finding) => {
      this.output.flush();
      listener.warned(finding);
    });
  }

  /** Whether a recorded future lies ahead. */
  get inPast(): boolean {
    return this.timeline.inPast;
  }

  /** Whether a search of history is taking the machine to and fro. */
  get travelling(): boolean {
    return this.rewinder.travelling;
  }

  /** A multiple of real time. It can be changed while the program runs. */
  get speed(): number {
    return this.runner.speed;
  }

  set speed(speed: number) {
    this.runner.speed = speed;
  }

  /** Negative after going backwards. */
  get sinceLastStop(): Elapsed {
    const { elapsed, resumedAt } = this;
    return {
      cycles: elapsed.cycles - resumedAt.cycles,
      seconds: elapsed.seconds - resumedAt.seconds,
      instructions: elapsed.instructions - resumedAt.instructions,
    };
  }

  private get elapsed(): Elapsed {
    const { cycles, seconds, instructions } = this.target.machine;
    return { cycles, seconds, instructions };
  }

  private get inlineDepth(): number {
    return inlineDepthAt(this.target, this.lastStop, this.stepDepths);
  }

  /** Leaves the entry point as the options say. Only the first call counts. */
  start(): void {
    if (this.state !== 'loaded') return;
    const { stopOnEntry, runToEntryPoint, noDebug } = this.options;
    if (noDebug) return this.run(runFreely());
    const symbol = runToEntryPoint ? this.target.index.symbolNamed(runToEntryPoint) : undefined;
    if (runToEntryPoint && !symbol) {
      this.output.writeNote(
        `runToEntryPoint: there is no symbol "${runToEntryPoint}"; stopped at the entry.`,
      );
    }
    if (!symbol && (stopOnEntry || runToEntryPoint)) return this.stop({ reason: 'entry' });
    const hit = this.runner.arrive();
    if (hit) this.conclude(hit);
    else
      this.run(
        symbol ? runTo(this.target, this.target.index.bodyStart(symbol.address)) : runFreely(),
        'entry',
      );
  }

  startAnalysis(): void {
    this.requireAlive();
    this.analyser?.stop();
    this.analyser = new Analyser(this.target, this.timeline);
  }

  /** After a reset: leaves the entry point again. */
  restartRun(): void {
    this.requireAlive();
    this.halt();
    this.leaveStop();
    this.state = 'loaded';
    this.start();
  }

  /** Reports a fresh stop, after an edit that has moved the PC. */
  announceStop(cause: StopCause): void {
    this.requireAlive();
    this.leaveStop();
    this.stop(cause);
  }

  resume(plan: Plan): void {
    this.requireStopped();
    this.run(plan);
  }

  step(step: Step, granularity: Granularity): void {
    const depths = { before: this.inlineDepth };
    this.resume(step(this.target, granularity, depths));
    this.stepDepths = depths;
  }

  runFor(duration: Duration): void {
    this.resume(runFor(this.target, duration));
  }

  stepBack(granularity: Granularity): void {
    const depths: InlineDepths = { before: this.inlineDepth };
    this.travel(() => this.rewinder.stepBack(granularity, depths));
    this.stepDepths = depths;
  }

  reverseContinue(): void {
    this.travel(() => this.rewinder.reverseContinue());
  }

  /** Goes to a clock count of the past or the recorded future, or as near to it as history reaches. */
  seekTo(cycles: number): void {
    this.travel(() => this.rewinder.seekTo(cycles));
  }

  /** The last words that ran, oldest first. */
  recentInstructions(count: number): PastInstruction[] {
    this.requireStopped();
    return this.rewinder.recentInstructions(count);
  }

  pause(): void {
    this.requireAlive();
    if (this.state !== 'stopped') this.stop({ reason: 'pause' });
  }

  end(): void {
    this.state = 'ended';
    this.halt();
    this.output.flush({ final: true });
  }

  /** The one door for changes to the machine. They are recorded, and in the past they discard the future. */
  apply(inputs: readonly Input[]): void {
    if (this.rewinder.travelling) this.pause();
    this.stack = undefined;
    this.runner.wake();
    for (const input of inputs) {
      if (this.record(input)) continue;
      const place = input.kind === 'memory' ? ` at ${hex(input.address)}` : '';
      throw new DebuggerError(`The write${place} met an address with no memory.`);
    }
  }

  /** The call stack, innermost first. */
  frames(): readonly Frame[] {
    this.requireStopped();
    const { machine, index } = this.target;
    return (this.stack ??= withInlinedFrames(unwind(machine, index), index, this.inlineDepth));
  }

  /** Where expressions are evaluated: in a frame, or with no level in the machine as it is, even running. */
  scope(level?: number): Scope {
    if (level === undefined) return this.target;
    const frame = this.frames().at(level);
    if (!frame) throw new DebuggerError('That frame is no longer on the stack.');
    return { ...this.target, frame };
  }

  requireStopped(): void {
    if (this.state === 'stopped') return;
    const now = { loaded: 'has not started', running: 'is running', ended: 'has ended' }[this.state];
    throw new DebuggerError(`The program ${now}.`);
  }

  private record(input: Input): boolean {
    const { triggers } = this.breakpoints;
    const { enabled } = triggers;
    const { inPast } = this;
    triggers.enabled = false;
    try {
      const complete = this.timeline.record(input);
      if (inPast) {
        const { cycles } = this.target.machine;
        this.output.writeNote(
          `This change is in the past: the recorded future after clock ${cycles} is discarded.`,
        );
        this.output.flush();
      }
      return complete;
    } finally {
      triggers.enabled = enabled;
    }
  }

  private requireAlive(): void {
    if (this.state === 'ended') throw new DebuggerError('The program has ended.');
  }

  private run(plan: Plan, reasonWhenDone: 'entry' | 'step' = 'step'): void {
    this.leaveStop();
    this.state = 'running';
    this.reasonWhenDone = reasonWhenDone;
    this.runner.start(plan);
    this.breakpoints.triggers.enabled = !this.options.noDebug;
  }

  private travel(begin: () => Travel<Outcome>): void {
    this.requireStopped();
    this.leaveStop();
    this.state = 'running';
    this.reasonWhenDone = 'step';
    this.runner.travel(begin());
  }

  private leaveStop(): void {
    this.stack = this.stepDepths = undefined;
    this.resumedAt = this.elapsed;
    this.listener.resumed();
  }

  private halt(): void {
    this.runner.cancel();
    this.rewinder.abandon();
    this.breakpoints.triggers.enabled = false;
  }

  private stop(cause: StopCause): void {
    this.state = 'stopped';
    this.lastStop = cause;
    this.halt();
    this.output.flush();
    this.listener.stopped(cause);
  }

  private exit(code: number): void {
    this.end();
    this.listener.exited(code);
  }

  private fail(message: string): void {
    this.output.writeNote(message);
    if (this.options.noDebug) this.exit(FAULT_EXIT_CODE);
    else this.stop({ reason: 'exception', message });
  }

  private conclude(outcome: Outcome): void {
    switch (outcome.reason) {
      case 'done':
        return this.stop({ reason: this.reasonWhenDone });
      case 'history-start':
        return this.stop({ reason: 'history-start' });
      case 'trigger':
      case 'breakpoint':
        return this.options.noDebug ? this.run(runFreely()) : this.stop(outcome);
      case 'brk':
        if (this.options.noDebug) return this.run(runFreely());
        return this.stop({ reason: 'breakpoint', breakpoints: [], message: 'The firmware asked to stop.' });
      case 'exit':
        this.output.finishSending();
        this.output.writeNote(`The program exited with code ${outcome.code}.`);
        return this.exit(outcome.code);
      case 'fault':
        return this.fail(outcome.message);
      case 'error':
        return this.fail(`The emulator failed: ${String(outcome.error)}`);
      case 'input':
        return this.output.writeNote(
          'The program waits for input. Type "/input TEXT", or "/input" to end the file.',
        );
      case 'stuck': {
        if (this.target.machine.chip.standby.wakers.some(({ info }) => USER_FACTORS.test(info.id))) return;
        const place = hex(this.target.machine.cpu.pc);
        return this.output.writeNote(`The CPU is in standby before ${place}, and nothing is set to wake it.`);
      }
    }
  }
}
