import * as vscode from 'vscode';
import type { AnalysisReport, LineAnalysis } from '../../adapter/protocol';
import { formatCount, formatShare } from './summary';

/** Translucent, to suit every theme. From the coolest line to the hottest. */
const HEAT = ['#ffc80018', '#ffb40038', '#ff8c0058', '#ff5a0078', '#ff1e0098'];
const SHOWN_CONTEXT = 's1c33.clocksShown';
const FIGURE_SPACE = '\u2007';

/** A margin in each profiled source, with the clocks of its lines. */
export class LineClocks implements vscode.Disposable {
  /** By URI, which evens out the case of drive letters. */
  private readonly files = new Map<string, Map<number, LineAnalysis>>();
  private readonly total: number;
  private readonly hottest: number;
  private readonly margin: vscode.TextEditorDecorationType;
  private readonly subscriptions: vscode.Disposable;

  constructor({ lines, totalClocks }: AnalysisReport) {
    for (const line of lines) {
      const key = vscode.Uri.file(line.file).toString();
      const known = this.files.get(key) ?? new Map<number, LineAnalysis>();
      this.files.set(key, known.set(line.line, line));
    }
    this.total = totalClocks;
    this.hottest = lines.reduce((most, { clocks }) => Math.max(most, clocks), 1);
    this.margin = vscode.window.createTextEditorDecorationType({
      before: { color: new vscode.ThemeColor('editor.foreground'), margin: '0 1ch 0 0', height: '100%' },
    });
    const drawAll = (): void => vscode.window.visibleTextEditors.forEach((editor) => this.draw(editor));
    this.subscriptions = vscode.Disposable.from(
      this.margin,
      vscode.window.onDidChangeVisibleTextEditors(drawAll),
      // After an edit the figures would stand at the wrong lines.
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && this.files.delete(document.uri.toString())) drawAll();
      }),
    );
    drawAll();
    void vscode.commands.executeCommand('setContext', SHOWN_CONTEXT, true);
  }

  dispose(): void {
    this.subscriptions.dispose();
    void vscode.commands.executeCommand('setContext', SHOWN_CONTEXT, false);
  }

  private draw(editor: vscode.TextEditor): void {
    const lines = this.files.get(editor.document.uri.toString());
    // Lines without clocks get a blank, to keep the text aligned.
    const length = lines ? editor.document.lineCount : 0;
    editor.setDecorations(
      this.margin,
      Array.from({ length }, (_, row) => this.decoration(row, lines?.get(row + 1))),
    );
  }

  private decoration(row: number, line: LineAnalysis | undefined): vscode.DecorationOptions {
    const range = new vscode.Range(row, 0, row, 0);
    const cell = (text: string): string =>
      text.padStart(formatCount(this.hottest).length + 1, FIGURE_SPACE) + FIGURE_SPACE;
    if (!line?.clocks) return { range, renderOptions: { before: { contentText: cell('') } } };
    const { clocks, count } = line;
    const backgroundColor = HEAT[Math.ceil((clocks / this.hottest) * HEAT.length) - 1];
    return {
      range,
      hoverMessage: `Clocks: ${formatCount(clocks)} (${formatShare(clocks, this.total)}). Runs: ${formatCount(count)}.`,
      renderOptions: { before: { contentText: cell(formatCount(clocks)), backgroundColor } },
    };
  }
}
