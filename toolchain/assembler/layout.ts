import { hex } from '../../emulator/isa/hex';
import { ROM_BASE } from '../program';
import type { Encoder } from './dialect';
import { LIMITS } from './limits';
import type { Linker } from './linker';
import type { Fragment, Module, Section, SectionKind } from './module';
import { type Problems, SourceError } from './problems';

/** After this many passes an instruction may only grow, so that sizes cannot oscillate. */
const SHRINKING_PASSES = 16;
/** After this many every branch turns long, so that a domino row of them does not take a pass each. */
const SHORT_BRANCH_PASSES = 48;

interface Relaxable {
  readonly module: Module;
  readonly fragment: Fragment;
  readonly encode: Encoder;
}

function alignUp(address: number, alignment: number): number {
  return Math.ceil(address / alignment) * alignment;
}

function endOf({ address, size }: Section): number {
  return address + size;
}

function place(section: Section, address: number): void {
  let next = address;
  for (const fragment of section.fragments) {
    fragment.address = alignUp(next, fragment.alignment);
    next = fragment.address + fragment.size;
  }
  section.address = address;
  section.size = next - address;
}

/** Places sections one after the other from `start`, around the fixed ones, which are sorted by address. */
function placeInTurn(sections: readonly Section[], start: number, fixed: readonly Section[]): void {
  let next = start;
  let obstacle = 0;
  for (const section of sections) {
    const alignment = section.fragments.reduce((most, fragment) => Math.max(most, fragment.alignment), 4);
    place(section, alignUp(next, alignment));
    for (; obstacle < fixed.length && fixed[obstacle].address < endOf(section); obstacle++) {
      const end = endOf(fixed[obstacle]);
      if (end > section.address) place(section, alignUp(end, alignment));
    }
    next = endOf(section);
  }
}

function placeAll(sections: readonly Section[]): void {
  const fixed = sections.filter(({ origin }) => origin !== undefined);
  const floating = (wanted: SectionKind): Section[] =>
    sections.filter(({ kind, origin }) => kind === wanted && origin === undefined);
  for (const section of fixed) place(section, section.origin!);
  const code = floating('code');
  const lastCode = code.at(-1) ?? fixed.findLast(({ kind }) => kind === 'code');
  fixed.sort((a, b) => a.address - b.address);
  placeInTurn(code, ROM_BASE, fixed);
  placeInTurn(floating('data'), lastCode ? endOf(lastCode) : ROM_BASE, fixed);
  placeInTurn(floating('bss'), 0, fixed);
}

/** An instruction with an error keeps its size; the error is reported when it is emitted. */
function neededSize({ module, fragment, encode }: Relaxable, linker: Linker): number {
  try {
    return 2 * encode(linker.placement(module, fragment)).length;
  } catch (error) {
    if (error instanceof SourceError) return fragment.size;
    throw error;
  }
}

/** Gives every fragment its address and final size. */
export function layOut(sections: readonly Section[], linker: Linker): void {
  let unsettled: Relaxable[] = [];
  for (const { module, fragments } of sections) {
    for (const fragment of fragments) {
      const { content } = fragment;
      if (content.kind === 'instruction' && content.relaxes) {
        unsettled.push({ module, fragment, encode: content.encode });
      }
    }
  }
  for (let pass = 0, changed = true; changed; pass++) {
    placeAll(sections);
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
  for (const section of sections.filter(({ size }) => size > 0).sort((a, b) => a.address - b.address)) {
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
