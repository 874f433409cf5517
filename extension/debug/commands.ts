import path from 'node:path';
import * as vscode from 'vscode';
import type { CustomRequests } from '../../adapter/protocol';
import { DEBUG_TYPE } from '../ids';
import { parseDuration } from './duration';

type Command = (session: vscode.DebugSession) => Promise<unknown>;

const STATE_EXTENSION = 's1c33state';
const STATUS_MS = 5000;
const DURATION_HELP = 'A time such as 10 ms or 1.5 s, or a number of CPU clocks such as 20000';

let lastDuration = '1 ms';

async function send<Name extends keyof CustomRequests>(
  session: vscode.DebugSession,
  name: Name,
  args: CustomRequests[Name]['arguments'],
): Promise<CustomRequests[Name]['response']> {
  return (await session.customRequest(name, args)) as CustomRequests[Name]['response'];
}

async function raiseNmi(session: vscode.DebugSession): Promise<void> {
  await send(session, 's1c33/nmi', {});
  vscode.window.setStatusBarMessage('NMI raised', STATUS_MS);
}

async function runFor(session: vscode.DebugSession): Promise<void> {
  const text = await vscode.window.showInputBox({
    title: 'Run For',
    prompt: DURATION_HELP,
    value: lastDuration,
    validateInput: (typed) => (parseDuration(typed) ? undefined : DURATION_HELP),
  });
  if (text === undefined) return;
  lastDuration = text;
  await send(session, 's1c33/runFor', parseDuration(text)!);
}

async function saveState(session: vscode.DebugSession): Promise<void> {
  const { cwd = '', program, state } = session.configuration as Partial<Record<string, string>>;
  const { name } = path.parse(program ?? state ?? '');
  const chosen = await vscode.window.showSaveDialog({
    title: 'Save Machine State',
    defaultUri: vscode.Uri.file(path.resolve(cwd, `${name}.${STATE_EXTENSION}`)),
    filters: { 'S1C33 saved state': [STATE_EXTENSION] },
  });
  if (!chosen) return;
  await send(session, 's1c33/saveState', { path: chosen.fsPath });
  vscode.window.setStatusBarMessage(`Saved ${path.basename(chosen.fsPath)}`, STATUS_MS);
}

async function toggleRadix(session: vscode.DebugSession): Promise<void> {
  const { radix } = await send(session, 's1c33/radix', {});
  await send(session, 's1c33/radix', { radix: radix === 16 ? 'auto' : 16 });
}

const COMMANDS: Readonly<Record<string, Command>> = {
  's1c33.coldReset': (session) => send(session, 's1c33/reset', { hot: false }),
  's1c33.hotReset': (session) => send(session, 's1c33/reset', { hot: true }),
  's1c33.raiseNmi': raiseNmi,
  's1c33.runFor': runFor,
  's1c33.saveState': saveState,
  's1c33.toggleRadix': toggleRadix,
};

async function runOnActiveSession(command: Command): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  try {
    if (session?.type !== DEBUG_TYPE) throw new Error('Start debugging S1C33 firmware first.');
    await command(session);
  } catch (error) {
    void vscode.window.showErrorMessage((error as Error).message);
  }
}

export function registerCommands(): vscode.Disposable {
  return vscode.Disposable.from(
    ...Object.entries(COMMANDS).map(([id, command]) =>
      vscode.commands.registerCommand(id, () => runOnActiveSession(command)),
    ),
  );
}
