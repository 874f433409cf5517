// What F5 debugs when there is no launch.json.
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import * as vscode from 'vscode';
import { formatNamedBy } from '../../toolchain/formats/extensions';
import { LANGUAGE_ID } from '../ids';
import { configurationFor } from './configuration';

const LINKED_PROGRAMS = '**/*.{elf,ELF,srf,SRF}';
const MAX_PROGRAMS = 100;

/** A binary file has a tab, but no text editor. */
function openFile(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const shown = input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom;
  return shown ? input.uri : vscode.window.activeTextEditor?.document.uri;
}

async function bytesAsText(file: string): Promise<string> {
  return (await readFile(file, 'latin1').catch(() => '')).toLowerCase();
}

/** The workspace's programs whose debug data names the source or, if none does, all of them. */
async function programsFor(source: string): Promise<string[]> {
  const found = await vscode.workspace.findFiles(LINKED_PROGRAMS, '**/node_modules/**', MAX_PROGRAMS);
  const all = found.map(({ fsPath }) => fsPath).sort();
  const name = path.basename(source).toLowerCase();
  const naming: string[] = [];
  for (const program of all) if ((await bytesAsText(program)).includes(name)) naming.push(program);
  return naming.length > 0 ? naming : all;
}

async function configurationForC(source: string): Promise<vscode.DebugConfiguration | undefined> {
  const name = path.basename(source);
  const items = (await programsFor(source)).map((program) => ({
    label: vscode.workspace.asRelativePath(program),
    program,
  }));
  if (items.length === 0) {
    void vscode.window.showErrorMessage(
      `The workspace has no .elf or .srf file. Build ${name} with -g first, or name a "program" in launch.json.`,
    );
    return undefined;
  }
  const placeHolder = `The program that was built from ${name}`;
  const chosen = items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { placeHolder });
  return (
    chosen && { ...configurationFor(chosen.program, path.basename(chosen.program)), runToEntryPoint: 'main' }
  );
}

export async function configurationForOpenFile(): Promise<vscode.DebugConfiguration | undefined> {
  const uri = openFile();
  if (uri && uri.scheme !== 'untitled') {
    const file = uri.fsPath;
    const language = vscode.window.activeTextEditor?.document.languageId;
    const configuration = configurationFor(file, path.basename(file));
    if (language === LANGUAGE_ID) return configuration;
    if (/\.[ch]$/i.test(file)) return configurationForC(file);
    const format = formatNamedBy(file);
    if (format === 'elf' || format === 'srf') return { ...configuration, runToEntryPoint: 'main' };
    if (format) return { ...configuration, stopOnEntry: true };
  }
  void vscode.window.showErrorMessage(
    'Open a saved assembly file, C file or firmware image to debug it, or name a "program" in launch.json.',
  );
  return undefined;
}
