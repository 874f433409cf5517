// Why the program stopped, and what that means for the frames on show.
import type { Breakpoint, Hit } from '../breakpoints';
import { inlineDepthBefore } from '../stack/blocks';
import type { Target } from '../target';
import { macroDepthAt } from './macros';
import type { InlineDepths } from './steps';

export type StopCause =
  | { readonly reason: 'entry' | 'step' | 'pause' | 'goto' | 'history-start' }
  | { readonly reason: 'trigger'; readonly hits: readonly Hit[] }
  | { readonly reason: 'breakpoint'; readonly breakpoints: readonly Breakpoint[]; readonly message?: string }
  | { readonly reason: 'exception'; readonly message: string };

/** How many inlined calls the top frame is in. A stop shows one that is just beginning only if it was aimed there. */
export function inlineDepthAt({ machine, index }: Target, cause?: StopCause, step?: InlineDepths): number {
  const { pc } = machine.cpu;
  if (cause?.reason === 'step') return step?.after ?? inlineDepthBefore(index, pc);
  if (cause?.reason === 'breakpoint' && index.macrosAt(pc).length > 0) {
    return macroDepthAt(index, pc, cause.breakpoints);
  }
  const aimedInside =
    cause?.reason === 'breakpoint' &&
    cause.breakpoints.some(
      ({ place }) => place.kind !== 'function' || place.name !== index.cFunctionAt(pc)?.name,
    );
  return aimedInside ? Infinity : inlineDepthBefore(index, pc);
}
