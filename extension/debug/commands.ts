import path from 'node:path';
import * as vscode from 'vscode';
import { parseDuration } from '../../toolchain/units';
import type { MachineLink, Machines } from './machines';

type Command = (machine: MachineLink) => Promise<unknown>;

const STATE_EXTENSION = 's1c33state';
const STATUS_MS = 5000;
const DURATION_HELP = 'A time such as 10 ms or 1.5 s, or a number of CPU clocks such as 20000';

let lastDuration = '1 ms';

async function raiseNmi(machine: MachineLink): Promise<void> {
  await machine.request('s1c33/nmi', {});
  vscode.window.setStatusBarMessage('NMI raised', STATUS_MS);
}

async function runFor(machine: MachineLink): Promise<void> {
  const text = await vscode.window.showInputBox({
    title: 'Run For',
    prompt: DURATION_HELP,
    value: lastDuration,
    validateInput: (typed) => (parseDuration(typed) ? undefined : DURATION_HELP),
  });
  if (text === undefined) return;
  lastDuration = text;
  await machine.request('s1c33/runFor', parseDuration(text)!);
}

async function saveState(machine: MachineLink): Promise<void> {
  const { cwd = '', program, state } = machine.session.configuration as Partial<Record<string, string>>;
  const { name } = path.parse(program ?? state ?? '');
  const chosen = await vscode.window.showSaveDialog({
    title: 'Save Machine State',
    defaultUri: vscode.Uri.file(path.resolve(cwd, `${name}.${STATE_EXTENSION}`)),
    filters: { 'S1C33 saved state': [STATE_EXTENSION] },
  });
  if (!chosen) return;
  await machine.request('s1c33/saveState', { path: chosen.fsPath });
  vscode.window.setStatusBarMessage(`Saved ${path.basename(chosen.fsPath)}`, STATUS_MS);
}

async function saveFlash(machine: MachineLink): Promise<void> {
  const { cwd = '', program, state } = machine.session.configuration as Partial<Record<string, string>>;
  const original = path.resolve(cwd, program ?? state ?? '');
  const chosen = await vscode.window.showSaveDialog({
    title: 'Save Flash',
    defaultUri: vscode.Uri.file(path.resolve(cwd, `${path.parse(original).name}-saved.pfi`)),
    filters: { 'P/ECE flash image': ['pfi'], 'Raw image': ['bin'] },
  });
  if (!chosen) return;
  const name = path.basename(chosen.fsPath);
  const force = path.relative(original, chosen.fsPath) === '';
  const question = `The machine was loaded from ${name}. Overwrite the original?`;
  if (force && !(await vscode.window.showWarningMessage(question, { modal: true }, 'Overwrite'))) return;
  await machine.request('s1c33/saveFlash', { path: chosen.fsPath, force });
  vscode.window.setStatusBarMessage(`Saved ${name}`, STATUS_MS);
}

async function toggleRadix(machine: MachineLink): Promise<void> {
  const { radix } = await machine.request('s1c33/radix', {});
  await machine.request('s1c33/radix', { radix: radix === 16 ? 'auto' : 16 });
}

const COMMANDS: Readonly<Record<string, Command>> = {
  's1c33.coldReset': (machine) => machine.request('s1c33/reset', { hot: false }),
  's1c33.hotReset': (machine) => machine.request('s1c33/reset', { hot: true }),
  's1c33.raiseNmi': raiseNmi,
  's1c33.runFor': runFor,
  's1c33.saveState': saveState,
  's1c33.saveFlash': saveFlash,
  's1c33.toggleRadix': toggleRadix,
};

/** Registers a command that acts on the active machine, and shows its failure. */
export function machineCommand(id: string, machines: Machines, command: Command): vscode.Disposable {
  return vscode.commands.registerCommand(id, async () => {
    try {
      if (!machines.active) throw new Error('Start debugging S1C33 firmware first.');
      await command(machines.active);
    } catch (error) {
      void vscode.window.showErrorMessage((error as Error).message);
    }
  });
}

export function registerCommands(machines: Machines): vscode.Disposable {
  return vscode.Disposable.from(
    ...Object.entries(COMMANDS).map(([id, command]) => machineCommand(id, machines, command)),
  );
}
