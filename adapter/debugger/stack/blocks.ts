// The lexical blocks and inlined calls around an address.
import type { AddressRange, Block } from '../../../toolchain/debug-info/model';
import type { ProgramIndex } from '../../../toolchain/program-index';
import type { Frame } from './frame';

export type InlinedCall = Block & Required<Pick<Block, 'inlined'>>;

export function covers(ranges: readonly AddressRange[], at: number): boolean {
  return ranges.some(({ address, end }) => at >= address && at < end);
}

export function startOf({ ranges }: Block): number {
  return ranges.reduce((lowest, { address }) => Math.min(lowest, address), Infinity);
}

/** Outermost first, beginning with the function. */
export function blocksAt(index: ProgramIndex, address: number): Block[] {
  const blocks: Block[] = [];
  let block: Block | undefined = index.cFunctionAt(address);
  for (; block; block = block.blocks.find(({ ranges }) => covers(ranges, address))) blocks.push(block);
  return blocks;
}

/** Outermost first. */
export function inlinedAt(index: ProgramIndex, address: number): InlinedCall[] {
  return blocksAt(index, address).filter((block): block is InlinedCall => block.inlined !== undefined);
}

interface Expansion {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly start: number | undefined;
}

/** The inlined calls or macro calls around an address, outermost first, by the names of their frames. */
export function expansionsAt(index: ProgramIndex, address: number): Expansion[] {
  return [
    ...inlinedAt(index, address).map((call) => {
      const { name, callFile, callLine } = call.inlined;
      return { name: `${name} [inlined]`, file: callFile, line: callLine, start: startOf(call) };
    }),
    ...index
      .macrosAt(address)
      .map((call) => ({ ...call, name: `${call.name} [macro]`, start: index.startOfMacro(call) })),
  ];
}

/** How many inlined calls are under way at an address. One that begins there has not been made yet. */
export function inlineDepthBefore(index: ProgramIndex, address: number): number {
  const calls = expansionsAt(index, address);
  const beginning = calls.findIndex(({ start }) => start === address);
  return beginning < 0 ? calls.length : beginning;
}

/** Adds a frame for each inlined call, down to `topDepth` in the innermost function. */
export function withInlinedFrames(frames: readonly Frame[], index: ProgramIndex, topDepth: number): Frame[] {
  return frames.flatMap((frame, level) => {
    const deepest = Math.min(expansionsAt(index, frame.lookupPc).length, level === 0 ? topDepth : Infinity);
    return Array.from({ length: deepest + 1 }, (_, outwards) => ({
      ...frame,
      inlineDepth: deepest - outwards,
    }));
  });
}
