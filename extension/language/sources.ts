import path from 'node:path';
import * as vscode from 'vscode';
import type { AssembleOptions } from '../../toolchain/assembler/assemble';
import { DIALECT_NAMES } from '../../toolchain/assembler-settings';
import { readSourceFile } from '../../toolchain/files';
import { Workspace } from '../../toolchain/language/workspace';
import { LANGUAGE_ID } from '../ids';

const SOURCE_PATTERN = '**/*.{s,S,ms,MS,asm,ASM,c,ld,lds}';
const SOURCE_NAME = /\.(s|ms|asm|c|lds?)$/i;
const MOST_SOURCES = 2000;

export function isSource({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === LANGUAGE_ID && uri.scheme === 'file';
}

function documentOf(file: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find(({ uri }) => uri.scheme === 'file' && uri.fsPath === file);
}

function readText(file: string): string {
  const open = documentOf(file);
  return open ? open.getText().split('\x1a', 1)[0] : readSourceFile(file);
}

function optionsFor(file: string): AssembleOptions {
  const uri = vscode.Uri.file(file);
  const settings = vscode.workspace.getConfiguration('s1c33.assembler', uri);
  const folder = vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? path.dirname(file);
  const dialect = DIALECT_NAMES.find((name) => name === settings.get('dialect'));
  // The settings editor flags values of the wrong type; here they must only do no harm.
  const includePaths = [settings.get<unknown>('includePaths')]
    .flat()
    .filter((entry) => typeof entry === 'string')
    .map((entry) =>
      path.resolve(
        folder,
        entry.replaceAll('${workspaceFolder}', () => folder),
      ),
    );
  const defines = Object.entries(settings.get<object>('defines') ?? {}).map(
    ([name, text]) => [name, String(text)] as const,
  );
  return { dialect, includePaths, defines: Object.fromEntries(defines) };
}

/** Keeps a `Workspace` in step with the editor's buffers, the disk and the settings. */
export class Sources implements vscode.Disposable {
  private readonly workspace = new Workspace({ readText, optionsFor });
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable;
  private search?: Promise<void>;

  constructor() {
    const watcher = vscode.workspace.createFileSystemWatcher('**');
    const onDocument = (document: vscode.TextDocument): void => this.touch(document.uri, isSource(document));
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      watcher,
      watcher.onDidCreate((uri) => this.touch(uri, SOURCE_NAME.test(uri.path))),
      watcher.onDidChange((uri) => {
        if (!documentOf(uri.fsPath)) this.touch(uri, false);
      }),
      watcher.onDidDelete(({ fsPath }) => {
        if (this.workspace.remove(fsPath)) this.changed.fire();
      }),
      vscode.workspace.onDidOpenTextDocument(onDocument),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) onDocument(document);
      }),
      vscode.workspace.onDidCloseTextDocument(onDocument),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (!change.affectsConfiguration('s1c33')) return;
        this.workspace.forgetAll();
        this.changed.fire();
      }),
    );
    vscode.workspace.textDocuments.forEach(onDocument);
  }

  /** The workspace once its sources are known. They are looked for when first needed. */
  async ready(): Promise<Workspace> {
    await (this.search ??= this.findSources());
    return this.workspace;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async findSources(): Promise<void> {
    const found = await vscode.workspace.findFiles(SOURCE_PATTERN, '**/node_modules/**', MOST_SOURCES);
    for (const { fsPath } of found) this.workspace.update(fsPath);
  }

  private touch({ scheme, fsPath }: vscode.Uri, source: boolean): void {
    if (scheme !== 'file') return;
    if (source) this.workspace.update(fsPath);
    if (source || this.workspace.forget(fsPath)) this.changed.fire();
  }
}
