import type { Machine } from '../../emulator/machine';
import type { ProgramIndex } from '../../toolchain/program-index';
import type { Program } from '../../toolchain/program';
import type { Origin } from './launch/flash-files';
import type { Encoding } from './output/output-decoder';

/** The firmware under debug, on its machine. */
export interface Target {
  readonly machine: Machine;
  readonly program: Program;
  readonly index: ProgramIndex;
  readonly origin?: Origin;
  /** Of its strings and its output. */
  readonly encoding?: Encoding;
}
