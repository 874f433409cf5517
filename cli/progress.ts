import { fstatSync } from 'node:fs';
import type { Machine } from '../emulator/machine';
import { showStatus } from './output';

const FIRST_AFTER_MS = 1000;
const EVERY_MS = 250;
const [NEWLINE, ESCAPE] = [0x0a, 0x1b];

/** Where standard output goes. A pipe's reader may print it on the terminal at any time. */
function outputKind(): 'terminal' | 'pipe' | 'file' {
  if (process.stdout.isTTY) return 'terminal';
  const stats = fstatSync(process.stdout.fd);
  return stats.isFile() || stats.isCharacterDevice() ? 'file' : 'pipe';
}

/** Tells a terminal how far a long run has come, whenever the cursor's line is free. */
export class Progress {
  private enabled = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private readonly output = this.enabled ? outputKind() : undefined;
  private midLine = false;
  private due = performance.now() + FIRST_AFTER_MS;
  private readonly start: Pick<Machine, 'cycles' | 'seconds'>;

  constructor(
    private readonly machine: Machine,
    private readonly limit: number,
  ) {
    this.start = { cycles: machine.cycles, seconds: machine.seconds };
  }

  notePrinted(bytes: readonly number[]): void {
    if (!this.enabled || bytes.length === 0 || this.output === 'file') return;
    // After an escape sequence the cursor may be anywhere.
    if (this.output === 'pipe' || bytes.includes(ESCAPE)) this.end();
    this.midLine = bytes.at(-1) !== NEWLINE;
  }

  update(): void {
    if (!this.enabled || this.midLine || performance.now() < this.due) return;
    this.due = performance.now() + EVERY_MS;
    const cycles = this.machine.cycles - this.start.cycles;
    const seconds = (this.machine.seconds - this.start.seconds).toFixed(1);
    const share = Math.floor((100 * cycles) / (this.limit - this.start.cycles));
    const limited = this.limit === Infinity ? '' : `, ${share}% of the limit`;
    showStatus(`Running: ${seconds} s emulated, ${cycles.toLocaleString('en-US')} cycles${limited}`);
  }

  end(): void {
    this.enabled = false;
    showStatus('');
  }
}
