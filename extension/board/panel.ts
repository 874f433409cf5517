import * as vscode from 'vscode';
import type { Machines } from '../debug/machines';
import { panelOpener, type PanelKind } from '../webview/machine-panel';

const BOARD: PanelKind = {
  name: 'board',
  title: 'Board',
  // prettier-ignore
  requests: ['s1c33/board', 's1c33/drivePin', 's1c33/setVoltage', 's1c33/pressButton', 's1c33/reset', 's1c33/nmi'],
};

export function registerBoard(extensionUri: vscode.Uri, machines: Machines): vscode.Disposable {
  const open = panelOpener(extensionUri, BOARD);
  return vscode.commands.registerCommand('s1c33.showBoard', () => {
    if (machines.active) open(machines.active);
    else void vscode.window.showErrorMessage('Start debugging S1C33 firmware first.');
  });
}
