// Import this only when there is a state to save or open: it brings the JSON parser and the validator with it.
import { deflateSync, inflateSync } from 'node:zlib';
import type { BoardDescription } from '../../../emulator/boards/board';
import { describeBoard } from '../../../emulator/boards/board-file';
import { boardProblems } from '../../../emulator/boards/board-problems';
import { PAGE_SIZE } from '../../../emulator/bus/arena';
import type { Memory, MemoryImage } from '../../../emulator/bus/memory';
import type { TimedInput } from '../../../emulator/inputs';
import { hex } from '../../../emulator/isa/hex';
import { type Engine, Machine } from '../../../emulator/machine';
import type { Data } from '../../../emulator/state-store';
import boardSchema from '../../../schemas/board.schema.json';
import schema from '../../../schemas/state.schema.json';
import { type Diagnostic, InputError } from '../../../toolchain/diagnostics';
import { writeWholeFile } from '../../../toolchain/files';
import { readJsonFile } from '../../../toolchain/json/json-file';
import { partsForFile, partsFromFile, ShapeError } from './state-parts';

interface Block {
  readonly offset: number;
  /** A zlib stream, in Base64. */
  readonly data: string;
}

interface StateFile {
  readonly format: string;
  readonly version: number;
  readonly board: BoardDescription;
  readonly stimulus: readonly TimedInput[];
  readonly parts: Data;
  readonly memory: Readonly<Record<string, readonly Block[]>>;
}

const UNKNOWN_SHOWN = 5;
/** A change of clock within an instruction leaves the CPU's count a little off the devices' time. */
const MOST_CLOCKS_ADRIFT = 0x100000;
const TRIAL_SECONDS = 0.0005;

const { properties } = schema.then;
/** A state's board has the properties of a board file. */
const WHOLE_SCHEMA = {
  ...schema,
  definitions: boardSchema.definitions,
  then: {
    ...schema.then,
    properties: { ...properties, board: { ...properties.board, properties: boardSchema.properties } },
  },
};

function blocksOf({ size, blank }: Memory, image: MemoryImage): Block[] {
  return image.flatMap((bytes, chunk) =>
    bytes?.some((byte) => byte !== blank)
      ? [{ offset: (chunk * size) / image.length, data: deflateSync(bytes).toString('base64') }]
      : [],
  );
}

/** Writes the file whole or not at all. Throws an `InputError`. */
export function writeState(file: string, machine: Machine): void {
  const { state, memory } = machine.snapshot();
  const content: StateFile = {
    format: schema.properties.format.const,
    version: schema.properties.version.const,
    board: machine.board,
    stimulus: machine.stimulusInputs,
    parts: partsForFile(state),
    memory: Object.fromEntries(
      machine.chip.bus.map.memories.map((device) => [device.name, blocksOf(device, memory[device.name])]),
    ),
  };
  writeWholeFile(file, `${JSON.stringify(content)}\n`);
}

function inflate({ offset, data }: Block, { name, size }: Memory): Uint8Array {
  try {
    return inflateSync(Buffer.from(data, 'base64'), { maxOutputLength: size - offset });
  } catch (error) {
    const cause = error instanceof RangeError ? `does not fit its ${size} bytes` : 'cannot be inflated';
    throw new ShapeError(`the block at ${hex(offset)} of "${name}" ${cause}`);
  }
}

function fill(machine: Machine, name: string, blocks: readonly Block[]): void {
  const memory = machine.chip.bus.map.memories.find((candidate) => candidate.name === name);
  if (!memory) throw new ShapeError(`its board has no memory "${name}"`);
  let end = 0;
  for (const block of blocks) {
    // This also bounds the total that is inflated.
    if (block.offset < end) throw new ShapeError(`the blocks of "${name}" overlap or are out of order`);
    const bytes = inflate(block, memory);
    for (let at = 0; at < bytes.length; at += PAGE_SIZE)
      memory.setBytes(block.offset + at, bytes.subarray(at, at + PAGE_SIZE));
    end = block.offset + bytes.length;
  }
}

function rebuild(content: StateFile, engine: Engine | undefined): { machine: Machine; unknown: string[] } {
  const machine = new Machine(describeBoard(content.board), { engine });
  const { state, unknown } = partsFromFile(content.parts, machine.snapshot().state);
  // An unknown pin throws now, and not when its time comes.
  for (const { input } of content.stimulus) if (input.kind === 'pin') machine.chip.pins.pin(input.pin);
  machine.play(content.stimulus);
  for (const [name, blocks] of Object.entries(content.memory)) fill(machine, name, blocks);
  machine.restore({ state, memory: machine.snapshot().memory });
  return { machine, unknown };
}

/** Values that contradict each other mostly show at once, so a spare copy of the machine runs for a moment. */
function tryOut(machine: Machine): void {
  const { clocks, scheduler } = machine.chip;
  const { cycles, cpuHz } = machine;
  const adrift = Math.abs(clocks.cpuClock.countAt(scheduler.now) - cycles);
  if (!Number.isSafeInteger(cycles) || !clocks.cpuClock.running || !(adrift <= MOST_CLOCKS_ADRIFT))
    throw new ShapeError('its time, its CPU clock and its count of cycles do not agree');
  machine.run(cycles + Math.ceil(cpuHz * TRIAL_SECONDS), true);
}

/** The machine as it was saved. Throws an `InputError`. */
export function readState(file: string, engine?: Engine): { machine: Machine; warnings: Diagnostic[] } {
  const content = readJsonFile<StateFile>(
    file,
    WHOLE_SCHEMA,
    ({ board }) =>
      Array.from(boardProblems(describeBoard(board)), ({ path, message }) => ({
        path: ['board', ...path],
        message,
      })),
    'state',
  );
  try {
    tryOut(rebuild(content, 'interpreter').machine);
    const { machine, unknown } = rebuild(content, engine);
    if (unknown.length === 0) return { machine, warnings: [] };
    const names = unknown.slice(0, UNKNOWN_SHOWN).map((name) => JSON.stringify(name));
    const more = unknown.length > names.length ? ` and ${unknown.length - names.length} more` : '';
    const message = `skipped what this release's machine does not have: ${names.join(', ')}${more}`;
    return { machine, warnings: [{ severity: 'warning', file, message }] };
  } catch (error) {
    // Devices refuse values that have the right shape and make no sense, each in its own way.
    const cause =
      error instanceof TypeError ? 'a device is in a state that it cannot have' : (error as Error).message;
    throw InputError.at(file, `the saved state is damaged: ${cause}`);
  }
}
