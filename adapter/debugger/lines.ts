// What counts as one line, for steps in both directions.
import type { ProgramIndex } from '../../toolchain/program-index';

/** Whether running from one address to the next stays within one visit to a source line. */
export function continuesLine(index: ProgramIndex, from: number, to: number): boolean {
  const [before, after] = [index.lineAt(from), index.lineAt(to)];
  if (!before || !after || to === before.address) return false;
  return after.file === before.file && after.line === before.line;
}

/** Whether a visit to a line can have begun before an address. */
export function isInsideLine(index: ProgramIndex, address: number): boolean {
  return continuesLine(index, address, address) || continuesLine(index, address - 2, address);
}
