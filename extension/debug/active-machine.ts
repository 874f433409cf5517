import * as vscode from 'vscode';
import type { CustomRequests } from '../../adapter/protocol';
import { DEBUG_TYPE } from '../ids';
import { onAdapterMessage, type AdapterMessage } from './messages';

const CHANGING_EVENTS = ['stopped', 'invalidated', 'memory'];
const CHANGING_REQUESTS = ['launch', 'restart', 'setVariable', 'setExpression', 'writeMemory'];

function changesMachine(message: AdapterMessage): boolean {
  return message.type === 'event'
    ? CHANGING_EVENTS.includes(message.event)
    : CHANGING_REQUESTS.includes(message.command);
}

/** The machine of the debug session that has the focus: what every view shows. */
export class ActiveMachine implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the machine stops or is written to, and when another one, or none, becomes active. */
  readonly onDidChange = this.changed.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    vscode.debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    onAdapterMessage((message, session) => {
      if (session.id === vscode.debug.activeDebugSession?.id && changesMachine(message)) this.changed.fire();
    }),
  );

  /** Resolves to undefined when there is no machine to ask. */
  async request<Name extends keyof CustomRequests>(
    name: Name,
    args: CustomRequests[Name]['arguments'],
  ): Promise<CustomRequests[Name]['response'] | undefined> {
    const session = vscode.debug.activeDebugSession;
    if (session?.type !== DEBUG_TYPE) return undefined;
    try {
      return (await session.customRequest(name, args)) as CustomRequests[Name]['response'];
    } catch {
      // The session has not loaded its program yet, or has just ended; a change follows either way.
      return undefined;
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
