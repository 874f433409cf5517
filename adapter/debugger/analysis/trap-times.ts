import type { Machine } from '../../../emulator/machine';
import { VECTOR_COUNT } from '../../../emulator/registers/vectors';
import type { InterruptAnalysis } from '../../protocol/analysis';
import { trapName } from '../peripherals/interrupts';
import type { CallNode, CallTree } from './call-tree';

export interface TrapTally {
  readonly figures: InterruptAnalysis;
  readonly heading: CallNode;
}

/** Knows when each interrupt was raised, and keeps the figures of each. */
export class TrapTimes {
  /** By name, as sources can share a vector. */
  readonly tallies = new Map<string, TrapTally>();
  private readonly wasSet = new Uint8Array(VECTOR_COUNT);
  private readonly raisedAt = new Float64Array(VECTOR_COUNT);

  constructor(
    private readonly machine: Machine,
    private readonly tree: CallTree,
  ) {}

  /** Nobody knows since when the flags that are set now have been. */
  restart(): void {
    this.noticeFlags();
    this.raisedAt.fill(-1);
  }

  noticeFlags(): void {
    for (const { flag, info } of this.machine.chip.itc.factors) {
      if (flag.isSet && !this.wasSet[info.vector]) this.raise(info.vector);
      this.wasSet[info.vector] = flag.value;
    }
  }

  /** At the event's own time, which may lie within the instruction that has just run. */
  raise(vector: number): void {
    const { clocks, scheduler } = this.machine.chip;
    this.raisedAt[vector] = clocks.cpuClock.countAt(scheduler.now);
  }

  /** When the vector was raised, or -1. A flag that the handler leaves set counts only once. */
  serve(vector: number): number {
    const time = this.raisedAt[vector];
    this.raisedAt[vector] = -1;
    return time;
  }

  tally(vector: number, source: string | undefined): TrapTally {
    const name = trapName(vector, source);
    let tally = this.tallies.get(name);
    if (!tally) {
      const heading = this.tree.heading(`(interrupt: ${name})`, 'interrupts');
      this.tallies.set(name, (tally = { figures: { vector, name, count: 0 }, heading }));
    }
    return tally;
  }
}
