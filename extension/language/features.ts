import * as vscode from 'vscode';
import { costHints, evaluatableAt, registersNear } from '../../toolchain/language/annotations';
import { complete, type Completion } from '../../toolchain/language/completion';
import { hover } from '../../toolchain/language/hover';
import { quickFixes } from '../../toolchain/language/quick-fixes';
import { DEBUG_TYPE, LANGUAGE_ID } from '../ids';
import { placeOf, rangeOf } from './convert';
import { registerDiagnostics } from './diagnostics';
import { registerNavigation } from './navigation';
import { Sources } from './sources';

const SELECTOR = { language: LANGUAGE_ID, scheme: 'file' };
/** Each fix is tried out by assembling, so a large selection gets only its first problems' fixes. */
const MOST_FIXED_AT_ONCE = 4;

const COMPLETION_KINDS: Record<Completion['kind'], vscode.CompletionItemKind> = {
  instruction: vscode.CompletionItemKind.Keyword,
  directive: vscode.CompletionItemKind.Module,
  register: vscode.CompletionItemKind.Field,
  mask: vscode.CompletionItemKind.Operator,
  label: vscode.CompletionItemKind.Function,
  variable: vscode.CompletionItemKind.Variable,
  constant: vscode.CompletionItemKind.Constant,
  define: vscode.CompletionItemKind.Constant,
  macro: vscode.CompletionItemKind.Method,
};

function registerAssistance(sources: Sources): vscode.Disposable {
  const { languages } = vscode;
  const completions: vscode.CompletionItemProvider = {
    async provideCompletionItems(document, position) {
      const { column, items } = complete(await sources.ready(), placeOf(document, position));
      const range = new vscode.Range(position.with({ character: column - 1 }), position);
      return items.map(({ label, kind, detail }) => ({ label, kind: COMPLETION_KINDS[kind], detail, range }));
    },
  };
  const fixes: vscode.CodeActionProvider = {
    async provideCodeActions(document, _range, { diagnostics }) {
      const workspace = await sources.ready();
      const problems = diagnostics.filter(({ source }) => source === DEBUG_TYPE).slice(0, MOST_FIXED_AT_ONCE);
      return problems.flatMap((problem) =>
        quickFixes(workspace, placeOf(document, problem.range.start), problem.message).map(
          ({ title, span, text }) => {
            const edit = new vscode.WorkspaceEdit();
            const range = rangeOf(span);
            const line = document.lineAt(range.start);
            const emptiesLine = text === '' && line.text.trim() === document.getText(range);
            edit.replace(document.uri, emptiesLine ? line.rangeIncludingLineBreak : range, text);
            return { title, edit, kind: vscode.CodeActionKind.QuickFix, diagnostics: [problem] };
          },
        ),
      );
    },
  };
  return vscode.Disposable.from(
    languages.registerCompletionItemProvider(SELECTOR, completions, '%', '.', '#', '@'),
    languages.registerCodeActionsProvider(SELECTOR, fixes, {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
    languages.registerHoverProvider(SELECTOR, {
      async provideHover(document, position) {
        const found = hover(await sources.ready(), placeOf(document, position));
        return found && new vscode.Hover(new vscode.MarkdownString(found.markdown), rangeOf(found.token));
      },
    }),
  );
}

function registerAnnotations(sources: Sources): vscode.Disposable {
  const { languages } = vscode;
  return vscode.Disposable.from(
    languages.registerInlayHintsProvider(SELECTOR, {
      onDidChangeInlayHints: sources.onDidChange,
      async provideInlayHints(document, { start, end }) {
        if (!vscode.workspace.getConfiguration('s1c33', document).get('inlayHints')) return [];
        return costHints(await sources.ready(), document.uri.fsPath, start.line + 1, end.line + 1).map(
          ({ line, text }) => ({
            position: document.lineAt(line - 1).range.end,
            // Without the semicolon, the size would run into an operand's digits.
            label: `; ${text}`,
            paddingLeft: true,
          }),
        );
      },
    }),
    languages.registerInlineValuesProvider(SELECTOR, {
      provideInlineValues: async ({ uri }, _viewport, { stoppedLocation }) =>
        registersNear(await sources.ready(), uri.fsPath, stoppedLocation.start.line + 1).map(
          (token) => new vscode.InlineValueEvaluatableExpression(rangeOf(token), token.text.toLowerCase()),
        ),
    }),
    languages.registerEvaluatableExpressionProvider(SELECTOR, {
      async provideEvaluatableExpression(document, position) {
        const found = evaluatableAt(await sources.ready(), placeOf(document, position));
        return found && new vscode.EvaluatableExpression(rangeOf(found.token), found.expression);
      },
    }),
  );
}

export function registerLanguage(): vscode.Disposable {
  const sources = new Sources();
  return vscode.Disposable.from(
    sources,
    registerDiagnostics(sources),
    registerNavigation(SELECTOR, sources),
    registerAssistance(sources),
    registerAnnotations(sources),
  );
}
