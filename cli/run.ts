import { setImmediate, setTimeout } from 'node:timers/promises';
import { Bursts } from '../adapter/debugger/control/bursts';
import { checkIdProblem, type CheckSettings, formatFinding } from '../adapter/debugger/output/findings';
import { checkFlashDestination, saveFlash } from '../adapter/debugger/launch/flash-files';
import type { ImageFile } from '../adapter/debugger/launch/images';
import {
  type LaunchedMachine,
  loadBoard,
  loadStimulus,
  openMachine,
  saveMachine,
  type StartingPoint,
} from '../adapter/debugger/launch/launch-machine';
import { Pacer } from '../adapter/debugger/control/pacer';
import { consoleChannel } from '../emulator/boards/board';
import { hex } from '../emulator/isa/hex';
import type { Engine, Machine } from '../emulator/machine';
import type { Stop } from '../emulator/stop';
import { InputError } from '../toolchain/diagnostics';
import { type AnalysisOptions, withAnalysis } from './recorders/analysis';
import { type AssemblerFlags, assemblerSettings } from './assembler-flags';
import { EXIT_STATUS } from './exit-status';
import { applicationOf, type FlashFlags } from './recorders/flash';
import { Idleness } from './idleness';
import { report, reportDiagnostics, writeOutput } from './output';
import { Progress } from './progress';
import { withScreenshot } from './recorders/screenshot';
import { SerialInput } from './serial-input';
import { type VcdOptions, withVcd } from './recorders/vcd';
import { withWav } from './recorders/wav';

/** Short enough for output to appear promptly; fixed, so that a run ends at the same clock on any host. */
const SLICE_CYCLES = 2_000_000;
/** How often the event loop gets a turn, to read input and notice signals. */
const TURN_MS = 10;

export interface RunOptions extends FlashFlags, AnalysisOptions, VcdOptions, AssemblerFlags {
  readonly loadFile?: readonly ImageFile[];
  readonly symbolFile?: readonly ImageFile[];
  readonly board?: string;
  readonly engine?: Engine;
  /** A multiple of real time. */
  readonly speed?: number;
  readonly stimulus?: string;
  readonly state?: string;
  readonly saveState?: string;
  readonly screenshot?: string;
  readonly wav?: string;
  readonly checks: CheckSettings;
  readonly maxCycles?: number;
  readonly stats?: boolean;
}

/** The PC, with its symbol and source line where they are known. */
function location({ machine, index }: LaunchedMachine): string {
  const { pc } = machine.cpu;
  const describe = (relation: string, address: number): string => {
    const name = index.nameOf(address);
    const line = index.lineAt(address);
    const source = line && `${line.file}:${line.line}`;
    const parts = [name, name && source ? `(${source})` : source].filter(Boolean);
    return parts.length === 0 ? '' : ` ${relation} ${parts.join(' ')}`;
  };
  // Code that runs off its end stops at a word that has no line.
  const pastEnd = !index.lineAt(pc) && index.lineAt(pc - 2);
  return `  at ${hex(pc)}${describe('in', pc)}${pastEnd ? describe('just after', pc - 2) : ''}`;
}

/** Says why the machine stopped, and returns the exit status if the run is over. */
function conclude(
  stop: Stop,
  launched: LaunchedMachine,
  startCycle: number,
  maxCycles: number,
): number | undefined {
  const reportHere = (message: string): void => report(`s1c33: ${message}\n${location(launched)}`);
  switch (stop.reason) {
    case 'exit':
      if (stop.code === 0) return EXIT_STATUS.success;
      report(`s1c33: The firmware exited with code ${stop.code}.`);
      return EXIT_STATUS.firmwareFailed;
    case 'fault':
      reportHere(stop.message);
      return EXIT_STATUS.fault;
    case 'stuck':
      reportHere(`The CPU is in ${launched.machine.cpu.mode.toUpperCase()} mode, and nothing can wake it.`);
      return EXIT_STATUS.fault;
    case 'brk':
    case 'breakpoint':
      reportHere("Passing the firmware's own breakpoint, as no debugger is attached.");
      return undefined;
    case 'trigger':
    case 'limit':
      if (launched.machine.cycles < maxCycles) return undefined;
      reportHere(`Reached the limit of ${maxCycles - startCycle} cycles.`);
      return EXIT_STATUS.limit;
  }
}

async function runToEnd(
  launched: LaunchedMachine,
  input: SerialInput,
  pacer: Pacer,
  progress: Progress,
  maxCycles: number,
): Promise<number> {
  const { machine, index } = launched;
  const { serial, checks } = machine.chip;
  const startCycle = machine.cycles;
  const idleness = new Idleness(machine);
  const bursts = new Bursts(machine);
  let printed: number[] = [];
  let logged: string[] = [];
  machine.onConsole = (byte) => printed.push(byte);
  machine.onLog = (text) => logged.push(text.trimEnd());
  serial.sent.on(({ channel, byte }) => channel === consoleChannel(machine.board) && printed.push(byte));
  checks.found.on((finding) => logged.push(formatFinding(finding, index)));
  let nextTurn = 0;
  for (;;) {
    await input.topUp();
    let stop = bursts.run(SLICE_CYCLES, pacer.horizon(), { limit: maxCycles });
    // The bytes that the transmitter holds would still leave a real chip.
    if (stop.reason === 'exit') printed.push(...serial.sending(consoleChannel(machine.board)));
    if (stop.reason === 'limit' && idleness.lasts(printed.length > 0)) stop = { reason: 'stuck' };
    progress.notePrinted(printed);
    if (input.typed) progress.end();
    const outputOpen = printed.length === 0 || (await writeOutput(Uint8Array.from(printed)));
    if (logged.length > 0) report(logged.join('\n'));
    printed = [];
    logged = [];
    if (stop.reason === 'stuck' && input.hungry && idleness.inputCouldEnd) {
      if (!outputOpen) return EXIT_STATUS.outputClosed;
      if (await input.more()) {
        idleness.restart();
        pacer.restart();
        continue;
      }
      report(
        `s1c33: The firmware waits for serial input, and standard input has ended.\n${location(launched)}`,
      );
      return EXIT_STATUS.fault;
    }
    const status = conclude(stop, launched, startCycle, maxCycles);
    if (status !== undefined) return status;
    if (!outputOpen) return EXIT_STATUS.outputClosed;
    progress.update();
    const delay = pacer.delay();
    if (delay === 0 && performance.now() < nextTurn) continue;
    await (delay > 0 ? setTimeout(delay) : setImmediate());
    nextTurn = performance.now() + TURN_MS;
  }
}

type Counts = Pick<Machine, 'instructions' | 'cycles' | 'seconds'>;

function reportStats(machine: Machine, start: Counts, hostSeconds: number): void {
  const instructions = machine.instructions - start.instructions;
  const cycles = machine.cycles - start.cycles;
  const seconds = machine.seconds - start.seconds;
  const mips = instructions / hostSeconds / 1e6;
  report(`instructions:  ${instructions}`);
  report(`cycles:        ${cycles}`);
  report(`emulated time: ${seconds.toFixed(6)} s`);
  report(`host time:     ${hostSeconds.toFixed(3)} s`);
  report(`speed:         ${mips.toFixed(1)} MIPS, ${(seconds / hostSeconds).toFixed(2)} times real time`);
  report(`engine:        ${machine.engine}`);
  report(`peak memory:   ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
}

function startingPoint(program: string | undefined, state: string | undefined): StartingPoint {
  if (state !== undefined) return { state, program };
  if (program !== undefined) return { program };
  throw InputError.at('s1c33', 'name a program to run, or a saved state with --state');
}

/** Runs a program, and returns the exit status. */
export async function run(program: string | undefined, options: RunOptions): Promise<number> {
  const { engine, speed = Infinity, stimulus: file, checks, maxCycles = Infinity } = options;
  const problem = Object.keys(checks).map(checkIdProblem).find(Boolean);
  if (problem) throw InputError.at('s1c33', problem);
  const board = options.board === undefined ? undefined : await loadBoard(options.board);
  const stimulus = file === undefined ? undefined : await loadStimulus(file);
  const launched = await openMachine({
    ...startingPoint(program, options.state),
    assembler: assemblerSettings(options),
    application: applicationOf(options),
    loadFiles: options.loadFile,
    symbolFiles: options.symbolFile,
    board,
    engine,
    stimulus,
    checks,
  });
  const { instructions, cycles, seconds } = launched.machine;
  const start = { instructions, cycles, seconds };
  reportDiagnostics(launched.warnings);
  const { saveFlash: flashFile, force = false } = options;
  if (flashFile !== undefined) checkFlashDestination(flashFile, launched, force);
  const started = performance.now();
  const input = new SerialInput(launched.machine);
  const pacer = new Pacer(launched.machine, speed);
  const progress = new Progress(launched.machine, start.cycles + maxCycles);
  const status = await withVcd(launched.machine, options, () =>
    withScreenshot(launched.machine, options.screenshot, () =>
      withWav(launched.machine, options.wav, () =>
        withAnalysis(launched, program, options, () =>
          runToEnd(launched, input, pacer, progress, start.cycles + maxCycles).finally(() => progress.end()),
        ),
      ),
    ),
  ).finally(() => input.close());
  if (options.stats) reportStats(launched.machine, start, (performance.now() - started) / 1000);
  if (flashFile !== undefined) saveFlash(flashFile, launched, force);
  if (options.saveState !== undefined) await saveMachine(options.saveState, launched.machine);
  return status;
}
