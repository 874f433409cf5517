import type * as vscode from 'vscode';
import { ActiveMachine } from './debug/active-machine';
import { registerCommands } from './debug/commands';
import { registerLaunch } from './debug/launch';
import { registerProblems } from './debug/problems';
import { registerPeripherals } from './peripherals/view';

export function activate(context: vscode.ExtensionContext): void {
  const machine = new ActiveMachine();
  context.subscriptions.push(
    machine,
    registerCommands(),
    registerLaunch(context),
    registerProblems(),
    registerPeripherals(machine),
  );
}
