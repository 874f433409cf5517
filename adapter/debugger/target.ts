import type { Machine } from '../../emulator/machine';
import type { ProgramIndex } from '../../toolchain/program-index';
import type { Program } from '../../toolchain/program';
import type { Encoding } from './output-decoder';

/** The firmware under debug, on its machine. */
export interface Target {
  readonly machine: Machine;
  readonly program: Program;
  readonly index: ProgramIndex;
  /** Of its strings and its output. */
  readonly encoding?: Encoding;
}
