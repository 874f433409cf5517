// Watchpoints that views set. VS Code lets no extension add a data breakpoint, so the adapter keeps these itself.
import * as vscode from 'vscode';
import type { MemoryRange, ViewWatchpoint } from '../../adapter/protocol';
import type { MachineLink } from './machines';

const ACCESSES: Readonly<Record<ViewWatchpoint['access'], string>> = {
  write: 'Write',
  read: 'Read',
  readWrite: 'Read or Write',
};

/** Asks on which access to break, and offers to remove the watchpoints that views have set. */
export async function pickWatchpoint(machine: MachineLink, range: MemoryRange, title: string): Promise<void> {
  const { watchpoints } = await machine.request('s1c33/watchpoints', {});
  const accesses = Object.keys(ACCESSES) as ViewWatchpoint['access'][];
  const additions = accesses.map((access) => ({
    label: `$(debug-breakpoint-data) Break on ${ACCESSES[access]}`,
    change: { add: { ...range, access } },
  }));
  const removals = watchpoints.map(({ name, access }) => ({
    label: `$(close) Remove Break on ${ACCESSES[access]}`,
    description: name,
    change: { remove: name },
  }));
  const picked = await vscode.window.showQuickPick([...additions, ...removals], {
    title: `Watch ${title}`,
    matchOnDescription: true,
  });
  if (picked) await machine.request('s1c33/watchpoints', picked.change);
}
