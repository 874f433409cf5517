import * as vscode from 'vscode';
import { formatElapsed, formatFrequency } from '../../toolchain/units';
import type { MachineStatus } from '../../adapter/protocol';
import { machineCommand } from '../debug/commands';
import type { MachineLink, Machines } from '../debug/machines';
import { Refresher } from '../debug/refresher';
import { SpeedMeter } from './speed-meter';

const SET_SPEED = 's1c33.setSpeed';
const SPEEDS = [0.01, 0.1, 1, 10, 'unlimited'] as const;
const MODES = {
  running: 'The CPU is not in standby.',
  halt: 'HALT: the CPU waits for an interrupt.',
  halt2: 'HALT2: the CPU and bus clocks are stopped.',
  sleep: 'SLEEP: OSC3 is stopped.',
};

function formatMultiple(multiple: number): string {
  return `${multiple >= 100 ? Math.round(multiple) : Number(multiple.toPrecision(2))}×`;
}

function speedName(speed: MachineStatus['speed']): string {
  if (speed === 'unlimited') return 'Unlimited';
  return speed === 1 ? 'Real time' : `${speed}× real time`;
}

async function askForMultiple(): Promise<number | undefined> {
  const prompt = 'A multiple of real time above 0, such as 0.5';
  const typed = await vscode.window.showInputBox({
    title: 'Emulation Speed',
    prompt,
    validateInput: (text) => (Number(text) > 0 && Number.isFinite(Number(text)) ? undefined : prompt),
  });
  return typed === undefined ? undefined : Number(typed);
}

async function chooseSpeed(machine: MachineLink): Promise<void> {
  const present = (await machine.request('s1c33/status', {})).speed;
  const chosen = await vscode.window.showQuickPick(
    [...SPEEDS.map((speed) => ({ label: speedName(speed), speed })), { label: 'Other…', speed: undefined }],
    { title: 'Emulation Speed', placeHolder: `Now: ${speedName(present)}` },
  );
  const speed = chosen && (chosen.speed ?? (await askForMultiple()));
  if (speed !== undefined) await machine.request('s1c33/speed', { speed });
}

function createItem(id: string, name: string, priority: number): vscode.StatusBarItem {
  const item = vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Left, priority);
  item.name = `S1C33 ${name}`;
  return item;
}

function show(item: vscode.StatusBarItem, icon: string, text: string, tooltip: string): void {
  const full = `$(${icon}) ${text}`;
  if (item.text !== full || item.tooltip !== tooltip)
    Object.assign(item, {
      text: full,
      tooltip,
      accessibilityInformation: { label: `${item.name}: ${text}` },
    });
  item.show();
}

/** The active machine's time, clock, standby state and speed. */
export function registerStatusBar(machines: Machines): vscode.Disposable {
  // What changes most comes last, so that the items that can be clicked stay in place.
  const speed = createItem('speed', 'Speed', -1);
  const clock = createItem('clock', 'CPU Clock', -2);
  const time = createItem('time', 'Emulated Time', -3);
  const past = createItem('past', 'History', -4);
  const items = [speed, clock, time, past];
  speed.command = SET_SPEED;
  past.backgroundColor = new vscode.ThemeColor('statusBarItem.warningBackground');
  const meter = new SpeedMeter();

  function update(status: MachineStatus, running: boolean): void {
    const measured = running ? meter.sample(status.seconds, performance.now()) : undefined;
    const setting = speedName(status.speed);
    const speedText = measured === undefined ? setting : formatMultiple(measured);
    show(speed, 'dashboard', speedText, `Emulated time over real time. Set to: ${setting}. Click to change.`);
    const standby = status.mode === 'running' ? '' : ` ${status.mode.toUpperCase()}`;
    show(clock, 'chip', formatFrequency(status.cpuHz) + standby, `CPU clock. ${MODES[status.mode]}`);
    const clocks = running ? '' : `: ${status.cycles.toLocaleString('en')} clocks`;
    show(time, 'watch', formatElapsed(status.seconds), `Emulated time since power-on${clocks}`);
    if (status.inPast) show(past, 'history', 'In the past', 'A change now discards the recorded future.');
    else past.hide();
  }

  const refresher = new Refresher({
    visible: () => true,
    running: () => machines.active?.running ?? false,
    async refresh() {
      const machine = machines.active;
      const status = await machine?.request('s1c33/status', {}).catch(() => undefined);
      if (status && machine === machines.active) update(status, machine!.running);
      else for (const item of items) item.hide();
    },
  });
  const measureAnew = (): void => {
    meter.reset();
    refresher.request();
  };
  return vscode.Disposable.from(
    ...items,
    refresher,
    machines.onDidChangeActive(measureAnew),
    machineCommand(SET_SPEED, machines, (machine) => chooseSpeed(machine).then(measureAnew)),
  );
}
