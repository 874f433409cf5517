import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Machines } from '../debug/machines';
import { Refresher } from '../debug/refresher';
import { interruptRows, type Row } from './rows';

const VIEW = 's1c33.interrupts';
const OPEN_HANDLER = 's1c33.openHandler';
/** VS Code holds a tree's changes back until 200 ms pass without one, so faster ones would never show. */
const CHANGE_GAP_MS = 220;

function flatten(rows: readonly Row[]): Row[] {
  return rows.flatMap((row) => [row, ...flatten(row.children ?? [])]);
}

function appearance(row: Row | undefined): string {
  return JSON.stringify({ ...row, children: row?.children?.map(({ id }) => id) });
}

/** Its elements are the ids of rows. */
class InterruptTree implements vscode.TreeDataProvider<string> {
  readonly changed = new vscode.EventEmitter<string[] | undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  rows = new Map<string, Row>();
  private roots: readonly Row[] = [];

  /** Redraws only the rows that differ, and returns whether any do. */
  show(roots: readonly Row[]): boolean {
    const [before, rootsBefore] = [this.rows, this.roots];
    this.roots = roots;
    this.rows = new Map(flatten(roots).map((row) => [row.id, row]));
    const differing = [...this.rows.keys()].filter(
      (id) => appearance(before.get(id)) !== appearance(this.rows.get(id)),
    );
    if (roots.length !== rootsBefore.length) this.changed.fire(undefined);
    else if (differing.length > 0) this.changed.fire(differing);
    else return false;
    return true;
  }

  getChildren(parent?: string): string[] {
    return (parent ? (this.rows.get(parent)?.children ?? []) : this.roots).map(({ id }) => id);
  }

  getTreeItem(id: string): vscode.TreeItem {
    const row: Row = this.rows.get(id) ?? { id, label: '' };
    const { label, description, tooltip, icon, color, children, expanded, handler } = row;
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    return {
      id,
      label,
      description,
      tooltip,
      accessibilityInformation: { label: `${label} ${description ?? ''}` },
      iconPath: icon && new vscode.ThemeIcon(icon, color ? new vscode.ThemeColor(color) : undefined),
      collapsibleState: children?.length ? (expanded ? Expanded : Collapsed) : None,
      // VS Code forgets a command's arguments at each redraw, so the command looks at the selection.
      command: handler && { command: OPEN_HANDLER, title: 'Go to Handler' },
    };
  }
}

async function openHandler(handler: Row['handler']): Promise<void> {
  if (!handler) return;
  const { name, path, line } = handler;
  if (path === undefined || line === undefined)
    return void vscode.window.showInformationMessage(`There is no source for the handler at ${name}.`);
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  await vscode.window.showTextDocument(vscode.Uri.file(path), { selection });
}

export function registerInterrupts(machines: Machines): vscode.Disposable {
  const tree = new InterruptTree();
  const view = vscode.window.createTreeView(VIEW, { treeDataProvider: tree });
  const refresher = new Refresher({
    visible: () => view.visible,
    running: () => machines.active?.running ?? false,
    async refresh() {
      const state = await machines.active?.request('s1c33/interrupts', {}).catch(() => undefined);
      if (tree.show(state ? interruptRows(state) : [])) await sleep(CHANGE_GAP_MS);
    },
  });
  return vscode.Disposable.from(
    tree.changed,
    view,
    refresher,
    view.onDidChangeVisibility(refresher.request),
    machines.onDidChangeActive(refresher.request),
    vscode.commands.registerCommand(OPEN_HANDLER, () =>
      openHandler(tree.rows.get(view.selection[0])?.handler),
    ),
    vscode.commands.registerCommand('s1c33.showInterrupts', () =>
      vscode.commands.executeCommand(`${VIEW}.focus`),
    ),
  );
}
