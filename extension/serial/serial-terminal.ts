import * as vscode from 'vscode';
import type { MachineLink } from '../debug/machines';
import { ScreenText, withLineEnds } from './terminal-text';

/** The characters that are kept while the terminal is not open. */
const LONGEST_BACKLOG = 0x10000;

function dimmed(line: string): string {
  return `\r\n\x1b[0;2m${line}\x1b[0m\r\n`;
}

/** One channel of one machine. It outlasts its tab, which the user may close and ask for again. */
export class SerialTerminal implements vscode.Disposable {
  private readonly written = new vscode.EventEmitter<string>();
  private readonly screenText = new ScreenText();
  private terminal?: vscode.Terminal;
  private opened = false;
  private backlog = '';
  private overflowed = false;
  private ended = false;

  constructor(
    private readonly machine: MachineLink,
    private readonly channel: number,
  ) {}

  show(preserveFocus: boolean): void {
    this.terminal ??= vscode.window.createTerminal({
      name: `Serial ${this.channel} (${this.machine.session.name})`,
      iconPath: new vscode.ThemeIcon('plug'),
      isTransient: true,
      pty: {
        onDidWrite: this.written.event,
        open: () => this.open(),
        close: () => {
          this.terminal = undefined;
          this.opened = false;
        },
        handleInput: (typed: string) => this.send(typed),
      },
    });
    this.terminal.show(preserveFocus);
  }

  print(text: string): void {
    this.write(this.screenText.convert(text));
  }

  notice(line: string): void {
    this.write(dimmed(line.trim()));
  }

  /** Leaves the output to be read. */
  end(): void {
    this.ended = true;
    this.notice('[The program has ended. Press Enter to close this terminal.]');
  }

  dispose(): void {
    this.terminal?.dispose();
    this.written.dispose();
  }

  private open(): void {
    this.opened = true;
    this.write((this.overflowed ? dimmed('[Earlier output was dropped]') : '') + this.backlog);
    this.backlog = '';
    this.overflowed = false;
  }

  private write(text: string): void {
    if (this.opened) return this.written.fire(text);
    this.overflowed ||= this.backlog.length + text.length > LONGEST_BACKLOG;
    this.backlog = (this.backlog + text).slice(-LONGEST_BACKLOG);
  }

  private send(typed: string): void {
    if (this.ended) return typed === '\r' ? this.dispose() : undefined;
    const settings = vscode.workspace.getConfiguration('s1c33', this.machine.session.workspaceFolder);
    const text = withLineEnds(typed, settings.get('serial.lineEnding'));
    this.machine
      .request('s1c33/serialInput', { channel: this.channel, text })
      .catch(({ message }: Error) => this.notice(`[${message}]`));
  }
}
