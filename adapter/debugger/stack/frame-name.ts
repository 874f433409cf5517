import { hex } from '../../../emulator/isa/hex';
import type { ProgramIndex } from '../../../toolchain/program-index';
import { trapName } from '../peripherals/interrupts';
import { expansionsAt } from './blocks';
import type { Frame } from './unwind';

/** The frame's function and, for a handler, what it was entered by. */
export function frameName({ lookupPc, pc, entry, trap, inlineDepth }: Frame, index: ProgramIndex): string {
  const call = expansionsAt(index, lookupPc).slice(0, inlineDepth).at(-1);
  if (call) return call.name;
  const atEntry = entry === undefined ? undefined : index.functionAt(entry);
  const symbol = atEntry && atEntry.address === entry ? atEntry : index.functionAt(lookupPc);
  const name = index.cFunctionAt(lookupPc)?.name ?? symbol?.name ?? hex(pc);
  if (!trap) return name;
  return `${name} [${trap.vector === undefined ? 'interrupt' : trapName(trap.vector, trap.source)}]`;
}
