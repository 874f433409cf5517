import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { FIXTURES, s1c33 } from '../cli/command';

export interface Workload {
  readonly name: string;
  readonly program: string;
  readonly output: string | RegExp;
  readonly board?: string;
  /** More options for `s1c33 run`. */
  readonly options?: readonly string[];
}

export function sharedWorkload(file: string): Workload {
  const folder = path.join(FIXTURES, 'firmware', 'speed');
  const { name } = path.parse(file);
  const output = readFileSync(path.join(folder, `${name}.expected.txt`), 'utf8');
  return { name, program: path.join(folder, file), output };
}

/** These check their own results, and exit with a code other than 0 on a wrong one. */
export function ownWorkload(name: string, board: string, output = ''): Workload {
  return { name, program: path.join(__dirname, 'firmware', `${name}.s`), board, output };
}

export function repeat<Result>(runs: number, measure: () => Result): Result[] {
  return Array.from({ length: runs }, measure);
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function runOnce({ name, program, output, board = 'generic', options = [] }: Workload, engine: string) {
  const { status, stdout, stderr } = s1c33(
    'run',
    program,
    '--board',
    board,
    '--engine',
    engine,
    '--stats',
    ...options,
  );
  assert.ok(status === 0, `${name} ended with status ${status} on the ${engine}:\n${stderr}`);
  const right = typeof output === 'string' ? stdout === output : output.test(stdout);
  assert.ok(right, `${name} printed ${JSON.stringify(stdout.slice(0, 80))} on the ${engine}`);
  const stat = (label: string) => new RegExp(`^${label}: +(\\S+)`, 'm').exec(stderr)![1];
  assert.ok(stat('engine') === engine, `The ${engine} is not available.`);
  return {
    instructions: Number(stat('instructions')),
    cycles: Number(stat('cycles')),
    emulatedSeconds: Number(stat('emulated time')),
    seconds: Number(stat('host time')),
    megabytes: Number(stat('peak memory')),
  };
}

export function measure(workload: Workload, engine: string, runs: number) {
  const results = repeat(runs, () => runOnce(workload, engine));
  const times = results.map(({ seconds }) => seconds);
  const seconds = Math.min(...times);
  const { instructions, cycles, emulatedSeconds } = results[0];
  return {
    counts: `${instructions} instructions in ${cycles} clocks`,
    seconds,
    mips: instructions / seconds / 1e6,
    medianMips: instructions / median(times) / 1e6,
    timesRealTime: emulatedSeconds / seconds,
    megabytes: Math.max(...results.map(({ megabytes }) => megabytes)),
  };
}

/** The best of some runs on each engine, which must agree in their counts. */
export function measureEngines(workload: Workload, runs: number) {
  const translator = measure(workload, 'translator', runs);
  const interpreter = measure(workload, 'interpreter', runs);
  assert.ok(
    translator.counts === interpreter.counts,
    `${workload.name}: the translator ran ${translator.counts}, the interpreter ${interpreter.counts}`,
  );
  return { translator, interpreter };
}

/** Prints a Markdown row. Numbers get three significant digits, or all of their whole part. */
export function printRow(...cells: (string | number)[]): void {
  const format = (value: number) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? format(cell) : cell)).join(' | ')} |`);
}

export function printHeader(...titles: string[]): void {
  console.log();
  printRow(...titles);
  printRow(...titles.map((_, column) => (column === 0 ? '---' : '--:')));
}
