import * as vscode from 'vscode';
import { formatDiagnostic } from '../../toolchain/diagnostics';
import { append } from '../../toolchain/language/source-index';
import { DEBUG_TYPE } from '../ids';
import { toProblem } from './convert';
import { isSource, type Sources } from './sources';

/** Lets a burst of edits, such as a rename's, pass as one. */
const SETTLE_MS = 15;
const MOST_PER_FILE = 500;

/** Shows the problems of open sources and their includes, less those that a launch is showing. */
export function registerDiagnostics(sources: Sources): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('s1c33-source');
  const ours = new WeakSet<vscode.Diagnostic>();
  let found = new Map<string, vscode.Diagnostic[]>();
  let timer: NodeJS.Timeout | undefined;

  function show(file: string): void {
    const uri = vscode.Uri.file(file);
    const launched = vscode.languages
      .getDiagnostics(uri)
      .filter((problem) => problem.source === DEBUG_TYPE && !ours.has(problem));
    const wanted = (found.get(file) ?? [])
      .slice(0, MOST_PER_FILE)
      .filter(
        ({ message, range }) =>
          !launched.some((other) => other.message === message && other.range.isEqual(range)),
      );
    const shown = collection.get(uri) ?? [];
    if (wanted.length !== shown.length || wanted.some((problem, at) => problem !== shown[at])) {
      collection.set(uri, wanted);
    }
  }

  async function check(): Promise<void> {
    // A document can outlive its tab by minutes.
    const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
    const inTabs = new Set(inputs.map((input) => input instanceof vscode.TabInputText && input.uri.fsPath));
    const open = vscode.workspace.textDocuments.filter(
      (document) => isSource(document) && inTabs.has(document.uri.fsPath),
    );
    const earlier = [...found.keys()];
    const all = await Promise.all(
      open.map(async ({ uri }) => (await sources.ready()).diagnostics(uri.fsPath)),
    );
    found = new Map();
    for (const diagnostic of new Map(all.flat().map((one) => [formatDiagnostic(one), one])).values()) {
      const problem = toProblem(diagnostic);
      ours.add(problem);
      append(found, diagnostic.file, problem);
    }
    new Set([...earlier, ...found.keys()]).forEach(show);
  }

  function schedule(): void {
    clearTimeout(timer);
    timer = setTimeout(() => void check(), SETTLE_MS);
  }

  schedule();
  return vscode.Disposable.from(
    collection,
    sources.onDidChange(schedule),
    vscode.window.tabGroups.onDidChangeTabs(({ opened, closed }) => {
      if (opened.length + closed.length > 0) schedule();
    }),
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      for (const { fsPath } of uris) if (found.has(fsPath)) show(fsPath);
    }),
    { dispose: () => clearTimeout(timer) },
  );
}
