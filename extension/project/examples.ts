// Users edit and debug a copy of the examples, because an update replaces the extension's own folder.
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';

const FOLDER_NAME = 's1c33-examples';
const LAST_COPY = 'examplesFolder';
const OPEN = 'Open in New Window';

type Launch = vscode.DebugConfiguration & { program: string };

/** A new folder each time, so that an earlier copy keeps its edits. */
function unusedFolder(parent: string): string {
  let folder = path.join(parent, FOLDER_NAME);
  for (let count = 2; fs.existsSync(folder); count++) folder = path.join(parent, `${FOLDER_NAME}-${count}`);
  return folder;
}

/** Gives the copy its name only once it is whole. */
async function copyInto(parent: string, examples: string): Promise<string> {
  const folder = unusedFolder(parent);
  const partial = `${folder}.partial-${process.pid}`;
  try {
    await fs.promises.cp(examples, partial, { recursive: true });
    await fs.promises.rename(partial, folder);
  } finally {
    await fs.promises.rm(partial, { recursive: true, force: true });
  }
  return folder;
}

async function offerToOpen(folder: string): Promise<void> {
  const message = `The examples are in the new folder ${path.basename(folder)}.`;
  if ((await vscode.window.showInformationMessage(message, OPEN)) !== OPEN) return;
  await vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(folder), {
    forceNewWindow: true,
  });
}

async function copyExamples(context: vscode.ExtensionContext): Promise<string | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    title: `Where to create ${FOLDER_NAME}`,
    openLabel: 'Copy Here',
    canSelectFiles: false,
    canSelectFolders: true,
  });
  if (!chosen) return undefined;
  try {
    if (chosen[0].scheme !== 'file') throw new Error('the folder must be on disk.');
    const folder = await copyInto(chosen[0].fsPath, context.asAbsolutePath('examples'));
    await context.globalState.update(LAST_COPY, folder);
    await vscode.commands.executeCommand('setContext', 's1c33.examplesCopied', true);
    void offerToOpen(folder);
    return folder;
  } catch (error) {
    void vscode.window.showErrorMessage(`Cannot copy the examples: ${(error as Error).message}`);
    return undefined;
  }
}

/** Starts one of the examples' launch configurations in the last copy, whatever folder is open. */
async function debugExample(context: vscode.ExtensionContext, name: unknown): Promise<void> {
  const text = await fs.promises.readFile(context.asAbsolutePath('examples/.vscode/launch.json'), 'utf8');
  const { configurations } = JSON.parse(text) as { configurations: Launch[] };
  const launch = configurations.find((candidate) => candidate.name === name);
  if (!launch) throw new Error(`There is no example named ${String(name)}.`);
  const last = context.globalState.get<string>(LAST_COPY);
  const cwd = last && fs.existsSync(path.join(last, launch.program)) ? last : await copyExamples(context);
  if (!cwd) return;
  const running = vscode.debug.activeDebugSession;
  if (running?.configuration.cwd === cwd) await vscode.debug.stopDebugging(running);
  const program = path.join(cwd, launch.program);
  // The walkthrough stays in view, in the first column.
  await vscode.window.showTextDocument(vscode.Uri.file(program), { viewColumn: vscode.ViewColumn.Two });
  if (await vscode.debug.startDebugging(undefined, { ...launch, program, cwd }))
    await vscode.commands.executeCommand('setContext', 's1c33.startedExample', name);
}

export function registerExamples(context: vscode.ExtensionContext): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand('s1c33.copyExamples', () => copyExamples(context)),
    vscode.commands.registerCommand('s1c33.debugExample', (name: unknown) => debugExample(context, name)),
  );
}
