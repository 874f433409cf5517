import type * as vscode from 'vscode';
import { registerBoard } from './board/panel';
import { registerCommands } from './debug/commands';
import { registerLaunch } from './debug/launch';
import { Machines } from './debug/machines';
import { registerProblems } from './debug/problems';
import { registerPeripherals } from './peripherals/view';

export function activate(context: vscode.ExtensionContext): void {
  const machines = new Machines();
  context.subscriptions.push(
    machines,
    registerBoard(context.extensionUri, machines),
    registerCommands(),
    registerLaunch(context),
    registerProblems(),
    registerPeripherals(machines),
  );
}
