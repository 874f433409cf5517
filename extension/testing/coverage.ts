import { existsSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { AnalysisReport } from '../../adapter/protocol';
import { coverageTotals, type FileTotals } from './coverage-totals';

const details = new WeakMap<vscode.FileCoverage, vscode.FileCoverageDetail[]>();

function detailsOf({ lines, functions }: FileTotals): vscode.FileCoverageDetail[] {
  const at = (line: number): vscode.Position => new vscode.Position(Math.max(line - 1, 0), 0);
  const statements = [...lines].map(([line, { count, jumps }]) => {
    const branches = jumps.flatMap(({ taken, notTaken }) => [
      new vscode.BranchCoverage(taken, undefined, 'jump taken'),
      new vscode.BranchCoverage(notTaken, undefined, 'jump not taken'),
    ]);
    return new vscode.StatementCoverage(count, at(line), branches);
  });
  const declarations = [...functions].map(
    ([name, { line, calls }]) => new vscode.DeclarationCoverage(name, calls, at(line)),
  );
  return [...statements, ...declarations];
}

/** Sources that are not on this disk, such as a library's, are left out. */
export function addCoverage(run: vscode.TestRun, reports: AnalysisReport[]): void {
  for (const [file, totals] of coverageTotals(reports)) {
    if (!path.isAbsolute(file) || !existsSync(file)) continue;
    const found = detailsOf(totals);
    const coverage = vscode.FileCoverage.fromDetails(vscode.Uri.file(file), found);
    details.set(coverage, found);
    run.addCoverage(coverage);
  }
}

export function coverageDetails(coverage: vscode.FileCoverage): vscode.FileCoverageDetail[] {
  return details.get(coverage) ?? [];
}
