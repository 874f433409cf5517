import type * as vscode from 'vscode';

const INTERVAL_MS = 100;

export interface LiveView {
  visible(): boolean;
  running(): boolean;
  /** Fetches and shows the present state. A failure means that the machine is not there yet, or any more. */
  refresh(): Promise<void>;
}

/** Refreshes a view when told to, and ten times a second while its machine runs; never while hidden, never twice at once. */
export class Refresher implements vscode.Disposable {
  private timer?: NodeJS.Timeout;
  private busy = false;
  private again = false;
  private disposed = false;

  constructor(private readonly view: LiveView) {}

  /** Call when the machine has changed, or the view has become visible. */
  readonly request = (): void => {
    clearTimeout(this.timer);
    if (this.disposed || !this.view.visible()) return;
    this.again = this.busy;
    if (this.busy) return;
    this.busy = true;
    const finish = (): void => {
      this.busy = false;
      if (this.again) this.request();
      else if (this.view.running() && !this.disposed) this.timer = setTimeout(this.request, INTERVAL_MS);
    };
    this.view.refresh().then(finish, finish);
  };

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.timer);
  }
}
