import { setImmediate } from 'node:timers/promises';
import { type LaunchedMachine, launchMachine } from '../adapter/debugger/launch-machine';
import { hex } from '../emulator/isa/hex';
import type { Machine } from '../emulator/machine';
import type { Stop } from '../emulator/stop';
import { EXIT_STATUS } from './exit-status';
import { report, reportDiagnostics, writeOutput } from './output';

/** Some tens of milliseconds of the host's time, so that output appears promptly. */
const SLICE_CYCLES = 2_000_000;

export interface RunOptions {
  readonly board?: string;
  readonly maxCycles?: number;
  readonly stats?: boolean;
}

/** The PC, with its symbol and source line where they are known. */
function location({ machine, index }: LaunchedMachine): string {
  const { pc } = machine.cpu;
  const describe = (relation: string, address: number): string => {
    const name = index.nameOf(address);
    const line = index.lineAt(address);
    const parts = [name, line && `(${line.file}:${line.line})`].filter(Boolean);
    return parts.length === 0 ? '' : ` ${relation} ${parts.join(' ')}`;
  };
  // Code that runs off its end stops at a word that has no line.
  const pastEnd = !index.lineAt(pc) && index.lineAt(pc - 2);
  return `  at ${hex(pc)}${describe('in', pc)}${pastEnd ? describe('just after', pc - 2) : ''}`;
}

/** Says why the machine stopped, and returns the exit status if the run is over. */
function conclude(stop: Stop, launched: LaunchedMachine, maxCycles: number): number | undefined {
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
    case 'limit':
      if (launched.machine.cycles < maxCycles) return undefined;
      reportHere(`Reached the limit of ${maxCycles} cycles.`);
      return EXIT_STATUS.limit;
  }
}

async function runToEnd(launched: LaunchedMachine, maxCycles: number): Promise<number> {
  const { machine } = launched;
  let printed: number[] = [];
  let logged: string[] = [];
  machine.onConsole = (byte) => printed.push(byte);
  machine.onLog = (text) => logged.push(text.trimEnd());
  for (;;) {
    const stop = machine.run(Math.min(maxCycles, machine.cycles + SLICE_CYCLES));
    const outputOpen = printed.length === 0 || (await writeOutput(Uint8Array.from(printed)));
    if (logged.length > 0) report(logged.join('\n'));
    printed = [];
    logged = [];
    const status = conclude(stop, launched, maxCycles);
    if (status !== undefined) return status;
    if (!outputOpen) return EXIT_STATUS.outputClosed;
    await setImmediate();
  }
}

function reportStats({ instructions, cycles, seconds }: Machine, hostSeconds: number): void {
  const mips = instructions / hostSeconds / 1e6;
  report(`instructions:  ${instructions}`);
  report(`cycles:        ${cycles}`);
  report(`emulated time: ${seconds.toFixed(6)} s`);
  report(`host time:     ${hostSeconds.toFixed(3)} s`);
  report(`speed:         ${mips.toFixed(1)} MIPS, ${(seconds / hostSeconds).toFixed(2)} times real time`);
}

/** Runs a program unpaced, and returns the exit status. */
export async function run(
  program: string,
  { board, maxCycles = Infinity, stats }: RunOptions,
): Promise<number> {
  const launched = launchMachine({ program, board });
  reportDiagnostics(launched.warnings);
  const started = performance.now();
  const status = await runToEnd(launched, maxCycles);
  if (stats) reportStats(launched.machine, (performance.now() - started) / 1000);
  return status;
}
