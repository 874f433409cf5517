import * as vscode from 'vscode';
import { createProject } from './create';
import { MAIN_FILE, PROJECT_DIALECTS, type ProjectDialect } from './template';

const title = 'New S1C33 Project';

async function chooseDialect(): Promise<ProjectDialect | undefined> {
  const items = Object.entries(PROJECT_DIALECTS).map(([name, { label, detail }]) => ({
    name,
    label,
    detail,
  }));
  const chosen = await vscode.window.showQuickPick(items, { title, placeHolder: 'Assembly dialect' });
  return chosen?.name as ProjectDialect | undefined;
}

async function chooseFolder(): Promise<vscode.Uri | undefined> {
  const open = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === 'file');
  if (open.length > 0) {
    const items: (vscode.QuickPickItem & { uri?: vscode.Uri })[] = [
      ...open.map(({ name, uri }) => ({ label: name, description: uri.fsPath, uri })),
      { label: 'Another Folder…' },
    ];
    const chosen = await vscode.window.showQuickPick(items, { title, placeHolder: 'Folder for the project' });
    if (!chosen || chosen.uri) return chosen?.uri;
  }
  const options = { title, canSelectFiles: false, canSelectFolders: true, openLabel: 'Create Project' };
  return (await vscode.window.showOpenDialog(options))?.[0];
}

async function newProject(): Promise<void> {
  const dialect = await chooseDialect();
  const folder = dialect && (await chooseFolder());
  if (!dialect || !folder) return;
  try {
    if (folder.scheme !== 'file') throw new Error('the folder must be on disk.');
    createProject(folder.fsPath, dialect);
  } catch (error) {
    void vscode.window.showErrorMessage(`Cannot create the project: ${(error as Error).message}`);
    return;
  }
  const open = vscode.workspace.workspaceFolders ?? [];
  // VS Code reads launch.json only at the top of a workspace folder.
  if (open.some(({ uri }) => uri.fsPath === folder.fsPath))
    await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, MAIN_FILE), { preview: false });
  else await vscode.commands.executeCommand('vscode.openFolder', folder, { forceNewWindow: open.length > 0 });
}

export function registerNewProject(): vscode.Disposable {
  return vscode.commands.registerCommand('s1c33.newProject', newProject);
}
