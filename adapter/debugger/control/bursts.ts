import type { Machine } from '../../../emulator/machine';
import type { Stop } from '../../../emulator/stop';

/** Runs a machine a bounded stretch at a time. */
export class Bursts {
  private paced = false;

  constructor(private readonly machine: Machine) {
    // A horizon that was counted in fast clocks would lie far too late in slow ones.
    machine.chip.io.field('CLKCHG').register.afterWrite(() => {
      if (this.paced) machine.cpu.requestStop({ reason: 'limit' });
    });
  }

  /** The clock count before which nothing can happen: in standby that of the next event, if any. */
  get quietUntil(): number {
    const { cycles, cpu, chip } = this.machine;
    const waits = cpu.mode !== 'running' && !cpu.interruptWaiting && !chip.dma.wantsBus;
    return waits ? chip.clocks.cpuClock.countReaching(chip.scheduler.nextDue) : cycles;
  }

  /** Runs `cycles` clocks, or a whole standby, which costs the host nothing; but not past a pacer's horizon or `limit`. */
  run(cycles: number, horizon: number, { limit = Infinity, patient = false } = {}): Stop {
    // A standby that is over must not be taken for a quiet stretch.
    this.machine.poll();
    const { machine, quietUntil } = this;
    this.paced = horizon !== Infinity;
    const endless = quietUntil === Infinity && !this.paced && !patient;
    const end = Math.max(machine.cycles + cycles, endless ? 0 : quietUntil);
    const stop = machine.run(Math.min(end, horizon, limit), patient);
    this.paced = false;
    return stop;
  }
}
