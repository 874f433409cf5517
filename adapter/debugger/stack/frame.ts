import type { RegisterName } from '../../../emulator/cpu/registers';

export type ByRegister<T> = Partial<Record<RegisterName, T>>;

export interface Frame {
  /** Where execution resumes. */
  pc: number;
  /** The address that gives the frame's line and symbol: in a caller, that of the call. */
  lookupPc: number;
  /** Those known in this frame; always `sp` and `pc`. */
  registers: ByRegister<number>;
  /** The stack addresses that hold saved registers. */
  savedAt: ByRegister<number>;
  /** The CPU registers that hold the others. */
  heldIn: ByRegister<RegisterName>;
  /** The start of the function, if known. */
  entry?: number;
  /** The SP of the next frame, if there is one. */
  callerSp?: number;
  /** How many inlined calls deep in its function the frame is. If absent, as deep as its address goes. */
  inlineDepth?: number;
  /** Set if a trap entered this frame, so that the next one is the interrupted code. */
  trap?: { vector: number | undefined; source?: string };
}
