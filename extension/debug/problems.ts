import * as vscode from 'vscode';
import type { Diagnostic } from '../../toolchain/diagnostics';
import { DEBUG_TYPE } from '../ids';
import { onCustomEvent } from './messages';

function toProblem({ severity, message, line = 1, column, length }: Diagnostic): vscode.Diagnostic {
  const start = (column ?? 1) - 1;
  // VS Code trims a range to its line, and widens an empty one to the word there.
  const end = column === undefined ? Number.MAX_SAFE_INTEGER : start + (length ?? 0);
  const problem = new vscode.Diagnostic(
    new vscode.Range(line - 1, start, line - 1, end),
    message,
    severity === 'error' ? vscode.DiagnosticSeverity.Error : vscode.DiagnosticSeverity.Warning,
  );
  problem.source = DEBUG_TYPE;
  return problem;
}

/** Shows in Problems what the latest launch found. They outlast the session, which an error ends at once. */
export function registerProblems(): vscode.Disposable {
  const problems = vscode.languages.createDiagnosticCollection(DEBUG_TYPE);
  return vscode.Disposable.from(
    problems,
    onCustomEvent('s1c33/diagnostics', ({ diagnostics }) => {
      problems.clear();
      problems.set(
        diagnostics.map((diagnostic) => [vscode.Uri.file(diagnostic.file), [toProblem(diagnostic)]]),
      );
    }),
  );
}
