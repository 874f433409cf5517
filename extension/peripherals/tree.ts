import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import type { ViewWatchpoint } from '../../adapter/protocol';
import type { MachineLink, Machines } from '../debug/machines';
import { Refresher } from '../debug/refresher';
import { PERIPHERALS_VIEW } from '../ids';
import { Changes } from './changes';
import { BLOCKS, listNode, type Node } from './nodes';
import type { Preferences } from './preferences';
import { isWritable, type Reading, rowOf, tooltipOf } from './rows';

/** VS Code holds back a tree's changes for as long as they come less than 200 ms apart. */
const PAUSE_MS = 130;
const FAVOURITES = 'Favourites';
const BREAKS = 'Break on access';
export const ACCESS_NAMES = { write: 'write', read: 'read', readWrite: 'read or write' };

/** What the view knows of one machine. */
export interface Subject {
  readonly link: MachineLink;
  readonly changes: Changes;
  breaks: ReadonlyMap<string, ViewWatchpoint['access']>;
  reading?: Reading;
}

function iconOf(node: Node): string {
  if (node.kind === 'value') return node.field ? 'symbol-field' : 'symbol-variable';
  if (node.kind === 'list') return node.name === FAVOURITES ? 'star-full' : 'debug-breakpoint-data';
  return node.kind === 'block' ? 'circuit-board' : 'chip';
}

function colouredIcon(node: Node, changed: boolean, breaks: boolean): vscode.ThemeIcon {
  const { ThemeIcon, ThemeColor } = vscode;
  if (breaks) return new ThemeIcon('debug-breakpoint-data', new ThemeColor('debugIcon.breakpointForeground'));
  if (changed) return new ThemeIcon('diff-modified', new ThemeColor('list.warningForeground'));
  return new ThemeIcon(iconOf(node));
}

/** Shows the active machine, and redraws only the rows that differ. */
export class PeripheralTree implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<Node[] | undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view = vscode.window.createTreeView(PERIPHERALS_VIEW, {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  /** The machine on show. */
  subject?: Subject;
  private roots: Node[] = [];
  private readonly subjects = new WeakMap<MachineLink, Subject>();
  /** Each row that VS Code has asked for, as it was given. */
  private readonly drawn = new Map<Node, string>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly machines: Machines,
    readonly preferences: Preferences,
  ) {
    const refresher = new Refresher({
      visible: () => this.view.visible,
      running: () => machines.active?.running ?? false,
      refresh: () => this.refresh(),
    });
    this.subscriptions = vscode.Disposable.from(
      refresher,
      this.view,
      this.changed,
      machines.onDidStart((link) => {
        const changes = new Changes();
        this.subjects.set(link, { link, changes, breaks: new Map() });
        link.onDidChange(() => link.running && changes.resumed());
      }),
      machines.onDidChangeActive(() => {
        if (this.subject && this.subject.link !== machines.active) this.show(undefined);
        refresher.request();
      }),
      this.view.onDidChangeVisibility(refresher.request),
    );
  }

  getChildren(node?: Node): Node[] {
    return node?.children ?? this.roots;
  }

  getParent(node: Node): Node | undefined {
    return node.parent;
  }

  getTreeItem(node: Node): vscode.TreeItem {
    const item = this.itemOf(node);
    this.drawn.set(node, JSON.stringify(item));
    return { ...item, tooltip: node.kind === 'value' ? tooltipOf(node) : undefined };
  }

  /** Draws everything anew, after a change to the lists or the radix. */
  show(subject: Subject | undefined): void {
    this.subject = subject;
    const lists = [
      listNode(FAVOURITES, this.preferences.favourites),
      listNode(BREAKS, subject?.breaks.keys() ?? []),
    ];
    this.roots = subject ? [...lists.filter(({ children }) => children.length > 0), ...BLOCKS] : [];
    this.drawn.clear();
    this.changed.fire(undefined);
  }

  /** Reads the active machine, even while the view is hidden. */
  async refresh(): Promise<void> {
    const link = this.machines.active;
    const subject = link && this.subjects.get(link);
    if (!subject) return;
    const { running } = link;
    const [response, { watchpoints }] = await Promise.all([
      link.request('s1c33/peripherals', {}),
      link.request('s1c33/watchpoints', {}),
    ]);
    if (link !== this.machines.active) return;
    subject.reading = {
      ...response,
      changes: subject.changes.note(response.values, running || link.running),
    };
    const breaks = new Map(watchpoints.map(({ name, access }) => [name, access]));
    const sameBreaks = isDeepStrictEqual(breaks, subject.breaks);
    subject.breaks = breaks;
    if (subject !== this.subject || !sameBreaks) this.show(subject);
    const stale = [...this.drawn].filter(([node, was]) => was !== JSON.stringify(this.itemOf(node)));
    // A row in a closed branch is not asked for again until that opens.
    for (const [node] of stale) this.drawn.set(node, JSON.stringify(this.itemOf(node)));
    if (stale.length > 0) this.changed.fire(stale.map(([node]) => node));
    if (link.running) await delay(PAUSE_MS);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private itemOf(node: Node): vscode.TreeItem {
    const { id, name, kind, children } = node;
    const reading = this.subject?.reading;
    if (!reading) return { id, label: name };
    const { label, description, changed } = rowOf(node, reading, this.preferences.radix);
    const access = kind === 'value' ? this.subject?.breaks.get(name) : undefined;
    const text = access ? `breaks on ${ACCESS_NAMES[access]} · ${description}` : description;
    const traits = kind === 'value' && [
      isWritable(node) ? 'writable' : 'fixed',
      this.preferences.favourites.has(name) ? 'pinned' : 'loose',
      access ? 'watched' : 'free',
    ];
    const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;
    return {
      id,
      label: { label, highlights: changed && traits ? [[`${name} = `.length, label.length]] : [] },
      description: text,
      iconPath: colouredIcon(node, changed, access !== undefined),
      contextValue: [kind, ...(traits || [])].join(' '),
      collapsibleState: children.length === 0 ? None : kind === 'list' ? Expanded : Collapsed,
      accessibilityInformation: { label: [label, changed && 'changed', text].filter(Boolean).join(', ') },
    };
  }
}
