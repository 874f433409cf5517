import path from 'node:path';
import * as vscode from 'vscode';
import type { CustomEvents } from '../../adapter/protocol';
import type { Diagnostic } from '../../toolchain/diagnostics';
import { toProblem } from '../language/convert';
import type { MachineLink, Machines } from './machines';

/** A check that has no source line is shown on the program, with its address. */
function checkDiagnostic(check: CustomEvents['s1c33/check'], { session }: MachineLink): Diagnostic {
  const { message, address, line } = check;
  if (check.path !== undefined) return { severity: 'warning', file: check.path, line, message };
  const { cwd = '', program, state } = session.configuration as Partial<Record<string, string>>;
  const file = path.resolve(cwd, program ?? state ?? '');
  return { severity: 'warning', file, message: `At ${address}: ${message}` };
}

function collect(machine: MachineLink): vscode.DiagnosticCollection {
  const problems = vscode.languages.createDiagnosticCollection();
  const add = (diagnostic: Diagnostic, code?: string): void => {
    const uri = vscode.Uri.file(diagnostic.file);
    problems.set(uri, [...(problems.get(uri) ?? []), Object.assign(toProblem(diagnostic), { code })]);
  };
  // Every launch and restart begins with this event.
  machine.on('s1c33/diagnostics', ({ diagnostics }) => {
    problems.clear();
    problems.set(
      diagnostics.map((diagnostic) => [vscode.Uri.file(diagnostic.file), [toProblem(diagnostic)]]),
    );
  });
  machine.on('s1c33/check', (check) => add(checkDiagnostic(check, machine), check.id));
  return problems;
}

/** Shows what loading and firmware checks find. It stays until an edit or the next launch, since a session may end at once. */
export function registerProblems(machines: Machines): vscode.Disposable {
  const collections = new Map<MachineLink, vscode.DiagnosticCollection>();
  return vscode.Disposable.from(
    machines.onDidStart((machine) => {
      for (const [earlier, problems] of collections) {
        if (machines.withId(earlier.session.id) === earlier) continue;
        problems.dispose();
        collections.delete(earlier);
      }
      collections.set(machine, collect(machine));
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0)
        for (const problems of collections.values()) problems.delete(document.uri);
    }),
    { dispose: () => collections.forEach((problems) => problems.dispose()) },
  );
}
