// Assembler macros, which are shown and stepped like inlined calls.
import type { ProgramIndex } from '../../../toolchain/program-index';
import type { Breakpoint } from '../breakpoints';
import { inlineDepthBefore } from '../stack/blocks';

/** How many macro calls a stop at these breakpoints is in: a call line and its body share an address. */
export function macroDepthAt(index: ProgramIndex, pc: number, breakpoints: readonly Breakpoint[]): number {
  const lines = [...index.macrosAt(pc), index.lineAt(pc)].map((place) => place?.line);
  const aimed = lines.findLastIndex((line) => breakpoints.some(({ binding }) => binding.line === line));
  return Math.max(aimed, inlineDepthBefore(index, pc));
}
