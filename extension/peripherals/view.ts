// The Peripherals view and its commands.
import path from 'node:path';
import * as vscode from 'vscode';
import type { ViewWatchpoint } from '../../adapter/protocol';
import { hex } from '../../emulator/isa/hex';
import { writeWholeFile } from '../../toolchain/files';
import { svdText } from '../../toolchain/svd';
import type { Machines } from '../debug/machines';
import { edit } from './edit';
import { pickValueNode } from './find';
import type { Node, ValueNode } from './nodes';
import { Preferences } from './preferences';
import { type Radix, RADIXES, rowOf, valueText } from './rows';
import { ACCESS_NAMES, PeripheralTree, type Subject } from './tree';

type Access = ViewWatchpoint['access'];
type Command = (tree: PeripheralTree, node?: Node) => unknown;

const STATUS_MS = 5000;

/** A menu passes its row; a key acts on the selected one. */
function onValue(action: (node: ValueNode, subject: Subject, tree: PeripheralTree) => unknown): Command {
  return (tree, node = tree.view.selection[0]) =>
    node?.kind === 'value' && tree.subject && action(node, tree.subject, tree);
}

async function find(tree: PeripheralTree): Promise<void> {
  const node = await pickValueNode();
  if (!node) return;
  await tree.refresh();
  await tree.view.reveal(node, { focus: true, expand: true });
}

async function changePreferences(
  tree: PeripheralTree,
  change: (preferences: Preferences) => void,
): Promise<void> {
  change(tree.preferences);
  tree.show(tree.subject);
  await tree.preferences.save();
}

async function chooseRadix(tree: PeripheralTree): Promise<void> {
  const choices = RADIXES.map((label) => ({
    label,
    description: label === tree.preferences.radix ? 'present choice' : '',
  }));
  const choice = await vscode.window.showQuickPick(choices, { title: 'Radix of Peripherals' });
  if (choice) await changePreferences(tree, (preferences) => (preferences.radix = choice.label));
}

/** A row's value; of a group, its line and the rows below it. */
function textOf(node: Node, subject: Subject, radix: Radix): string {
  const lines = (one: Node): string[] => {
    const { label, description } = rowOf(one, subject.reading!, radix);
    if (one.kind === 'value') return [label];
    const heading = description ? `${label}: ${description}` : label;
    return [heading, ...one.children.flatMap(lines).map((line) => `  ${line}`)];
  };
  return (node.kind === 'value' && valueText(node, subject.reading!, radix)) || lines(node).join('\n');
}

async function addBreak({ name }: ValueNode, { link }: Subject): Promise<void> {
  const choices = Object.entries(ACCESS_NAMES).map(([access, text]) => ({
    label: `Break on ${text}`,
    access: access as Access,
  }));
  const choice = await vscode.window.showQuickPick(choices, { title: name });
  if (choice) await link.request('s1c33/watchpoints', { add: { register: name, access: choice.access } });
}

async function exportSvd(): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const chosen = await vscode.window.showSaveDialog({
    title: 'Export CMSIS-SVD',
    defaultUri: folder && vscode.Uri.joinPath(folder, 'S1C33209.svd'),
    filters: { 'CMSIS-SVD': ['svd'] },
  });
  if (!chosen) return;
  if (chosen.scheme === 'file') writeWholeFile(chosen.fsPath, svdText());
  else await vscode.workspace.fs.writeFile(chosen, Buffer.from(svdText()));
  vscode.window.setStatusBarMessage(`Saved ${path.basename(chosen.fsPath)}`, STATUS_MS);
}

const { clipboard } = vscode.env;
const COMMANDS: Readonly<Record<string, Command>> = {
  find,
  radix: chooseRadix,
  exportSvd,
  edit: onValue((node, subject, tree) => edit(node, subject, tree.preferences.radix)),
  pin: onValue(({ name }, _, tree) => changePreferences(tree, ({ favourites }) => favourites.add(name))),
  unpin: onValue(({ name }, _, tree) => changePreferences(tree, ({ favourites }) => favourites.delete(name))),
  copy: ({ subject, view, preferences }, node = view.selection[0]) =>
    node && subject && clipboard.writeText(textOf(node, subject, preferences.radix)),
  copyName: onValue(({ name }) => clipboard.writeText(name)),
  copyAddress: onValue(({ register }) => clipboard.writeText(hex(register.address))),
  addBreak: onValue(addBreak),
  removeBreak: onValue(({ name }, { link }) => link.request('s1c33/watchpoints', { remove: name })),
  showMemory: onValue(({ register }) =>
    vscode.commands.executeCommand('s1c33.showMemory', { expression: hex(register.address) }),
  ),
};

export function registerPeripherals(machines: Machines, storage: vscode.Memento): vscode.Disposable {
  const tree = new PeripheralTree(machines, new Preferences(storage));
  const commands = Object.entries(COMMANDS).map(([name, command]) =>
    vscode.commands.registerCommand(`s1c33.peripherals.${name}`, async (node?: Node) => {
      try {
        await command(tree, node);
      } catch (error) {
        void vscode.window.showErrorMessage((error as Error).message);
      }
    }),
  );
  return vscode.Disposable.from(tree, ...commands);
}
