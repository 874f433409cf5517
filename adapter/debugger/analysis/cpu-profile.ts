import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { SourcePaths } from '../sources/source-paths';
import type { Analyser } from './analyser';
import { descendants } from './call-tree';
import { sourceOf } from './report';

/**
 * The call tree in V8's profile format. Each path is one sample that lasts its emulated time, so the
 * order of the samples is not that of the run; `hitCount` is its clocks.
 */
export function cpuProfileOf(analyser: Analyser, paths: SourcePaths): string {
  analyser.catchUp();
  const all = descendants(analyser.tree.root);
  const ids = new Map(all.map((node, at) => [node, at + 1]));
  const nodes = all.map((node) => {
    const source = node.routine && sourceOf(analyser.code, node.routine, paths);
    const file = source?.file ?? '';
    return {
      id: ids.get(node),
      callFrame: {
        functionName: node.name,
        scriptId: '0',
        url: isAbsolute(file) ? pathToFileURL(file).href : file,
        lineNumber: source ? source.line - 1 : -1,
        columnNumber: source ? 0 : -1,
      },
      hitCount: node.clocks,
      children: [...node.children.values()].map((child) => ids.get(child)),
    };
  });
  const sampled = all.filter(({ clocks }) => clocks > 0);
  const microseconds = sampled.map(({ seconds }) => seconds * 1e6);
  return JSON.stringify({
    nodes,
    startTime: 0,
    endTime: microseconds.reduce((sum, time) => sum + time, 0),
    // A sample lasts until the next, so one of the root closes the last.
    samples: [...sampled.map((node) => ids.get(node)), 1],
    timeDeltas: [0, ...microseconds],
  });
}
