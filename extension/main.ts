import path from 'node:path';
import type * as vscode from 'vscode';
import { registerProfiling } from './analysis/profiling';
import { registerBoard } from './board/panel';
import { registerCommands } from './debug/commands';
import { registerLaunch } from './debug/launch';
import { Machines } from './debug/machines';
import { registerProblems } from './debug/problems';
import { registerInterrupts } from './interrupts/view';
import { registerLanguage } from './language/features';
import { registerMemory } from './memory/panel';
import { registerPeripherals } from './peripherals/view';
import { registerExamples } from './project/examples';
import { registerHandBack } from './project/hand-back';
import { registerNewProject } from './project/new-project';
import { registerSerialTerminals } from './serial/terminals';
import { registerStatusBar } from './status/status-bar';
import { registerTests } from './testing/controller';
import { onceTrusted } from './trust';
import { registerWaveforms } from './waveforms/panel';

export function activate(context: vscode.ExtensionContext): void {
  const cli = context.asAbsolutePath(path.join('dist', 'cli.js'));
  const machines = new Machines();
  context.subscriptions.push(
    machines,
    registerWaveforms(context.extensionUri, machines),
    registerBoard(context.extensionUri, machines),
    registerCommands(machines),
    registerLaunch(cli),
    registerProfiling(machines),
    registerTests(cli),
    // Analysis reads whatever path a source includes, even one on another machine.
    onceTrusted(registerLanguage),
    registerNewProject(),
    registerExamples(context),
    registerHandBack(context.workspaceState),
    registerProblems(machines),
    registerInterrupts(machines),
    registerSerialTerminals(machines),
    registerStatusBar(machines),
    registerMemory(context.extensionUri, machines),
    registerPeripherals(machines, context.workspaceState),
  );
}
