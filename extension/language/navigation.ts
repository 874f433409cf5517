import path from 'node:path';
import * as vscode from 'vscode';
import { renamableAt, rename } from '../../toolchain/language/rename';
import type { NameKind } from '../../toolchain/language/source-index';
import { locationOf, placeOf, rangeOf } from './convert';
import type { Sources } from './sources';

const SYMBOL_KINDS: Record<NameKind, vscode.SymbolKind> = {
  label: vscode.SymbolKind.Function,
  variable: vscode.SymbolKind.Variable,
  constant: vscode.SymbolKind.Constant,
  define: vscode.SymbolKind.Constant,
  macro: vscode.SymbolKind.Method,
};

/** Whether the query's characters occur in order; VS Code ranks the matches. */
function matches(name: string, query: string): boolean {
  const text = name.toLowerCase();
  let at = 0;
  return [...query.toLowerCase()].every((character) => (at = text.indexOf(character, at) + 1) > 0);
}

export function registerNavigation(selector: vscode.DocumentSelector, sources: Sources): vscode.Disposable {
  const { languages } = vscode;
  return vscode.Disposable.from(
    languages.registerDefinitionProvider(selector, {
      async provideDefinition(document, position) {
        const [workspace, place] = [await sources.ready(), placeOf(document, position)];
        const included = workspace.includedAt(place.file, place.line);
        if (included) return locationOf({ file: included, line: 1, column: 1, length: 0 });
        const name = workspace.nameAt(place);
        return name && workspace.declarationsOf(place.file, name.text).map(({ token }) => locationOf(token));
      },
    }),
    languages.registerReferenceProvider(selector, {
      async provideReferences(document, position, { includeDeclaration }) {
        const workspace = await sources.ready();
        const name = workspace.nameAt(placeOf(document, position));
        if (!name) return undefined;
        const omitted = includeDeclaration ? [] : workspace.declarationsOf(name.file, name.text);
        return workspace
          .referencesTo(name.file, name.text)
          .filter((reference) => !omitted.some(({ token }) => token === reference))
          .map(locationOf);
      },
    }),
    languages.registerRenameProvider(selector, {
      prepareRename: async (document, position) =>
        rangeOf(renamableAt(await sources.ready(), placeOf(document, position))),
      async provideRenameEdits(document, position, newName) {
        const workspace = await sources.ready();
        const place = placeOf(document, position);
        // Once the files are open, columns are those of the text that the edit applies to.
        const files = new Set(rename(workspace, place, newName).map(({ file }) => file));
        await Promise.all([...files].map(async (file) => vscode.workspace.openTextDocument(file)));
        const edit = new vscode.WorkspaceEdit();
        for (const token of rename(workspace, place, newName)) {
          edit.replace(vscode.Uri.file(token.file), rangeOf(token), newName);
        }
        return edit;
      },
    }),
    languages.registerDocumentSymbolProvider(selector, {
      async provideDocumentSymbols({ uri }) {
        const outline = (await sources.ready()).index(uri.fsPath)?.outline();
        return outline?.map(({ kind, token, endLine }) => {
          const whole = new vscode.Range(token.line - 1, 0, endLine - 1, Number.MAX_SAFE_INTEGER);
          return new vscode.DocumentSymbol(token.text, '', SYMBOL_KINDS[kind], whole, rangeOf(token));
        });
      },
    }),
    languages.registerWorkspaceSymbolProvider({
      provideWorkspaceSymbols: async (query) =>
        (await sources.ready())
          .allIndexes()
          .flatMap((index) => index.outline())
          .filter(({ token }) => matches(token.text, query))
          .map(
            ({ kind, token }) =>
              new vscode.SymbolInformation(
                token.text,
                SYMBOL_KINDS[kind],
                path.basename(token.file),
                locationOf(token),
              ),
          ),
    }),
    languages.registerFoldingRangeProvider(selector, {
      async provideFoldingRanges({ uri }) {
        const folds = (await sources.ready()).index(uri.fsPath)?.folds();
        return folds?.map(({ start, end }) => new vscode.FoldingRange(start - 1, end - 1));
      },
    }),
  );
}
