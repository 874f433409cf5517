import type { AnalysisReport, FunctionAnalysis, LineAnalysis } from '../../protocol/analysis';
import type { SourcePaths } from '../sources/source-paths';
import type { Analyser } from './analyser';
import { type CallNode, DEEPEST_PATH, descendants, MOST_PATHS } from './call-tree';
import type { CodeMap, Routine } from './code-map';

/** Where a routine begins in the sources. */
export function sourceOf(
  { index }: CodeMap,
  { address }: Routine,
  paths: SourcePaths,
): { file: string; line: number } | undefined {
  const range = index.lineAt(address);
  return range && { file: paths.editorPath(range.file) ?? range.file, line: range.line };
}

function linesOf({ index, sites }: CodeMap, paths: SourcePaths): LineAnalysis[] {
  // Compilers may know one file by several names.
  const files = new Map<string, Map<number, LineAnalysis>>();
  for (const name of index.files) {
    const file = paths.editorPath(name) ?? name;
    const lines = files.get(file) ?? new Map<number, LineAnalysis>();
    files.set(file, lines);
    for (const range of index.linesOf(name)) {
      const entry = lines.get(range.line) ?? { file, line: range.line, clocks: 0, count: 0, branches: [] };
      lines.set(range.line, entry);
      // The line that calls a macro shares its first instruction with the macro's body.
      const ownsCode = index.lineAt(range.address) === range;
      for (let address = range.address; address < range.end; address += 2) {
        const { count = 0, clocks = 0, taken = 0 } = sites.get(address) ?? {};
        entry.count = Math.max(entry.count, count);
        if (!ownsCode) continue;
        entry.clocks += clocks;
        if (index.formAt(address)?.operation === 'branch')
          entry.branches.push({ address, taken, notTaken: count - taken });
      }
    }
  }
  return [...files.values()].flatMap((lines) => [...lines.values()].sort((a, b) => a.line - b.line));
}

function functionsOf({ code, tree }: Analyser, paths: SourcePaths): FunctionAnalysis[] {
  // Those that never ran are listed too.
  for (const file of code.index.files)
    for (const { address } of code.index.linesOf(file)) code.ownerOf(address);
  const functions = new Map<Routine | undefined, FunctionAnalysis>();
  for (const routine of code.routines.values()) {
    const { name, address, calls } = routine;
    const source = sourceOf(code, routine, paths);
    functions.set(routine, { name, address, ...source, calls, selfClocks: 0, totalClocks: 0 });
  }
  const onPath = new Set<Routine | undefined>();
  const total = ({ routine, clocks, children }: CallNode): number => {
    const outermost = !onPath.has(routine);
    onPath.add(routine);
    const sum = [...children.values()].reduce((all, child) => all + total(child), clocks);
    if (outermost) onPath.delete(routine);
    const entry = functions.get(routine);
    if (entry) entry.selfClocks += clocks;
    if (entry && outermost) entry.totalClocks += sum;
    return sum;
  };
  total(tree.root);
  return [...functions.values()].sort((a, b) => b.selfClocks - a.selfClocks || a.address - b.address);
}

export function reportOf(analyser: Analyser, paths: SourcePaths): AnalysisReport {
  analyser.catchUp();
  const { tree, stack, traps, code } = analyser;
  const clocks = { program: 0, interrupts: 0, standby: 0, dma: 0 };
  let seconds = 0;
  for (const node of descendants(tree.root)) {
    clocks[node.activity] += node.clocks;
    seconds += node.seconds;
  }
  const notes = [...analyser.notes];
  if (tree.shortened)
    notes.push(
      `Call paths beyond a depth of ${DEEPEST_PATH}, or beyond the first ${MOST_PATHS}, are shortened.`,
    );
  if (code.index.files.length === 0) notes.push('The program has no line information, and so no coverage.');
  const { bytes, sp, node } = stack.deepest;
  return {
    version: 1,
    totalClocks: clocks.program + clocks.interrupts + clocks.standby + clocks.dma,
    seconds,
    clocks,
    lines: linesOf(code, paths),
    functions: functionsOf(analyser, paths),
    deepestStack: { bytes, sp, path: node.path },
    interrupts: [...traps.tallies.values()]
      .map(({ figures }) => ({ ...figures }))
      .sort((a, b) => a.vector - b.vector),
    notes,
  };
}
