import { FETCH } from '../bus/timing';
import { AHR, ALR, SP } from '../cpu/registers';
import type { Operation } from '../isa/form';
import type { Block } from './scan';
import { accessKinds, endsBlock, Route, type Step, WHOLE_DIVISION } from './step';

/** Beside the bits of the CPU's slots, in a mask of values. */
export const NZ = 1 << 20;
export const CV = 1 << 21;

/** Near a deadline the interpreter runs what is left, so one check must not cover too much. */
const MOST_WORDS_PER_CHECK = 48;
/** More than any access, or any gap before a fetch, can cost. */
const DEAREST_ACCESS = 255;
const DEAREST_JUMP = 8;

/** What the emitter must do around each step of a block. */
export interface Plan {
  /** Before a step that begins a stretch, the most clocks that can pass before its last word starts; else 0. */
  readonly clocksAhead: number[];
  /** After each step, the values that will be overwritten before anybody can see them. */
  readonly dead: number[];
}

// prettier-ignore
const WRITES_RD: ReadonlySet<Operation> = new Set([
  'move', 'extend', 'add', 'sub', 'and', 'or', 'xor', 'not', 'srl', 'sll', 'sra', 'rr', 'rl', 'scan0', 'scan1', 'swap', 'mirror',
  'adc', 'sbc', 'readSpecial',
]);
const READS_FLAGS: ReadonlySet<Operation> = new Set(['adc', 'sbc', 'readSpecial', 'div1', 'div2s', 'div3s']);

export function fixedAccessClocks(step: Step, costs: Uint8Array): number {
  if (step.route <= 0) return 0;
  const [first, next, further] = accessKinds(step);
  const at = step.row + step.route;
  return costs[at + first] + further * costs[at + next];
}

function mayLeave(step: Step): boolean {
  const { operation } = step.form;
  const divides = operation === 'div0s' || operation === 'div0u' || step.words === WHOLE_DIVISION;
  return step.route !== Route.none || operation === 'branch' || operation === 'jump' || divides;
}

function written({ form, word }: Step): number {
  const flags = (form.flags[0] === '-' ? 0 : CV) | (form.flags[2] === '-' ? 0 : NZ);
  if (WRITES_RD.has(form.operation)) return flags | (1 << (word & 15));
  if (form.operation === 'multiply') return (1 << ALR) | (form.size === 4 ? 1 << AHR : 0);
  return form.operation === 'addSp' || form.operation === 'subSp' ? 1 << SP : flags;
}

export function planBlock({ steps, skipped }: Block, costs: Uint8Array): Plan {
  const clocksAhead = steps.map(() => 0);
  let start = 0;
  let words = 0;
  steps.forEach((step, index) => {
    const previous = index > 0 ? steps[index - 1] : undefined;
    const inHop = skipped.has(step) || (previous !== undefined && skipped.has(previous));
    // After an access whose cost only shows at run time, the budget must be looked at again.
    if (previous && !inHop && (previous.route < 0 || words >= MOST_WORDS_PER_CHECK))
      [start, words] = [index, 0];
    words += step.words;
    let clocks = step.clocks + step.interlock + fixedAccessClocks(step, costs);
    if (step.slot) clocks += step.slot.clocks + DEAREST_JUMP + (step.route < 0 ? DEAREST_ACCESS : 0);
    if (skipped.has(step)) clocks += 1 + costs[step.row + FETCH];
    clocksAhead[start] += clocks;
  });

  const dead = steps.map(() => 0);
  for (let index = steps.length - 1, unseen = 0; index >= 0; index--) {
    const step = steps[index];
    const hops = skipped.has(steps[index + 1]);
    dead[index] = endsBlock(step) || (step.form.operation === 'branch' && !hops) ? 0 : unseen;
    if (!skipped.has(step)) unseen |= written(step);
    if (hops || READS_FLAGS.has(step.form.operation)) unseen &= ~(NZ | CV);
    if ((mayLeave(step) && !hops) || clocksAhead[index] !== 0) unseen = 0;
  }
  return { clocksAhead, dead };
}
