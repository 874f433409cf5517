import type { Machine } from '../../emulator/machine';
import type { ProgramIndex } from '../../toolchain/program-index';
import type { Program } from '../../toolchain/program';

/** The firmware under debug, on its machine. */
export interface Target {
  readonly machine: Machine;
  readonly program: Program;
  readonly index: ProgramIndex;
}
