import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import * as vscode from 'vscode';
import { machineCommand } from '../debug/commands';
import type { MachineLink, Machines } from '../debug/machines';
import { onAdapterMessage } from '../debug/messages';
import { configurationForOpenFile } from '../debug/open-file';
import { DEBUG_TYPE } from '../ids';
import { Results } from './results';

const STOP_COMMAND = 's1c33.stopProfiling';

/** The program's own entry in launch.json, which knows its board and stimulus. */
function launchEntry(folder: vscode.WorkspaceFolder, file: string): vscode.DebugConfiguration | undefined {
  const root = folder.uri.fsPath;
  const expand = (text: unknown): string => String(text).replaceAll('${workspaceFolder}', () => root);
  return vscode.workspace
    .getConfiguration('launch', folder)
    .get<vscode.DebugConfiguration[]>('configurations', [])
    .find(
      ({ type, program, state, cwd = '.' }) =>
        type === DEBUG_TYPE &&
        state === undefined &&
        path.relative(path.resolve(root, expand(cwd), expand(program)), file) === '',
    );
}

async function profileOpenProgram(): Promise<void> {
  const open = await configurationForOpenFile();
  if (!open) return;
  const program = open.program as string;
  const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(program));
  await vscode.debug.startDebugging(folder, {
    ...((folder && launchEntry(folder, program)) ?? open),
    stopOnEntry: false,
    runToEntryPoint: undefined,
    analyse: true,
  });
}

export function registerProfiling(machines: Machines): vscode.Disposable {
  const results = new Results();
  const profiled = new Set<MachineLink>();
  let button: vscode.StatusBarItem | undefined;

  function showState(): void {
    const profiling = machines.active !== undefined && profiled.has(machines.active);
    if (profiling === (button !== undefined)) return;
    void vscode.commands.executeCommand('setContext', 's1c33.profiling', profiling);
    button?.dispose();
    button = undefined;
    if (!profiling) return;
    button = vscode.window.createStatusBarItem('s1c33.profiling', vscode.StatusBarAlignment.Left);
    button.name = 'S1C33 Profiling';
    button.text = '$(record) Stop Profiling';
    button.command = STOP_COMMAND;
    button.show();
  }

  function setProfiled(machine: MachineLink, on: boolean): void {
    profiled[on ? 'add' : 'delete'](machine);
    showState();
  }

  function follow(machine: MachineLink): void {
    machine.onDidEnd(() => setProfiled(machine, false));
    machine.on('s1c33/analysis', ({ report, profile }) => {
      const file = results.newFile(machine.session);
      writeFile(file, profile)
        .then(() => results.show(report, file))
        .catch(({ message }: Error) => vscode.window.showErrorMessage(message));
    });
  }

  return vscode.Disposable.from(
    results,
    new vscode.Disposable(() => button?.dispose()),
    machines.onDidStart(follow),
    // A restart makes a new machine, which is profiled only if its launch says so.
    onAdapterMessage((message, session) => {
      if (message.type !== 'response' || !['launch', 'restart'].includes(message.command)) return;
      const machine = machines.withId(session.id);
      if (machine && message.success) setProfiled(machine, session.configuration.analyse === true);
    }),
    machines.onDidChangeActive(showState),
    machineCommand('s1c33.startProfiling', machines, async (machine) => {
      await machine.request('s1c33/startAnalysis', {});
      setProfiled(machine, true);
    }),
    machineCommand(STOP_COMMAND, machines, async (machine) => {
      const profile = results.newFile(machine.session);
      setProfiled(machine, false);
      const report = await machine.request('s1c33/stopAnalysis', { profile });
      await results.show(report, profile);
    }),
    vscode.commands.registerCommand('s1c33.profileProgram', profileOpenProgram),
    vscode.commands.registerCommand('s1c33.clearClocks', () => results.clear()),
  );
}
