import * as vscode from 'vscode';
import type { WaveSignal } from '../../adapter/protocol';
import type { MachineLink, Machines } from '../debug/machines';
import { type PanelKind, panelOpener } from '../webview/machine-panel';

const GROUPS: readonly (readonly [title: string, holds: (signal: WaveSignal) => boolean])[] = [
  ['In use', ({ inUse }) => inUse],
  ['CPU', ({ inUse, group }) => !inUse && group === 'cpu'],
  ['Serial', ({ inUse, group }) => !inUse && group === 'serial'],
  ['Pins', ({ inUse, group }) => !inUse && group === 'pin'],
];

async function chooseSignals(chosen: readonly string[], machine: MachineLink): Promise<string[] | undefined> {
  const { signals } = await machine.request('s1c33/signals', {});
  const items = GROUPS.flatMap(([title, holds]): vscode.QuickPickItem[] => [
    { label: title, kind: vscode.QuickPickItemKind.Separator },
    ...signals
      .filter(holds)
      .map(({ name, description }) => ({ label: name, description, picked: chosen.includes(name) })),
  ]);
  const picked = await vscode.window.showQuickPick(items, {
    canPickMany: true,
    matchOnDescription: true,
    placeHolder: 'Signals to show',
  });
  return picked?.map(({ label }) => label);
}

async function exportVcd(_args: unknown, machine: MachineLink): Promise<void> {
  const folder = machine.session.workspaceFolder?.uri;
  const file = await vscode.window.showSaveDialog({
    title: 'Export Waveforms',
    defaultUri: folder && vscode.Uri.joinPath(folder, 'waveforms.vcd'),
    filters: { 'Value change dump': ['vcd'] },
  });
  if (!file) return;
  await machine.request('s1c33/exportVcd', { path: file.fsPath });
  vscode.window.setStatusBarMessage('Exported the waveforms.', 5000);
}

const WAVEFORMS: PanelKind = {
  name: 'waveforms',
  title: 'Waveforms',
  requests: ['s1c33/signals', 's1c33/waveforms', 's1c33/edge', 's1c33/seek'],
  actions: { chooseSignals, exportVcd },
  // It fails only if the machine has gone too.
  closed: (machine) => void machine.request('s1c33/waveforms', { signals: [] }).catch(() => {}),
};

export function registerWaveforms(extensionUri: vscode.Uri, machines: Machines): vscode.Disposable {
  const open = panelOpener(extensionUri, WAVEFORMS);
  return vscode.commands.registerCommand('s1c33.showWaveforms', () => {
    if (machines.active) open(machines.active);
    else void vscode.window.showErrorMessage('Start debugging S1C33 firmware first.');
  });
}
