import type { Machine } from '../../../emulator/machine';
import type { ProgramIndex } from '../../../toolchain/program-index';
import type { Encoding } from '../output/output-decoder';
import type { Frame } from '../stack/frame';

export interface Elapsed {
  readonly cycles: number;
  readonly instructions: number;
  readonly seconds: number;
}

export interface Scope {
  machine: Machine;
  index: ProgramIndex;
  /** Whose registers are meant; the CPU's own if absent. */
  frame?: Frame;
  /** Of strings. The default, `auto`, is UTF-8 or else Shift_JIS. */
  encoding?: Encoding;
  sinceLastStop?: Elapsed;
}
