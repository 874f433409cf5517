import { hex } from '../../../emulator/isa/hex';
import type { AnalysisReport, FunctionAnalysis, LineAnalysis } from '../../protocol/analysis';

function oneLine(text: string): string {
  return text.replace(/[\r\n]/g, ' ');
}

function totals(prefix: string, counts: readonly number[]): string[] {
  return [`${prefix}F:${counts.length}`, `${prefix}H:${counts.filter((count) => count > 0).length}`];
}

function record(
  file: string,
  lines: readonly LineAnalysis[],
  functions: readonly FunctionAnalysis[],
): string[] {
  // The format knows a function by its name alone.
  const names = functions.map(({ name, address }, at) =>
    oneLine(functions.findIndex((other) => other.name === name) === at ? name : `${name}@${hex(address)}`),
  );
  const outcomes = lines.flatMap(({ line, branches }) =>
    branches.flatMap(({ taken, notTaken }, block) =>
      [taken, notTaken].map((count, way) => ({
        count,
        text: `BRDA:${line},${block},${way},${taken + notTaken === 0 ? '-' : count}`,
      })),
    ),
  );
  return [
    'TN:',
    `SF:${oneLine(file)}`,
    ...functions.map(({ line }, at) => `FN:${line},${names[at]}`),
    ...functions.map(({ calls }, at) => `FNDA:${calls},${names[at]}`),
    ...totals(
      'FN',
      functions.map(({ calls }) => calls),
    ),
    ...outcomes.map(({ text }) => text),
    ...totals(
      'BR',
      outcomes.map(({ count }) => count),
    ),
    ...lines.map(({ line, count }) => `DA:${line},${count}`),
    ...totals(
      'L',
      lines.map(({ count }) => count),
    ),
    'end_of_record',
  ];
}

/** Line, function and branch coverage as an LCOV tracefile. */
export function lcovOf({ lines, functions }: AnalysisReport): string {
  const byAddress = functions.toSorted((a, b) => a.address - b.address);
  return [...new Set(lines.map(({ file }) => file))]
    .flatMap((file) => {
      const inFile = (item: { file?: string }): boolean => item.file === file;
      return record(file, lines.filter(inFile), byAddress.filter(inFile));
    })
    .map((line) => `${line}\n`)
    .join('');
}
