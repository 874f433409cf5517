import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { configurationFor } from '../debug/configuration';
import { onAdapterMessage } from '../debug/messages';
import type { TestLaunch } from './launch';
import type { Verdict } from './verdict';

/** Debugs a test. One that is stopped before it ends counts as skipped, unless it had faulted. */
export async function debugTest(
  launch: TestLaunch,
  folder: vscode.WorkspaceFolder | undefined,
  testRun: vscode.TestRun,
  signal: AbortSignal,
): Promise<Verdict> {
  const id = randomUUID();
  const isOurs = (session: vscode.DebugSession): boolean => session.configuration.__test === id;
  let verdict: Verdict = { state: 'skipped' };
  let current: vscode.DebugSession | undefined;
  const stop = (): unknown => current && vscode.debug.stopDebugging(current);
  const subscriptions = [
    onAdapterMessage((message, session) => {
      if (!isOurs(session)) return;
      current = session;
      if (message.type === 'response') {
        if (message.command === 'launch' && !message.success)
          verdict = { state: 'errored', problems: [{ message: message.message ?? 'The launch failed.' }] };
      } else if (message.event === 'exited') {
        const { exitCode } = (message as DebugProtocol.ExitedEvent).body;
        const problems = [{ message: `The firmware exited with code ${exitCode}.` }];
        verdict = exitCode === 0 ? { state: 'passed' } : { state: 'failed', problems };
      } else if (message.event === 'stopped') {
        const { reason, text, description } = (message as DebugProtocol.StoppedEvent).body;
        if (reason === 'exception')
          verdict = { state: 'failed', problems: [{ message: text ?? description ?? 'The CPU faulted.' }] };
      }
    }),
  ];
  const ended = new Promise<void>((resolve) =>
    subscriptions.push(vscode.debug.onDidTerminateDebugSession((session) => isOurs(session) && resolve())),
  );
  signal.addEventListener('abort', stop);
  try {
    const named = configurationFor(launch.program, path.basename(launch.program));
    const configuration = { ...named, ...launch, speed: 'unlimited', __test: id };
    if (!(await vscode.debug.startDebugging(folder, configuration, { testRun }))) return verdict;
    if (signal.aborted) stop();
    await ended;
    return verdict;
  } finally {
    signal.removeEventListener('abort', stop);
    vscode.Disposable.from(...subscriptions).dispose();
  }
}
