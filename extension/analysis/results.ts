import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import type { AnalysisReport } from '../../adapter/protocol';
import { LineClocks } from './line-clocks';
import { summaryOf } from './summary';

/** Shows finished profiles. It creates nothing until there is one. */
export class Results implements vscode.Disposable {
  private folder?: string;
  private profiles = 0;
  private channel?: vscode.OutputChannel;
  private clocks?: LineClocks;

  /** A new name each time, as the viewer does not reload a file. */
  newFile(session: vscode.DebugSession): string {
    const { program, state } = session.configuration as Partial<Record<string, string>>;
    this.folder ??= mkdtempSync(path.join(os.tmpdir(), 's1c33-profiles-'));
    return path.join(this.folder, `${path.parse(program ?? state ?? '').name}-${++this.profiles}.cpuprofile`);
  }

  async show(report: AnalysisReport, file: string): Promise<void> {
    this.clear();
    this.clocks = new LineClocks(report);
    this.channel ??= vscode.window.createOutputChannel('S1C33 Profile');
    this.channel.replace([...summaryOf(report), `Profile: ${file}`, ''].join('\n'));
    this.channel.show(true);
    const beside = { viewColumn: vscode.ViewColumn.Two, preserveFocus: true };
    await vscode.commands.executeCommand('vscode.open', vscode.Uri.file(file), beside);
  }

  clear(): void {
    this.clocks?.dispose();
    this.clocks = undefined;
  }

  dispose(): void {
    this.clear();
    this.channel?.dispose();
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }
}
