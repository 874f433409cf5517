// Raw binary files of a range of memory.
import { existsSync, statSync } from 'node:fs';
import type { Input } from '../../../emulator/inputs';
import { hex } from '../../../emulator/isa/hex';
import type { Machine } from '../../../emulator/machine';
import { InputError } from '../../../toolchain/diagnostics';
import { readInputFile, writeWholeFile } from '../../../toolchain/files';
import { ADDRESS_LIMIT } from '../../../toolchain/program';
import { DebuggerError } from '../errors';
import { regionsOf } from './regions';

/** What is loaded stays in the recording for reverse execution. */
const MAX_LOAD_MB = 16;

function forUser<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new DebuggerError(error.message) : error;
  }
}

export function saveRange(machine: Machine, file: string, address: number, length: number): void {
  const bytes = machine.peekBytes(address, length);
  if (bytes.length < length)
    throw new DebuggerError(`There is no memory at ${hex(address + bytes.length)}; nothing was saved.`);
  forUser(() => writeWholeFile(file, bytes));
}

/** The write that loads a file. It may not touch I/O registers, which could move the memory under it. */
export function loadingInput(machine: Machine, file: string, address: number): Input & { kind: 'memory' } {
  const refuse = (cause: string): never => {
    throw new DebuggerError(`${file} was not loaded: ${cause}.`);
  };
  const stats = existsSync(file) && statSync(file);
  if (stats && !stats.isFile()) refuse('it is not a file');
  if (stats && stats.size > MAX_LOAD_MB * 2 ** 20) refuse(`it is larger than ${MAX_LOAD_MB} MB`);
  const bytes = forUser(() => readInputFile(file));
  if (bytes.length === 0) refuse('it is empty');
  const limit = address + bytes.length;
  const obstacle = regionsOf(machine.chip.bus.map).find(
    ({ kind, end }) => kind !== 'memory' && end > address,
  );
  const room = Math.max(obstacle?.start ?? ADDRESS_LIMIT, address);
  if (limit > room) refuse(`it would reach ${hex(limit - 1)}, and there is no RAM or ROM at ${hex(room)}`);
  return { kind: 'memory', address, bytes: Array.from(bytes) };
}
