import * as vscode from 'vscode';
import { machineCommand } from '../debug/commands';
import type { MachineLink, Machines } from '../debug/machines';
import { onAdapterMessage } from '../debug/messages';
import { SerialTerminal } from './serial-terminal';

const CHANNELS = [0, 1, 2, 3];

interface Bench {
  readonly terminals: Map<number, SerialTerminal>;
  /** The program has ended by itself, and its last output may not have been read. */
  exited: boolean;
}

/** A terminal for each serial channel that a machine uses. */
export function registerSerialTerminals(machines: Machines): vscode.Disposable {
  const benches = new Map<MachineLink, Bench>();

  function terminalOf(machine: MachineLink, channel: number): SerialTerminal {
    const { terminals } = benches.get(machine)!;
    if (!terminals.has(channel)) {
      terminals.set(channel, new SerialTerminal(machine, channel));
      terminals.get(channel)!.show(true);
    }
    return terminals.get(channel)!;
  }

  function close(machine: MachineLink): void {
    benches.get(machine)?.terminals.forEach((terminal) => terminal.dispose());
    benches.delete(machine);
  }

  function attach(machine: MachineLink): void {
    for (const earlier of benches.keys()) if (machines.withId(earlier.session.id) !== earlier) close(earlier);
    const bench: Bench = { terminals: new Map(), exited: false };
    benches.set(machine, bench);
    machine.on('s1c33/serial', ({ channel, text, notice }) =>
      terminalOf(machine, channel)[notice ? 'notice' : 'print'](text),
    );
    machine.onDidEnd(() => (bench.exited ? bench.terminals.forEach((one) => one.end()) : close(machine)));
  }

  async function choose(machine: MachineLink): Promise<void> {
    const items = CHANNELS.map((channel) => ({
      label: `Serial ${channel}`,
      description: benches.get(machine)?.terminals.has(channel) ? 'in use' : undefined,
      channel,
    }));
    const chosen = await vscode.window.showQuickPick(items, { title: 'Show Serial Terminal' });
    if (chosen && benches.has(machine)) terminalOf(machine, chosen.channel).show(false);
  }

  return vscode.Disposable.from(
    machines.onDidStart(attach),
    onAdapterMessage((message, { id }) => {
      const machine = machines.withId(id);
      const bench = machine && benches.get(machine);
      if (!bench) return;
      if (message.type === 'event') bench.exited ||= message.event === 'exited';
      else if (message.command === 'restart' && message.success)
        bench.terminals.forEach((terminal) => terminal.notice('[Restarted]'));
    }),
    machineCommand('s1c33.showSerialTerminal', machines, choose),
    { dispose: () => [...benches.keys()].forEach(close) },
  );
}
