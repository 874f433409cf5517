import { BUILT_IN_BOARDS, GENERIC_BOARD } from '../../emulator/boards/built-in';
import type { BoardDescription } from '../../emulator/boards/board';
import { PAGE_SIZE } from '../../emulator/bus/arena';
import type { TimedInput } from '../../emulator/inputs';
import { hex } from '../../emulator/isa/hex';
import { type Engine, Machine } from '../../emulator/machine';
import { type Diagnostic, InputError } from '../../toolchain/diagnostics';
import { type LoadedProgram, loadProgram } from '../../toolchain/load-program';
import { type Program, ROM_BASE, type Segment, segmentAt, segmentEnd } from '../../toolchain/program';
import { ProgramIndex } from '../../toolchain/program-index';
import type { CheckSettings } from './findings';

export interface LaunchOptions {
  readonly program: string;
  readonly board?: string;
  readonly engine?: Engine;
  readonly stimulus?: readonly TimedInput[];
  readonly checks?: CheckSettings;
}

/** With a saved state, the program is optional and supplies only symbols and lines. */
export type StartingPoint =
  (LaunchOptions & { readonly state?: undefined }) | (Partial<LaunchOptions> & { readonly state: string });

export interface LaunchedMachine {
  readonly machine: Machine;
  readonly program: Program;
  readonly index: ProgramIndex;
  readonly warnings: Diagnostic[];
}

interface Hole {
  readonly start: number;
  end: number;
}

const NO_PROGRAM: LoadedProgram = { program: { segments: [], symbols: [], lines: [] }, warnings: [] };

function findBoard(name: string | undefined): BoardDescription {
  if (name === undefined) return GENERIC_BOARD;
  const board = BUILT_IN_BOARDS.get(name);
  if (board) return board;
  throw InputError.at(name, `no such board; the boards are ${[...BUILT_IN_BOARDS.keys()].join(', ')}`);
}

/** Loads what fits, and returns the ranges that found no memory. */
function loadSegment(machine: Machine, segment: Segment): Hole[] {
  const holes: Hole[] = [];
  const end = segmentEnd(segment);
  // A page has memory throughout or not at all.
  for (let start = segment.address, next; start < end; start = next) {
    next = Math.min(end, start - (start % PAGE_SIZE) + PAGE_SIZE);
    const page = segment.bytes.subarray(start - segment.address, next - segment.address);
    if (machine.load(start, page) === undefined) continue;
    const previous = holes.at(-1);
    if (previous?.end === start) previous.end = next;
    else holes.push({ start, end: next });
  }
  return holes;
}

/** Where a segment that is larger than its memory has wrapped round, through a mirror, onto its own start. */
function firstOverwritten(machine: Machine, { address, bytes }: Segment): number | undefined {
  const offset = machine.peekBytes(address, bytes.length).findIndex((byte, at) => byte !== bytes[at]);
  return offset < 0 ? undefined : address + offset;
}

function describeHole({ start, end }: Hole, board: BoardDescription): string {
  return `board ${board.name} has no memory at ${hex(start)} to ${hex(end - 1)}`;
}

/** Where a program starts that brings no reset vector. */
export function startWithoutVector({ segments, entry }: Program): number | undefined {
  if (segments.length === 0 || segmentAt(segments, ROM_BASE)) return undefined;
  return entry ?? segments.reduce((least, { address }) => Math.min(least, address), Infinity);
}

/** Loads the reader and its libraries only now. Throws an `InputError`. */
export async function loadStimulus(file: string): Promise<TimedInput[]> {
  return (await import('./stimulus-file')).readStimulus(file);
}

/** A machine with the program loaded, ready to run its first instruction. Throws an `InputError`. */
export function launchMachine(options: LaunchOptions): LaunchedMachine {
  const file = options.program;
  const board = findBoard(options.board);
  const { program, warnings } = loadProgram(file);
  const warn = (message: string): number => warnings.push({ severity: 'warning', file, message });
  const machine = new Machine(board, { engine: options.engine });
  machine.chip.checks.configure(options.checks ?? {});

  const holes = program.segments.flatMap((segment) => {
    const skipped = loadSegment(machine, segment);
    const overwritten = skipped.length === 0 ? firstOverwritten(machine, segment) : undefined;
    if (overwritten === undefined) return skipped;
    throw InputError.at(
      file,
      `the ${segment.bytes.length} bytes from ${hex(segment.address)} are more than board ${board.name} ` +
        `has there: the later ones would overwrite ${hex(overwritten)} through a mirror`,
    );
  });
  const total = program.segments.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (holes.reduce((sum, { start, end }) => sum + end - start, 0) === total) {
    throw InputError.at(file, `nothing can be loaded: ${describeHole(holes[0], board)}`);
  }
  for (const hole of holes) warn(`${describeHole(hole, board)}, so the bytes for there were skipped`);

  const start = startWithoutVector(program);
  if (start !== undefined && program.entry === undefined)
    warn(`no reset vector and no entry point: starting at ${hex(start)}`);
  machine.boot(start);
  if (options.stimulus) machine.play(options.stimulus);
  return { machine, program, index: new ProgramIndex(program), warnings };
}

/** A machine from a saved state if there is one, and otherwise from the program. Throws an `InputError`. */
export async function openMachine(options: StartingPoint): Promise<LaunchedMachine> {
  if (options.state === undefined) return launchMachine(options);
  const { state: file, board, stimulus } = options;
  const { machine, warnings } = (await import('./state-file')).readState(file, options.engine);
  if (board !== undefined && board !== machine.board.name)
    throw InputError.at(file, `it was saved on board ${machine.board.name}, and cannot run on ${board}`);
  const { program, warnings: more } =
    options.program === undefined ? NO_PROGRAM : loadProgram(options.program);
  machine.chip.checks.configure(options.checks ?? {});
  if (stimulus) machine.play(stimulus.filter(({ seconds }) => seconds >= machine.seconds));
  return { machine, program, index: new ProgramIndex(program), warnings: [...warnings, ...more] };
}

/** Loads the writer only now. Throws an `InputError`. */
export async function saveMachine(file: string, machine: Machine): Promise<void> {
  (await import('./state-file')).writeState(file, machine);
}
