import path from 'node:path';
import type { AnalysisFiles, AnalysisReport } from '../../adapter/protocol/analysis';
import { Analyser } from '../../adapter/debugger/analysis/analyser';
import { cpuProfileOf } from '../../adapter/debugger/analysis/cpu-profile';
import { lcovOf } from '../../adapter/debugger/analysis/lcov';
import { reportOf } from '../../adapter/debugger/analysis/report';
import { SourcePaths } from '../../adapter/debugger/sources/source-paths';
import type { Target } from '../../adapter/debugger/target';
import { InputError } from '../../toolchain/diagnostics';
import { WholeFile } from '../../toolchain/files';
import { report } from '../output';
import { whileRecording } from './recording';

const BUSIEST_SHOWN = 10;

export interface AnalysisOptions extends AnalysisFiles {
  readonly report?: string;
}

function summary({
  totalClocks,
  clocks,
  functions,
  lines,
  deepestStack,
  interrupts,
  notes,
}: AnalysisReport): string {
  const row = (count: number, name: string): string =>
    `${String(count).padStart(14)} ${((100 * count) / (totalClocks || 1)).toFixed(1).padStart(5)}%  ${name}`;
  const covered = (counts: number[]): string => `${counts.filter(Boolean).length} of ${counts.length}`;
  const outcomes = lines.flatMap(({ branches }) =>
    branches.flatMap(({ taken, notTaken }) => [taken, notTaken]),
  );
  return [
    `clocks: ${totalClocks}`,
    ...Object.entries(clocks).map(([name, count]) => row(count, name)),
    'busiest functions, without their callees:',
    ...functions
      .slice(0, BUSIEST_SHOWN)
      .filter(({ selfClocks }) => selfClocks > 0)
      .map(({ name, selfClocks, calls }) => row(selfClocks, `${name} (calls: ${calls})`)),
    ...interrupts.map(
      ({ name, count, worstLatency = '-', worstDuration = '-' }) =>
        `interrupt ${name}: count ${count}, worst latency ${worstLatency}, worst duration ${worstDuration}`,
    ),
    `deepest stack: ${deepestStack.bytes} bytes${deepestStack.bytes > 0 ? `, in ${deepestStack.path.at(-1)}` : ''}`,
    `coverage: ${covered(lines.map(({ count }) => count))} lines, ${covered(outcomes)} branches`,
    ...notes,
  ].join('\n');
}

/** Analyses a run, if any of the files is asked for. */
export async function withAnalysis<Result>(
  target: Target,
  program: string | undefined,
  options: AnalysisOptions,
  run: () => Promise<Result>,
): Promise<Result> {
  const names = [options.profile, options.coverage, options.report];
  if (names.every((name) => name === undefined)) return run();
  const named = names.flatMap((name) => (name === undefined ? [] : path.resolve(name)));
  if (new Set(named).size < named.length)
    throw InputError.at('s1c33', '--profile, --coverage and --report each need a file of their own');
  const files: (WholeFile | undefined)[] = [];
  const discard = (): void => files.forEach((file) => file?.discard());
  try {
    // Opened first, so that a bad path does not waste a long run.
    for (const name of names) files.push(name === undefined ? undefined : new WholeFile(name));
  } catch (error) {
    discard();
    throw error;
  }
  const analyser = new Analyser(target);
  const finish = (): void => {
    const programFolder = program === undefined ? undefined : path.dirname(path.resolve(program));
    const paths = new SourcePaths(target.index.files, process.cwd(), { programFolder });
    const results = reportOf(analyser, paths);
    const [profile, coverage, json] = files;
    profile?.write(cpuProfileOf(analyser, paths));
    coverage?.write(lcovOf(results));
    json?.write(`${JSON.stringify(results)}\n`);
    for (const file of files) file?.commit();
    report(summary(results));
  };
  return whileRecording({ finish, discard }, run);
}
