import * as vscode from 'vscode';
import { coverageDetails } from './coverage';
import { Discovery, testPatterns } from './discovery';
import { runTests } from './run';

const INCLUDE_SETTING = 's1c33.tests.include';
const PROFILES = [
  ['Run', vscode.TestRunProfileKind.Run],
  ['Debug', vscode.TestRunProfileKind.Debug],
  ['Coverage', vscode.TestRunProfileKind.Coverage],
] as const;

function createController(cli: string): vscode.Disposable & { refresh(): Promise<void> } {
  const controller = vscode.tests.createTestController('s1c33', 'S1C33 Firmware');
  const discovery = new Discovery(controller);
  const refresh = (): Promise<void> => discovery.refresh();
  controller.resolveHandler = controller.refreshHandler = refresh;
  for (const [label, kind] of PROFILES) {
    const profile = controller.createRunProfile(
      label,
      kind,
      async (request, token) => {
        if (controller.items.size === 0) await refresh();
        await runTests(controller, request, token, cli);
      },
      true,
    );
    profile.loadDetailedCoverage = (_run, file) => Promise.resolve(coverageDetails(file));
  }
  return Object.assign(vscode.Disposable.from(discovery, controller), { refresh });
}

/** There is no controller, and so no search and no Testing view, until the setting names some tests. */
export function registerTests(cli: string): vscode.Disposable {
  let controller: ReturnType<typeof createController> | undefined;
  const update = (): void => {
    if (testPatterns().length === 0) {
      controller?.dispose();
      controller = undefined;
    } else if (controller) void controller.refresh();
    else controller = createController(cli);
  };
  update();
  return vscode.Disposable.from(
    new vscode.Disposable(() => void controller?.dispose()),
    vscode.workspace.onDidChangeWorkspaceFolders(update),
    vscode.workspace.onDidChangeConfiguration((e) => e.affectsConfiguration(INCLUDE_SETTING) && update()),
    vscode.commands.registerCommand('s1c33.showTests', () =>
      controller
        ? vscode.commands.executeCommand('workbench.view.testing.focus')
        : vscode.commands.executeCommand('workbench.action.openWorkspaceSettings', INCLUDE_SETTING),
    ),
  );
}
