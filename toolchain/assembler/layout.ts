import { hex } from '../../emulator/isa/hex';
import type { Encoder } from './dialect';
import { LIMITS } from './limits';
import type { Linker } from './linker';
import type { Fragment, Section } from './module';
import { endOf, SectionPlacer, type PlacingOptions } from './placing';
import { type Problems, SourceError } from './problems';

/** After this many passes an instruction may only grow, so that sizes cannot oscillate. */
const SHRINKING_PASSES = 16;
/** After this many every branch turns long, so that a domino row of them does not take a pass each. */
const SHORT_BRANCH_PASSES = 48;

interface Relaxable {
  readonly fragment: Fragment;
  readonly encode: Encoder;
}

/** An instruction with an error keeps its size; the error is reported when it is emitted. */
function neededSize({ fragment, encode }: Relaxable, linker: Linker): number {
  try {
    return 2 * encode(linker.placement(fragment)).length;
  } catch (error) {
    if (error instanceof SourceError) return fragment.size;
    throw error;
  }
}

/** Gives every fragment its address and final size. */
export function layOut(sections: readonly Section[], linker: Linker, options: PlacingOptions): void {
  const placer = new SectionPlacer(sections, options, linker.provided);
  let unsettled: Relaxable[] = [];
  for (const { fragments } of sections) {
    for (const fragment of fragments) {
      const { content } = fragment;
      if (content.kind === 'instruction' && content.relaxes) {
        unsettled.push({ fragment, encode: content.encode });
      }
    }
  }
  for (let pass = 0, changed = true; changed; pass++) {
    placer.placeAll();
    linker.layoutChanged();
    linker.longBranches = pass >= SHORT_BRANCH_PASSES;
    changed = false;
    unsettled = unsettled.filter((item) => {
      const { fragment } = item;
      const readsBefore = linker.layoutReads;
      const size = neededSize(item, linker);
      if (size > fragment.size || (size < fragment.size && pass < SHRINKING_PASSES)) {
        fragment.size = size;
        changed = true;
      }
      return linker.layoutReads !== readsBefore;
    });
  }
}

/** Reports sections that overlap, and returns false if they are too large to emit. */
export function checkLayout(sections: readonly Section[], problems: Problems): boolean {
  let bytes = 0;
  let highest: Section | undefined;
  const filled = sections.filter(({ size }) => size > 0);
  const images = filled.flatMap((section) =>
    section.loadAddress === undefined
      ? []
      : { ...section, kind: 'bss' as const, address: section.loadAddress },
  );
  for (const section of [...filled, ...images].sort((a, b) => a.address - b.address)) {
    const { span } = section.fragments[0];
    if (highest && section.address < endOf(highest)) {
      const { file, line } = highest.fragments[0].span;
      problems.report(
        'error',
        span,
        `This section, at ${hex(section.address)}, overlaps that of ${file}:${line}.`,
      );
    }
    if (!highest || endOf(section) > endOf(highest)) highest = section;
    if (endOf(section) > 2 ** 32) problems.report('error', span, 'This section runs past the last address.');
    if (section.kind !== 'bss') bytes += section.size;
    if (bytes > LIMITS.outputBytes) {
      problems.report('error', span, `A program may have ${LIMITS.outputBytes >> 20} MB at most.`);
      return false;
    }
  }
  return true;
}
