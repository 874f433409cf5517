import { directTarget, endsBlock, Route, type Step, type StepReader } from './step';

/** Large enough for a loop and what it calls, small enough to compile in a moment. */
const MOST_STEPS = 600;

/** Steps that run in order, unless a conditional branch leaves. It is entered only at the top. */
export interface Block {
  readonly address: number;
  readonly steps: readonly Step[];
  /** The steps that a branch merely hops over. They are run without branching, as hosts mispredict those. */
  readonly skipped: ReadonlySet<Step>;
}

export interface Surroundings {
  /** Whether control has ever been seen to jump to an address. */
  reached(address: number): boolean;
  translated(address: number): boolean;
}

const SKIPPABLE = /^(move|extend|add|sub|and|or|xor|not|srl|sll|sra|rr|rl)$/;

function overwritesFlags(step: Step, earlier: Step): boolean {
  const written = step.route === Route.none && SKIPPABLE.test(step.form.operation) ? step.form.flags : '----';
  const flags = step.form.operation === 'cmp' ? step.form.flags : written;
  return [...earlier.form.flags].every((flag, index) => flag === '-' || flags[index] !== '-');
}

/** Finds the code around `entry` that has been running, as blocks in address order. */
export function scan(entry: number, reader: StepReader, surroundings: Surroundings): Block[] {
  const steps = new Map<number, Step | undefined>();
  const labels = new Set([entry]);
  const callees: number[] = [];
  const label = (address: number): void => {
    if (surroundings.reached(address) || steps.has(address)) labels.add(address);
  };

  const walk = (start: number): void => {
    for (let address = start; !steps.has(address) && steps.size < MOST_STEPS;) {
      const step = reader.read(address);
      steps.set(address, step);
      if (!step) return;
      const target = directTarget(step);
      if (step.form.operation === 'call') label(step.end);
      if (target !== undefined && step.form.operation !== 'call') label(target);
      else if (target !== undefined && !surroundings.translated(target)) callees.push(target);
      if (endsBlock(step)) return;
      address = step.end;
    }
  };
  // The function itself comes first; then, room permitting, what it calls.
  for (let walked = 0; walked < labels.size || callees.length > 0;) {
    if (walked === labels.size) label(callees.shift()!);
    let index = 0;
    for (const address of labels) if (index++ >= walked) walk(address);
    walked = labels.size;
  }

  return [...labels]
    .filter((address) => steps.get(address))
    .sort((a, b) => a - b)
    .map((address) => blockAt(address, steps, labels));
}

function blockAt(
  address: number,
  all: ReadonlyMap<number, Step | undefined>,
  labels: ReadonlySet<number>,
): Block {
  const steps: Step[] = [];
  const skipped = new Set<Step>();
  for (let step = all.get(address); step; step = labels.has(step.end) ? undefined : all.get(step.end)) {
    steps.push(step);
    if (endsBlock(step)) break;
    const hopped = step.form.operation === 'branch' && !step.slot ? all.get(step.end) : undefined;
    const landing = hopped && directTarget(step) === hopped.end ? all.get(hopped.end) : undefined;
    // The flags need no choosing between if the step after overwrites them.
    const plain = landing?.route === Route.none && landing.form.ext !== 'branch' && !endsBlock(landing);
    if (
      hopped &&
      landing &&
      plain &&
      SKIPPABLE.test(hopped.form.operation) &&
      overwritesFlags(landing, hopped)
    ) {
      skipped.add(hopped);
      steps.push(hopped, (step = landing));
    }
  }
  return { address, steps, skipped };
}
