import type { Machine } from '../../../emulator/machine';
import { ExceptionWatcher, type FilterId } from './exceptions';
import type { Breakpoint } from './index';
import type { ArrivalOptions, Mode } from './rule';
import { Watchpoints } from './watchpoints';

export interface Hit {
  readonly kind: 'data' | 'exception';
  readonly breakpointIds: number[];
  readonly description: string;
  /** A clock count inside the instruction or DMA transfer that caused it. */
  readonly cycles: number;
  /** Of that instruction. */
  readonly address: number;
  /** The DMA channel, if it was not the CPU. */
  readonly master?: string;
  readonly filter?: FilterId;
}

/** Notes an event. `describe` is called once the instruction is done, and may find that it does not count. */
export type Report = (breakpoint: Breakpoint, address: number, describe: () => string | undefined) => void;

interface Pending extends Pick<Hit, 'cycles' | 'address' | 'master'> {
  readonly breakpoint: Breakpoint;
  readonly describe: () => string | undefined;
}

/** Watchpoints and exception filters: they stop the machine after what it does, wherever that is. */
export class Triggers {
  /** Off while history is merely replayed. */
  enabled = true;
  private pending: Pending[] = [];
  private machine?: Machine;
  private sources: readonly (Watchpoints | ExceptionWatcher)[] = [];

  update(machine: Machine, breakpoints: readonly Breakpoint[]): void {
    if (machine !== this.machine) this.attach(machine);
    for (const source of this.sources) source.update(breakpoints);
    this.pending = this.pending.filter(({ breakpoint }) => breakpoints.includes(breakpoint));
  }

  /** Returns the hits whose conditions hold, and forgets all. One instruction hits a breakpoint once. */
  take(mode: Mode, options: ArrivalOptions = {}): Hit[] {
    const latest = new Map<Breakpoint, Hit>();
    for (const { breakpoint, describe, ...moment } of this.pending.splice(0)) {
      const description = describe();
      if (description === undefined) continue;
      const filter = breakpoint.binding.catches?.filter;
      const kind = filter ? 'exception' : 'data';
      latest.set(breakpoint, { kind, breakpointIds: [breakpoint.id], description, filter, ...moment });
    }
    return [...latest].filter(([{ rule }]) => rule?.stops(mode, options)).map(([, hit]) => hit);
  }

  private attach(machine: Machine): void {
    for (const source of this.sources) source.update([]);
    const report: Report = (breakpoint, address, describe) => {
      if (!this.enabled) return;
      const { master } = machine.chip.bus;
      this.pending.push({ breakpoint, address, describe, cycles: machine.cycles, master });
      machine.cpu.requestStop({ reason: 'trigger' });
    };
    this.machine = machine;
    this.sources = [new Watchpoints(machine, report), new ExceptionWatcher(machine, report)];
    machine.chip.store.afterRestore(() => (this.pending = []));
  }
}
