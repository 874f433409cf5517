import * as vscode from 'vscode';
import type { MachineLink, Machines } from '../debug/machines';
import { panelOpener, type PanelKind } from '../webview/machine-panel';

const BOARD: PanelKind = {
  name: 'board',
  title: 'Board',
  // prettier-ignore
  requests: [
    's1c33/board', 's1c33/drivePin', 's1c33/setVoltage', 's1c33/pressButton', 's1c33/reset', 's1c33/nmi',
    's1c33/screen', 's1c33/sound',
  ],
};

/** Calls `found` once the program has loaded, if its board has a display. */
function whenDisplayAppears(machine: MachineLink, found: () => void): void {
  let answered = false;
  const watching = machine.onDidChange(async () => {
    const board = await machine.request('s1c33/board', {}).catch(() => undefined);
    if (!board || answered) return;
    answered = true;
    watching.dispose();
    if (board.display) found();
  });
}

export function registerBoard(extensionUri: vscode.Uri, machines: Machines): vscode.Disposable {
  const open = panelOpener(extensionUri, BOARD);
  return vscode.Disposable.from(
    machines.onDidStart((machine) => whenDisplayAppears(machine, () => open(machine))),
    vscode.commands.registerCommand('s1c33.showBoard', () => {
      if (machines.active) open(machines.active);
      else void vscode.window.showErrorMessage('Start debugging S1C33 firmware first.');
    }),
  );
}
