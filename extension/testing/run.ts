import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import type { AnalysisReport } from '../../adapter/protocol';
import { configurationFor, withAssemblerSettings } from '../debug/configuration';
import { ScreenText } from '../serial/terminal-text';
import { runChild } from './child';
import { addCoverage } from './coverage';
import { debugTest } from './debug';
import { runArguments, stimulusFor, type TestLaunch } from './launch';
import type { Problem, Verdict } from './verdict';

function launchOf(uri: vscode.Uri): TestLaunch {
  const settings = vscode.workspace.getConfiguration('s1c33', uri);
  const program = uri.fsPath;
  const cwd = vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? path.dirname(program);
  const { assembler } = withAssemblerSettings(
    configurationFor(program, ''),
    settings.get('assembler', {}),
    cwd,
  ) as Partial<TestLaunch>;
  const board = settings.get<string>('tests.board') || undefined;
  const checks = { ...settings.get<Record<string, boolean>>('tests.checks') };
  return { program, cwd, board, checks, assembler, stimulus: stimulusFor(program) };
}

/** At the problem's place if its source is on this disk, and otherwise at the test. */
function messageFor({ message, file, line }: Problem, test: vscode.Uri, cwd: string): vscode.TestMessage {
  const folders = [cwd, path.dirname(test.fsPath)];
  const source = file && folders.map((folder) => path.resolve(folder, file)).find(existsSync);
  const location =
    source && line
      ? new vscode.Location(vscode.Uri.file(source), new vscode.Position(line - 1, 0))
      : new vscode.Location(test, new vscode.Position(0, 0));
  return Object.assign(new vscode.TestMessage(message), { location });
}

/** One press of Run, Debug or Coverage. */
class Batch {
  readonly reports: AnalysisReport[] = [];

  constructor(
    private readonly run: vscode.TestRun,
    private readonly kind: vscode.TestRunProfileKind | undefined,
    private readonly signal: AbortSignal,
    private readonly cli: string,
  ) {}

  async test(item: vscode.TestItem): Promise<void> {
    const { run } = this;
    if (this.signal.aborted) return run.skipped(item);
    run.started(item);
    const uri = item.uri!;
    const started = performance.now();
    try {
      const launch = launchOf(uri);
      const verdict = await this.judge(item, launch);
      const duration = performance.now() - started;
      if ('problems' in verdict) {
        const messages = verdict.problems.map((problem) => messageFor(problem, uri, launch.cwd));
        run[verdict.state](item, messages, duration);
      } else if (verdict.state === 'passed') run.passed(item, duration);
      else run.skipped(item);
    } catch (error) {
      run.errored(item, new vscode.TestMessage((error as Error).message));
    }
  }

  private async judge(item: vscode.TestItem, launch: TestLaunch): Promise<Verdict> {
    if (this.kind === vscode.TestRunProfileKind.Debug)
      return debugTest(launch, vscode.workspace.getWorkspaceFolder(item.uri!), this.run, this.signal);
    if (this.kind !== vscode.TestRunProfileKind.Coverage) return this.execute(item, launch);
    const folder = await mkdtemp(path.join(os.tmpdir(), 's1c33-coverage-'));
    try {
      const report = path.join(folder, 'report.json');
      const verdict = await this.execute(item, launch, report);
      if (verdict.state === 'passed' || verdict.state === 'failed')
        this.reports.push(JSON.parse(await readFile(report, 'utf8')) as AnalysisReport);
      return verdict;
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  private execute(item: vscode.TestItem, launch: TestLaunch, report?: string): Promise<Verdict> {
    const settings = vscode.workspace.getConfiguration('s1c33', item.uri);
    const decoder = new TextDecoder(settings.get('encoding') === 'shift_jis' ? 'shift_jis' : 'utf-8');
    const screen = new ScreenText();
    const write = (text: string): void => this.run.appendOutput(screen.convert(text), undefined, item);
    write(`--- ${item.label}\n`);
    return runChild([this.cli, ...runArguments(launch, settings.get('tests.maxCycles', 0), report)], {
      cwd: launch.cwd,
      signal: this.signal,
      decode: (bytes) => decoder.decode(bytes, { stream: true }),
      write,
    });
  }
}

/** Runs the tests one after another, so that their output stays apart. */
export async function runTests(
  controller: vscode.TestController,
  request: vscode.TestRunRequest,
  token: vscode.CancellationToken,
  cli: string,
): Promise<void> {
  const chosen = request.include ?? [...controller.items].map(([, item]) => item);
  const items = chosen.filter((item) => !request.exclude?.includes(item));
  const run = controller.createTestRun(request);
  const cancellation = new AbortController();
  const listeners = [token, run.token].map((one) => one.onCancellationRequested(() => cancellation.abort()));
  const batch = new Batch(run, request.profile?.kind, cancellation.signal, cli);
  try {
    for (const item of items) run.enqueued(item);
    for (const item of items) await batch.test(item);
    addCoverage(run, batch.reports);
  } finally {
    vscode.Disposable.from(...listeners).dispose();
    run.end();
  }
}
