import * as vscode from 'vscode';
import type { CustomEvents, CustomRequests } from '../../adapter/protocol';
import { DEBUG_TYPE } from '../ids';
import { onAdapterMessage, type AdapterMessage } from './messages';

const CHANGING_EVENTS = ['stopped', 'continued', 'invalidated', 'memory', 's1c33/watchpointsChanged'];
const CHANGING_REQUESTS = ['launch', 'restart', 'setVariable', 'setExpression', 'writeMemory'];
// prettier-ignore
const RESUMING_REQUESTS = [
  'launch', 'restart', 'configurationDone', 'continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue',
];

/** The machine of one debug session, as the views see it. */
export class MachineLink {
  running = true;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly ended = new vscode.EventEmitter<void>();
  private readonly received = new vscode.EventEmitter<{ event: string; body?: unknown }>();
  /** Fires when the machine stops, resumes or is written to. */
  readonly onDidChange = this.changed.event;
  readonly onDidEnd = this.ended.event;

  constructor(readonly session: vscode.DebugSession) {}

  /** Rejects with the adapter's message, which is meant for the user. */
  async request<Name extends keyof CustomRequests>(
    name: Name,
    args: CustomRequests[Name]['arguments'],
  ): Promise<CustomRequests[Name]['response']> {
    return (await this.session.customRequest(name, args)) as CustomRequests[Name]['response'];
  }

  on<Name extends keyof CustomEvents>(
    name: Name,
    listener: (body: CustomEvents[Name]) => void,
  ): vscode.Disposable {
    return this.received.event(({ event, body }) => event === name && listener(body as CustomEvents[Name]));
  }

  follow(message: AdapterMessage): void {
    const wasRunning = this.running;
    if (message.type === 'event') {
      if (message.event === 'stopped' || message.event === 'continued')
        this.running = message.event === 'continued';
      this.received.fire(message);
    } else if (message.success && RESUMING_REQUESTS.includes(message.command)) {
      this.running = true;
    }
    const changes =
      message.type === 'event'
        ? CHANGING_EVENTS.includes(message.event)
        : CHANGING_REQUESTS.includes(message.command);
    if (changes || this.running !== wasRunning) this.changed.fire();
  }

  end(): void {
    this.running = false;
    this.ended.fire();
    for (const emitter of [this.changed, this.ended, this.received]) emitter.dispose();
  }
}

/** Every running machine, and the one that has the focus. */
export class Machines implements vscode.Disposable {
  private readonly links = new Map<string, MachineLink>();
  private readonly started = new vscode.EventEmitter<MachineLink>();
  private readonly activeChanged = new vscode.EventEmitter<void>();
  /** Fires before any of the machine's events. */
  readonly onDidStart = this.started.event;
  /** Fires when the active machine changes in any way, and when another one, or none, becomes active. */
  readonly onDidChangeActive = this.activeChanged.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.started,
    this.activeChanged,
    onAdapterMessage((message, session) => {
      this.linkFor(message, session)?.follow(message);
      // VS Code reports no end for a session that never started.
      if (message.type === 'response' && message.command === 'launch' && !message.success)
        this.remove(session.id);
    }),
    vscode.debug.onDidChangeActiveDebugSession(() => this.activeChanged.fire()),
    vscode.debug.onDidTerminateDebugSession(({ id }) => this.remove(id)),
  );

  get active(): MachineLink | undefined {
    const session = vscode.debug.activeDebugSession;
    return session?.type === DEBUG_TYPE ? this.links.get(session.id) : undefined;
  }

  withId(sessionId: string): MachineLink | undefined {
    return this.links.get(sessionId);
  }

  dispose(): void {
    for (const id of this.links.keys()) this.remove(id);
    this.subscriptions.dispose();
  }

  private linkFor(message: AdapterMessage, session: vscode.DebugSession): MachineLink | undefined {
    if (message.type !== 'event' && message.command === 'initialize') {
      const link = new MachineLink(session);
      this.links.set(session.id, link);
      link.onDidChange(() => link === this.active && this.activeChanged.fire());
      this.started.fire(link);
    }
    return this.links.get(session.id);
  }

  private remove(id: string): void {
    const link = this.links.get(id);
    this.links.delete(id);
    link?.end();
    this.activeChanged.fire();
  }
}
