import * as vscode from 'vscode';
import type { Machines } from '../debug/machines';
import { PERIPHERALS_VIEW } from '../ids';
import { peripheralRows, type Row } from './rows';

const ICONS = { block: 'circuit-board', register: 'symbol-variable', field: 'symbol-field' };

function treeItem({ kind, id, label, description, tooltip, children }: Row): vscode.TreeItem {
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  return {
    id,
    label,
    description,
    tooltip,
    iconPath: new vscode.ThemeIcon(ICONS[kind]),
    collapsibleState: children.length > 0 ? Collapsed : None,
    accessibilityInformation: { label: `${label}, ${description}` },
  };
}

export function registerPeripherals(machines: Machines): vscode.Disposable {
  return vscode.window.registerTreeDataProvider<Row>(PERIPHERALS_VIEW, {
    onDidChangeTreeData: machines.onDidChangeActive,
    getTreeItem: treeItem,
    // VS Code asks only while the view is visible, so a hidden one costs nothing.
    async getChildren(row) {
      if (row) return [...row.children];
      const response = await machines.active?.request('s1c33/peripherals', {}).catch(() => undefined);
      return response ? peripheralRows(response.values) : [];
    },
  });
}
