import { existsSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { BUILT_IN_BOARDS, GENERIC_BOARD } from '../../../emulator/boards/built-in';
import type { BoardDescription } from '../../../emulator/boards/board';
import { PAGE_SIZE } from '../../../emulator/bus/arena';
import type { TimedInput } from '../../../emulator/inputs';
import { hex } from '../../../emulator/isa/hex';
import { type Engine, Machine } from '../../../emulator/machine';
import type { AssemblerSettings } from '../../../toolchain/assembler-settings';
import { type Diagnostic, InputError } from '../../../toolchain/diagnostics';
import {
  type Application,
  type ApplicationFile,
  readApplication,
} from '../../../toolchain/piece/application';
import { boardFor } from '../../../toolchain/piece/flash-image';
import { type Program, ROM_BASE, type Segment, segmentAt, segmentEnd } from '../../../toolchain/program';
import { ProgramIndex } from '../../../toolchain/program-index';
import type { CheckSettings } from '../output/findings';
import { install, type Origin } from './flash-files';
import { combine, type Image, type MoreImages, overlaps, readImage, readSymbolFile } from './images';

export interface LaunchOptions extends MoreImages {
  readonly program: string;
  /** For a program that is an assembly source. */
  readonly assembler?: AssemblerSettings;
  /** For a program that is a P/ECE's flash. */
  readonly application?: ApplicationFile;
  readonly board?: BoardDescription;
  readonly engine?: Engine;
  readonly stimulus?: readonly TimedInput[];
  readonly checks?: CheckSettings;
}

/** With a saved state, the program is optional, and every file supplies only symbols and lines. */
export type StartingPoint =
  (LaunchOptions & { readonly state?: undefined }) | (Partial<LaunchOptions> & { readonly state: string });

export interface LaunchedMachine {
  readonly machine: Machine;
  readonly program: Program;
  readonly index: ProgramIndex;
  readonly origin: Origin;
  readonly warnings: Diagnostic[];
}

interface Hole {
  readonly start: number;
  end: number;
}

/** A built-in board, or else a board file, whose reader is loaded only now. Throws an `InputError`. */
export async function loadBoard(name: string, cwd?: string): Promise<BoardDescription> {
  const builtIn = BUILT_IN_BOARDS.get(name);
  if (builtIn) return builtIn;
  const file = cwd === undefined ? name : path.resolve(cwd, name);
  if (/[./\\]/.test(name) || existsSync(file)) return (await import('./board-file')).readBoard(file);
  const names = [...BUILT_IN_BOARDS.keys()].join(', ');
  throw InputError.at(name, `no such board; name a board file or one of ${names}`);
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

/** Returns warnings for the bytes that found no memory. */
function loadImage(machine: Machine, { file, program }: Image): Diagnostic[] {
  const { board } = machine;
  if (program.segments.length === 0)
    throw InputError.at(file, 'it holds only symbols: name it in "symbolFiles" or with --symbol-file');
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
  return holes.map((hole) => ({
    severity: 'warning',
    file,
    message: `${describeHole(hole, board)}, so the bytes for there were skipped`,
  }));
}

function readImages({ program, assembler, loadFiles = [] }: Partial<LaunchOptions>): Image[] {
  return [...(program === undefined ? [] : [{ path: program, assembler }]), ...loadFiles].map(readImage);
}

function applicationOf({ application, assembler }: Partial<LaunchOptions>): Application | undefined {
  return application && readApplication(application, assembler);
}

function describeImages(
  loaded: readonly Image[],
  application: Application | undefined,
  { symbolFiles = [], state }: StartingPoint,
): Omit<LaunchedMachine, 'machine'> {
  const all = [...loaded, ...(application ? [application] : []), ...symbolFiles.map(readSymbolFile)];
  const whole = combine(all);
  const { segments, entry } = combine(loaded);
  return {
    program: { ...whole, segments, entry },
    // A symbol file's segments tell how far its symbols reach, although they are not loaded.
    index: new ProgramIndex(whole),
    origin: {
      files: [...all.map(({ file }) => file), ...(state === undefined ? [] : [state])],
      pfiHeader: loaded.at(0)?.flash?.header,
    },
    warnings: all.flatMap(({ warnings }) => warnings),
  };
}

/** A machine with the program loaded, ready to run its first instruction. Throws an `InputError`. */
export function launchMachine(options: LaunchOptions): LaunchedMachine {
  const images = readImages(options);
  const [{ flash }] = images;
  const { board = flash ? BUILT_IN_BOARDS.get(boardFor(flash))! : GENERIC_BOARD } = options;
  const application = applicationOf(options);
  if (application) images[0] = install(images[0], application);
  const { program, index, origin, warnings } = describeImages(images, application, options);
  const machine = new Machine(board, { engine: options.engine });
  machine.chip.checks.configure(options.checks ?? {});
  warnings.push(...images.flatMap((image) => loadImage(machine, image)), ...overlaps(images));

  const start = startWithoutVector(program);
  if (start !== undefined && program.entry === undefined) {
    const message = `no reset vector and no entry point: starting at ${hex(start)}`;
    warnings.push({ severity: 'warning', file: options.program, message });
  }
  machine.simulatedIo.attach(program.symbols);
  machine.boot(start);
  if (options.stimulus) machine.play(options.stimulus);
  return { machine, program, index, origin, warnings };
}

/** A built-in board may gain parts in a later release. Cloning gives parsed objects the ordinary prototype. */
function isSameBoard(named: BoardDescription, saved: BoardDescription): boolean {
  if (named === BUILT_IN_BOARDS.get(saved.name)) return true;
  return isDeepStrictEqual(structuredClone(named), structuredClone(saved));
}

/** A machine from a saved state if there is one, and otherwise from the program. Throws an `InputError`. */
export async function openMachine(options: StartingPoint): Promise<LaunchedMachine> {
  if (options.state === undefined) return launchMachine(options);
  const { state: file, board, stimulus } = options;
  const { machine, warnings } = (await import('./state-file')).readState(file, options.engine);
  if (board && !isSameBoard(board, machine.board)) {
    const other = board.name === machine.board.name ? 'that board as it is now' : board.name;
    throw InputError.at(file, `it was saved on board ${machine.board.name}, and cannot run on ${other}`);
  }
  const { warnings: more, ...described } = describeImages(
    readImages(options),
    applicationOf(options),
    options,
  );
  machine.chip.checks.configure(options.checks ?? {});
  if (stimulus) machine.play(stimulus.filter(({ seconds }) => seconds >= machine.seconds));
  return { machine, ...described, warnings: [...warnings, ...more] };
}

/** Loads the writer only now. Throws an `InputError`. */
export async function saveMachine(file: string, machine: Machine): Promise<void> {
  (await import('./state-file')).writeState(file, machine);
}
