import type { Input } from '../../emulator/inputs';
import { hex } from '../../emulator/isa/hex';
import type { Breakpoint, Breakpoints } from './breakpoints';
import { DebuggerError } from './errors';
import type { Scope } from './expressions/evaluate';
import { formatFinding } from './findings';
import { OutputBuffer, type OutputKind } from './output-buffer';
import { runFreely, runTo, type Plan } from './plans';
import { Runner, type Outcome } from './runner';
import { unwind, type Frame } from './stack/unwind';
import type { Target } from './target';

/** As `s1c33 run` reports a CPU fault. */
const FAULT_EXIT_CODE = 3;
const SERIAL_CHANNELS = [0, 1, 2, 3];

export type StopCause =
  | { readonly reason: 'entry' | 'step' | 'pause' }
  | { readonly reason: 'breakpoint'; readonly breakpoints: readonly Breakpoint[]; readonly message?: string }
  | { readonly reason: 'exception'; readonly message: string };

export interface DebuggerListener {
  stopped(cause: StopCause): void;
  resumed(): void;
  exited(code: number): void;
  output(kind: OutputKind, text: string): void;
  /** A firmware check has tripped at an address. */
  warned(text: string, address: number): void;
}

export interface StartOptions {
  readonly stopOnEntry?: boolean;
  readonly runToEntryPoint?: string;
  /** Nothing but a pause stops the program. */
  readonly noDebug?: boolean;
  /** A multiple of real time; unlimited if left out. */
  readonly speed?: number;
}

/** Run control for one loaded program. */
export class Debugger {
  private state: 'loaded' | 'running' | 'stopped' | 'ended' = 'loaded';
  private reasonWhenDone: 'entry' | 'step' = 'step';
  private stack?: readonly Frame[];
  private readonly runner: Runner;
  private readonly output: OutputBuffer;

  constructor(
    readonly target: Target,
    breakpoints: Breakpoints,
    private readonly options: StartOptions,
    private readonly listener: DebuggerListener,
  ) {
    this.runner = new Runner(target.machine, breakpoints, options.speed ?? Infinity, (outcome) =>
      this.conclude(outcome),
    );
    this.output = new OutputBuffer((kind, text) => listener.output(kind, text));
    const { machine, index } = target;
    machine.cpu.stopsOnBrk = !options.noDebug;
    machine.onConsole = (byte) => this.output.writeByte(byte);
    machine.onLog = (text) => this.output.writeNote(text);
    machine.chip.serial.sent.on(({ byte }) => this.output.writeByte(byte));
    machine.chip.checks.found.on((finding) => {
      this.output.flush();
      listener.warned(`${formatFinding(finding, index)}\n`, finding.address);
    });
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
    else this.run(symbol ? runTo(this.target, symbol.address) : runFreely(), 'entry');
  }

  resume(plan: Plan): void {
    this.requireStopped();
    this.run(plan);
  }

  pause(): void {
    if (this.state === 'ended') throw new DebuggerError('The program has ended.');
    if (this.state !== 'stopped') this.stop({ reason: 'pause' });
  }

  end(): void {
    this.state = 'ended';
    this.runner.cancel();
    this.output.flush({ final: true });
  }

  /** The one door for changes to the machine. */
  apply(inputs: readonly Input[]): void {
    this.stack = undefined;
    this.runner.wake();
    for (const input of inputs) {
      if (this.target.machine.apply(input)) continue;
      const place = input.kind === 'memory' ? ` at ${hex(input.address)}` : '';
      throw new DebuggerError(`The write${place} met an address with no memory.`);
    }
  }

  /** The call stack, innermost first. */
  frames(): readonly Frame[] {
    this.requireStopped();
    return (this.stack ??= unwind(this.target.machine, this.target.index));
  }

  /** Where expressions are evaluated: in a frame, or with no level in the machine as it is, even running. */
  scope(level?: number): Scope {
    const { machine, index } = this.target;
    if (level === undefined) return { machine, index };
    const frame = this.frames().at(level);
    if (!frame) throw new DebuggerError('That frame is no longer on the stack.');
    return { machine, index, frame };
  }

  private requireStopped(): void {
    if (this.state === 'stopped') return;
    const now = { loaded: 'has not started', running: 'is running', ended: 'has ended' }[this.state];
    throw new DebuggerError(`The program ${now}.`);
  }

  private run(plan: Plan, reasonWhenDone: 'entry' | 'step' = 'step'): void {
    this.state = 'running';
    this.stack = undefined;
    this.reasonWhenDone = reasonWhenDone;
    this.listener.resumed();
    this.runner.start(plan);
  }

  private stop(cause: StopCause): void {
    this.state = 'stopped';
    this.runner.cancel();
    this.output.flush();
    this.listener.stopped(cause);
  }

  private exit(code: number): void {
    this.end();
    this.listener.exited(code);
  }

  /** The bytes that the transmitters hold would still leave a real chip. */
  private finishSending(): void {
    const { serial } = this.target.machine.chip;
    for (const byte of SERIAL_CHANNELS.flatMap((channel) => serial.sending(channel)))
      this.output.writeByte(byte);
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
      case 'breakpoint':
        return this.options.noDebug ? this.run(runFreely()) : this.stop(outcome);
      case 'brk':
        if (this.options.noDebug) return this.run(runFreely());
        return this.stop({ reason: 'breakpoint', breakpoints: [], message: 'The firmware asked to stop.' });
      case 'exit':
        this.finishSending();
        this.output.writeNote(`The program exited with code ${outcome.code}.`);
        return this.exit(outcome.code);
      case 'fault':
        return this.fail(outcome.message);
      case 'error':
        return this.fail(`The emulator failed: ${String(outcome.error)}`);
      case 'stuck': {
        const place = hex(this.target.machine.cpu.pc);
        return this.output.writeNote(`The CPU is in standby before ${place}, and nothing is set to wake it.`);
      }
    }
  }
}
