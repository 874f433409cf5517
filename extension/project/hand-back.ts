// Offers, once in a workspace, to stop claiming `.s` files when one of them is for another CPU.
import path from 'node:path';
import * as vscode from 'vscode';
import { isForeignAssembly } from '../../toolchain/language/foreign';
import { LANGUAGE_ID } from '../ids';

const OFFERED = 'handBackOffered';
const PATTERN = '*.s';
const HAND_BACK = 'Hand Back .s Files';

interface Manifest {
  contributes?: { languages?: { id: string; extensions?: string[] }[] };
}

/** The language that `.s` files would have without this extension. */
function otherLanguage(): string {
  const claimant = vscode.extensions.all
    .flatMap(({ packageJSON }) => (packageJSON as Manifest).contributes?.languages ?? [])
    .find(({ id, extensions }) => id !== LANGUAGE_ID && extensions?.some((end) => /^\.s$/i.test(end)));
  return claimant?.id ?? 'plaintext';
}

function workspaceAssociations(): Record<string, string> {
  const files = vscode.workspace.getConfiguration('files');
  return files.inspect<Record<string, string>>('associations')?.workspaceValue ?? {};
}

async function offer(document: vscode.TextDocument, state: vscode.Memento): Promise<void> {
  if (document.languageId !== LANGUAGE_ID || path.extname(document.fileName).toLowerCase() !== '.s') return;
  if (state.get(OFFERED) || PATTERN in workspaceAssociations()) return;
  if (!vscode.workspace.getWorkspaceFolder(document.uri) || !isForeignAssembly(document.getText())) return;
  void state.update(OFFERED, true);
  // The file goes unnamed, because a notification would turn brackets in its name into a link.
  const answer = await vscode.window.showInformationMessage(
    'This file seems to be for another CPU than the S1C33. Stop treating .s files as S1C33 assembly in this workspace?',
    HAND_BACK,
    'Keep',
  );
  if (answer !== HAND_BACK) return;
  const associations = { ...workspaceAssociations(), [PATTERN]: otherLanguage() };
  try {
    await vscode.workspace
      .getConfiguration('files')
      .update('associations', associations, vscode.ConfigurationTarget.Workspace);
  } catch (error) {
    void vscode.window.showErrorMessage(`Cannot set "files.associations": ${(error as Error).message}`);
  }
}

export function registerHandBack(state: vscode.Memento): vscode.Disposable {
  const check = (editor?: vscode.TextEditor): void => void (editor && offer(editor.document, state));
  check(vscode.window.activeTextEditor);
  return vscode.window.onDidChangeActiveTextEditor(check);
}
