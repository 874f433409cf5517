import path from 'node:path';
import * as vscode from 'vscode';
import type { MemoryRange } from '../../adapter/protocol';
import { hex } from '../../emulator/isa/hex';
import type { MachineLink, Machines } from '../debug/machines';
import { pickWatchpoint } from '../debug/watch';
import { type PanelKind, panelOpener } from '../webview/machine-panel';

/** Ours, or what the context menus of Variables and Watch pass. */
interface ShowArguments {
  expression?: string;
  sessionId?: string;
  variable?: { evaluateName?: string; memoryReference?: string };
}

const STATUS_MS = 5000;
const FILTERS = { 'Raw binary': ['bin'], 'All files': ['*'] };
const LENGTH_HELP = 'A number of bytes, such as 256 or 0x2000';

/** Locals are those of the frame that is selected in Call Stack. */
function locate({ expression }: { expression: string }, machine: MachineLink): Promise<MemoryRange> {
  const item = vscode.debug.activeStackItem;
  const inFrame =
    !machine.running && item instanceof vscode.DebugStackFrame && item.session.id === machine.session.id;
  return machine.request('s1c33/locate', { expression, frameId: inFrame ? item.frameId : undefined });
}

async function write(
  { address, bytes }: { address: number; bytes: number[] },
  machine: MachineLink,
): Promise<void> {
  const data = Buffer.from(bytes).toString('base64');
  await machine.session.customRequest('writeMemory', { memoryReference: hex(address), data });
}

function inWorkingFolder({ session }: MachineLink, name: string): vscode.Uri {
  const { cwd = '' } = session.configuration as { cwd?: string };
  return vscode.Uri.file(path.resolve(cwd, name));
}

async function save({ address, length }: MemoryRange, machine: MachineLink): Promise<void> {
  const typed = await vscode.window.showInputBox({
    title: `Save Memory from ${hex(address)}`,
    prompt: LENGTH_HELP,
    value: String(length),
    validateInput: (text) =>
      Number.isSafeInteger(Number(text)) && Number(text) > 0 ? undefined : LENGTH_HELP,
  });
  if (typed === undefined) return;
  const file = await vscode.window.showSaveDialog({
    title: 'Save Memory',
    defaultUri: inWorkingFolder(machine, `memory-${hex(address)}.bin`),
    filters: FILTERS,
  });
  if (!file) return;
  await machine.request('s1c33/saveMemory', { address, length: Number(typed), path: file.fsPath });
  vscode.window.setStatusBarMessage(`Saved ${path.basename(file.fsPath)}`, STATUS_MS);
}

async function load({ address }: MemoryRange, machine: MachineLink): Promise<MemoryRange | undefined> {
  const files = await vscode.window.showOpenDialog({
    title: `Load Raw Bytes at ${hex(address)}`,
    openLabel: 'Load',
    defaultUri: inWorkingFolder(machine, '.'),
    filters: FILTERS,
  });
  return files && machine.request('s1c33/loadMemory', { address, path: files[0].fsPath });
}

function watch(range: MemoryRange, machine: MachineLink): Promise<void> {
  const bytes = range.length === 1 ? 'the byte' : `${range.length} bytes`;
  return pickWatchpoint(machine, range, `${bytes} at ${hex(range.address)}`);
}

const MEMORY: PanelKind = {
  name: 'memory',
  title: 'Memory',
  requests: ['s1c33/memory', 's1c33/searchMemory', 's1c33/watchpoints'],
  actions: { locate, write, save, load, watch },
};

export function registerMemory(extensionUri: vscode.Uri, machines: Machines): vscode.Disposable {
  const open = panelOpener(extensionUri, MEMORY);
  return vscode.commands.registerCommand('s1c33.showMemory', (args?: ShowArguments) => {
    const {
      sessionId,
      variable,
      expression = variable?.evaluateName ?? variable?.memoryReference,
    } = args ?? {};
    const machine = sessionId ? machines.withId(sessionId) : machines.active;
    if (!machine) return void vscode.window.showErrorMessage('Start debugging S1C33 firmware first.');
    const panel = open(machine);
    if (expression !== undefined) panel.notify('goTo', String(expression));
  });
}
