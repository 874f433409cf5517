import path from 'node:path';
import * as vscode from 'vscode';

export function testPatterns(): vscode.RelativePattern[] {
  return (vscode.workspace.workspaceFolders ?? []).flatMap((folder) =>
    [vscode.workspace.getConfiguration('s1c33.tests', folder).get<unknown>('include')]
      .flat()
      .filter((glob): glob is string => typeof glob === 'string' && glob !== '')
      .map((glob) => new vscode.RelativePattern(folder, glob)),
  );
}

/** Keeps a controller's items equal to the programs that match, from the first `refresh` on. */
export class Discovery implements vscode.Disposable {
  private watchers: vscode.Disposable[] = [];
  private searches = 0;

  constructor(private readonly controller: vscode.TestController) {}

  async refresh(): Promise<void> {
    this.dispose();
    const patterns = testPatterns();
    this.watchers = patterns.map((pattern) => {
      const watcher = vscode.workspace.createFileSystemWatcher(pattern);
      watcher.onDidCreate(() => this.search(patterns));
      watcher.onDidDelete(() => this.search(patterns));
      watcher.onDidChange((uri) => {
        const item = this.controller.items.get(uri.toString());
        if (item) this.controller.invalidateTestResults(item);
      });
      return watcher;
    });
    await this.search(patterns);
  }

  dispose(): void {
    this.searches++;
    for (const watcher of this.watchers.splice(0)) watcher.dispose();
  }

  private async search(patterns: vscode.RelativePattern[]): Promise<void> {
    const search = ++this.searches;
    const found = await Promise.all(patterns.map((pattern) => vscode.workspace.findFiles(pattern)));
    if (search !== this.searches) return;
    // A pattern as wide as tests/* also finds the stimulus files.
    const programs = found.flat().filter((uri) => !uri.path.endsWith('.json'));
    const items = new Map(programs.map((uri) => [uri.toString(), uri]));
    this.controller.items.replace([...items].map(([id, uri]) => this.item(id, uri)));
  }

  private item(id: string, uri: vscode.Uri): vscode.TestItem {
    const known = this.controller.items.get(id);
    if (known) return known;
    const item = this.controller.createTestItem(id, path.basename(uri.fsPath), uri);
    const folder = path.dirname(vscode.workspace.asRelativePath(uri));
    if (folder !== '.') item.description = folder;
    item.range = new vscode.Range(0, 0, 0, 0);
    return item;
  }
}
