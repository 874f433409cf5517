// What counts as one line, for breakpoints and for steps in both directions.
import type { LineRange } from '../../../toolchain/program';
import type { ProgramIndex } from '../../../toolchain/program-index';
import { type InlinedCall, inlinedAt, startOf } from '../stack/blocks';

/** Where a frame of a C function stands in its source. */
export interface Position {
  readonly file: string;
  readonly line: number;
  /** The inlined calls that the frame is in. */
  readonly calls: readonly InlinedCall[];
  /** `start`: a step may end here. `stray`: the optimiser has put a piece of the line among others. */
  readonly kind: 'start' | 'inside' | 'stray';
}

/** In assembly: whether running from one address to the next stays within one visit to a source line. */
export function continuesLine(index: ProgramIndex, from: number, to: number): boolean {
  const [before, after] = [index.lineAt(from), index.lineAt(to)];
  if (!before || !after || to === before.address) return false;
  const sameCall = after.expandedAt?.[0] === before.expandedAt?.[0];
  return sameCall && after.file === before.file && after.line === before.line;
}

/** Whether a visit to a line can have begun before an address. */
export function isInsideLine(index: ProgramIndex, address: number): boolean {
  return continuesLine(index, address, address) || continuesLine(index, address - 2, address);
}

/** In C, a delay slot counts as part of its branch, whichever line it was taken from. */
export function withoutSlot(index: ProgramIndex, address: number): number {
  const inSlot =
    index.formAt(address - 2)?.delayed && (index.cFunctionAt(address)?.entry ?? address) !== address;
  return inSlot ? address - 2 : address;
}

/** The first word of a range of C at which to stop, if it has one. */
export function stopIn(index: ProgramIndex, { address, end, continues }: LineRange): number | undefined {
  const first = withoutSlot(index, address) === address ? address : address + 2;
  return continues || first >= end ? undefined : first;
}

export function isInPrologue(index: ProgramIndex, address: number): boolean {
  const entry = index.cFunctionAt(address)?.entry;
  return entry !== undefined && address >= entry && address < index.bodyStart(entry);
}

/** An address as the frame in the inlined calls `within` sees it: any deeper call is part of the line that makes it. */
export function positionAt(
  index: ProgramIndex,
  address: number,
  within: readonly InlinedCall[],
): Position | undefined {
  const at = withoutSlot(index, address);
  const all = inlinedAt(index, at);
  const depth = all.findIndex((call, level) => call !== within[level]);
  if (depth >= 0) {
    const { callFile, callLine } = all[depth].inlined;
    const kind = address === startOf(all[depth]) ? 'start' : 'stray';
    return { file: callFile, line: callLine, calls: all.slice(0, depth), kind };
  }
  const range = index.lineAt(at);
  if (!range) return undefined;
  const kind = range.continues ? 'stray' : address === stopIn(index, range) ? 'start' : 'inside';
  return { file: range.file, line: range.line, calls: all, kind };
}

export function isSameLine(a: Position | undefined, b: Position): boolean {
  return a?.line === b.line && a.file === b.file && a.calls.at(-1) === b.calls.at(-1);
}
