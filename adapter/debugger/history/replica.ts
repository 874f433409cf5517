import { Machine } from '../../../emulator/machine';
import { Bursts } from '../control/bursts';
import { reinstate } from './snapshots';
import type { RecordedInput, Timeline } from './timeline';

const BURST_CYCLES = 50_000;

/** A second machine that repeats stretches of the recorded run, and leaves the first one alone. */
export class Replica {
  readonly machine: Machine;
  private readonly bursts: Bursts;
  private inputs: readonly RecordedInput[] = [];
  private applied = 0;

  constructor(
    original: Machine,
    private readonly timeline: Timeline,
  ) {
    this.machine = new Machine(original.board, { engine: original.engine });
    this.machine.cpu.stopsOnBrk = original.cpu.stopsOnBrk;
    this.machine.play(original.stimulusInputs);
    this.bursts = new Bursts(this.machine);
  }

  /** Like `runTo`, from the nearest snapshot. */
  seek(cycles: number, deadline: number): boolean {
    const moment = this.timeline.snapshots.latest((candidate) => candidate.cycles <= cycles);
    reinstate(this.machine, moment);
    this.inputs = this.timeline.inputsAfter(moment);
    this.applied = 0;
    return this.runTo(cycles, deadline);
  }

  /** Returns false if `performance.now()` passes the deadline first. */
  runTo(cycles: number, deadline: number): boolean {
    const { machine } = this;
    for (;;) {
      let next;
      for (; (next = this.inputs.at(this.applied)) && next.cycles <= machine.cycles; this.applied++) {
        if (next.awake) machine.poll();
        machine.apply(next.input);
      }
      if (machine.cycles >= cycles) return true;
      if (performance.now() > deadline) return false;
      const limit = Math.min(cycles, next?.cycles ?? Infinity);
      if (this.bursts.run(BURST_CYCLES, Infinity, { limit, patient: true }).reason === 'fault') return true;
    }
  }
}
