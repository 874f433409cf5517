import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { CustomRequests } from '../../adapter/protocol';
import type { MachineLink } from '../debug/machines';
import { Refresher } from '../debug/refresher';
import type { PageMessage, PanelMessage } from './messages';

export interface PanelKind {
  /** Names the page: extension/NAME/page/main.tsx. */
  readonly name: string;
  readonly title: string;
  /** All that the page may ask of the machine. */
  readonly requests: readonly (keyof CustomRequests)[];
  /** What the page cannot do itself, such as showing a file dialog. */
  readonly actions?: Readonly<Record<string, (args: never, machine: MachineLink) => unknown>>;
  /** Ends what the page has started in the machine. */
  readonly closed?: (machine: MachineLink) => void;
}

/** Nothing but the page's own script may run, and no text of the user's is ever part of the HTML. */
function html(webview: vscode.Webview, folder: vscode.Uri, { name }: PanelKind): string {
  const nonce = randomUUID();
  const file = (extension: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, name + extension)).toString();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; font-src ${webview.cspSource}`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${file('.css')}">
</head>
<body><script nonce="${nonce}" src="${file('.js')}"></script></body>
</html>`;
}

/** An editor tab that shows one machine, and closes with it. */
export class MachinePanel {
  private readonly panel: vscode.WebviewPanel;
  private readonly refresher: Refresher;
  private ready = false;
  private closed = false;
  private unsent: PanelMessage[] = [];
  private finishRefresh = (): void => {};

  constructor(
    extensionUri: vscode.Uri,
    private readonly kind: PanelKind,
    private readonly machine: MachineLink,
    onClose: () => void,
  ) {
    const folder = vscode.Uri.joinPath(extensionUri, 'dist', 'pages');
    const panel = (this.panel = vscode.window.createWebviewPanel(
      `s1c33.${kind.name}`,
      `${kind.title}: ${machine.session.name}`,
      vscode.ViewColumn.Beside,
      { enableScripts: true, localResourceRoots: [folder], retainContextWhenHidden: true },
    ));
    this.refresher = new Refresher({
      visible: () => this.ready && panel.visible,
      running: () => machine.running,
      refresh: () =>
        new Promise((resolve) => {
          this.finishRefresh = resolve;
          this.post({ kind: 'refresh', running: machine.running });
        }),
    });
    const subscriptions = vscode.Disposable.from(
      this.refresher,
      machine.onDidChange(this.refresher.request),
      machine.onDidEnd(() => void panel.dispose()),
      panel.onDidChangeViewState(this.refresher.request),
      panel.webview.onDidReceiveMessage((message: PageMessage) => this.receive(message)),
    );
    panel.onDidDispose(() => {
      this.closed = true;
      subscriptions.dispose();
      kind.closed?.(machine);
      onClose();
    });
    panel.webview.html = html(panel.webview, folder, kind);
  }

  reveal(): void {
    this.panel.reveal();
  }

  /** Tells the page something, once it is there to listen. */
  notify(name: string, body: unknown): void {
    this.post({ kind: 'notice', name, body });
  }

  private post(message: PanelMessage): void {
    if (!this.ready) this.unsent.push(message);
    else if (!this.closed) void this.panel.webview.postMessage(message);
  }

  private receive(message: PageMessage): void {
    if (message.kind === 'call') {
      const { id } = message;
      this.call(message.name, message.args).then(
        (result) => this.post({ kind: 'answer', id, result }),
        (error: Error) => this.post({ kind: 'answer', id, error: error.message }),
      );
      return;
    }
    // A page that is reloaded, as when its tab moves to another window, never answers its last refresh.
    this.finishRefresh();
    if (message.kind !== 'ready') return;
    this.ready = true;
    for (const unsent of this.unsent.splice(0)) this.post(unsent);
    this.refresher.request();
  }

  private async call(name: string, args: unknown): Promise<unknown> {
    const { requests, actions = {} } = this.kind;
    const request = requests.find((allowed) => allowed === name);
    if (request) return this.machine.request(request, args as never);
    if (!Object.hasOwn(actions, name)) throw new Error(`The panel does not offer ${name}.`);
    return await actions[name](args as never, this.machine);
  }
}

/** Returns a function that shows a machine's panel of this kind, opening it if need be. */
export function panelOpener(
  extensionUri: vscode.Uri,
  kind: PanelKind,
): (machine: MachineLink) => MachinePanel {
  const panels = new Map<MachineLink, MachinePanel>();
  return (machine) => {
    panels.get(machine)?.reveal();
    const panel =
      panels.get(machine) ?? new MachinePanel(extensionUri, kind, machine, () => panels.delete(machine));
    panels.set(machine, panel);
    return panel;
  };
}
