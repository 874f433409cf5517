import type { AnalysisReport } from '../../adapter/protocol';

export interface FileTotals {
  /** By line. A jump is known by its order in the line, as its address differs between programs. */
  lines: Map<number, { count: number; jumps: { taken: number; notTaken: number }[] }>;
  /** By name. */
  functions: Map<string, { line: number; calls: number }>;
}

/** Adds up the coverage of several programs, by source file. */
export function coverageTotals(
  reports: Pick<AnalysisReport, 'lines' | 'functions'>[],
): Map<string, FileTotals> {
  const files = new Map<string, FileTotals>();
  for (const { file, line, count, branches } of reports.flatMap(({ lines }) => lines)) {
    const totals: FileTotals = files.get(file) ?? { lines: new Map(), functions: new Map() };
    const sum = totals.lines.get(line) ?? { count: 0, jumps: [] };
    files.set(file, totals);
    totals.lines.set(line, sum);
    sum.count += count;
    branches.forEach(({ taken, notTaken }, at) => {
      const jump = (sum.jumps[at] ??= { taken: 0, notTaken: 0 });
      jump.taken += taken;
      jump.notTaken += notTaken;
    });
  }
  for (const { name, file, line, calls, selfClocks } of reports.flatMap(({ functions }) => functions)) {
    if (file === undefined || line === undefined) continue;
    const functions = files.get(file)?.functions;
    // Start-up code runs without being called.
    const entries = calls || Math.sign(selfClocks);
    functions?.set(name, { line, calls: entries + (functions.get(name)?.calls ?? 0) });
  }
  return files;
}
