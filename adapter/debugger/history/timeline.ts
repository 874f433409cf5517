import type { Input } from '../../../emulator/inputs';
import type { Machine } from '../../../emulator/machine';
import { Signal } from '../../../emulator/signal';
import type { Stop } from '../../../emulator/stop';
import { capture, type Moment, reinstate, Snapshots } from './snapshots';

/** The host time spent running between two snapshots, and so about the longest replay to a recent moment. */
const SNAPSHOT_MS = 25;
/** With fewer than this, thinning gives way to forgetting the oldest stretch. */
const FEWEST_SNAPSHOTS = 4;
const INPUT_OVERHEAD = 160;
const ARRAY_ELEMENT_SIZE = 8;

export interface RecordedInput {
  readonly cycles: number;
  /** Waking takes no clocks, so the count alone does not say whether it came first. */
  readonly awake: boolean;
  readonly input: Input;
}

function sizeOf(records: readonly RecordedInput[]): number {
  const elements = records.reduce((sum, { input }) => sum + ('bytes' in input ? input.bytes.length : 0), 0);
  return records.length * INPUT_OVERHEAD + elements * ARRAY_ELEMENT_SIZE;
}

/** The recorded run, and the machine's place in it. Everything that moves or changes the machine goes through here. */
export class Timeline {
  /** What the machine is doing now, it has done before: its output has been seen. */
  replaying = false;
  /** The machine has been at this place before. */
  revisiting = false;
  /** The clock count at which the recording ends. */
  end: number;
  readonly snapshots = new Snapshots();
  /** Just before and just after the machine is put at another place in the run. */
  readonly leaping = new Signal();
  readonly leapt = new Signal();
  /** A new input is about to discard the recorded future. */
  readonly branching = new Signal();
  private readonly inputs: RecordedInput[] = [];
  /** Inputs from before the start of history. */
  private forgotten = 0;
  private applied = 0;
  private inputBytes = 0;
  /** The host time spent since the snapshot at `baseCycles`. */
  private workMs = 0;
  private baseCycles = 0;

  constructor(
    private readonly machine: Machine,
    private readonly limitBytes: number,
  ) {
    this.end = machine.cycles;
    this.mark();
  }

  get inPast(): boolean {
    return this.machine.cycles < this.end || this.nextInput !== undefined;
  }

  get bytes(): number {
    return this.snapshots.bytes + this.inputBytes;
  }

  private get nextInput(): RecordedInput | undefined {
    return this.inputs.at(this.applied - this.forgotten);
  }

  /** Has `move` run the machine. In the past it must stop at `limit`, and let time pass in any standby. */
  advance(move: (limit: number) => Stop): Stop {
    const started = performance.now();
    this.applyDueInputs();
    this.replaying = this.inPast;
    const stop = move(this.replaying ? (this.nextInput?.cycles ?? this.end) : Infinity);
    this.applyDueInputs();
    if (this.machine.cycles > this.end) {
      this.end = this.machine.cycles;
      this.revisiting = false;
    }
    this.spend(performance.now() - started);
    return stop;
  }

  /** Repeats the recorded inputs of the present clock count. */
  applyDueInputs(): void {
    for (let next; (next = this.nextInput) && next.cycles <= this.machine.cycles; this.applied++) {
      this.replaying = true;
      if (next.awake) this.machine.poll();
      this.machine.apply(next.input);
    }
  }

  /** Applies a new input, which ends the recording here. Returns what `Machine.apply` does. */
  record(input: Input): boolean {
    const started = performance.now();
    const { cycles, cpu } = this.machine;
    const awake = cpu.mode === 'running';
    if (this.inPast) this.branching.emit();
    this.replaying = false;
    const complete = this.machine.apply(input);
    this.snapshots.dropAfter(cycles, this.applied);
    const record = { cycles, awake, input };
    this.inputBytes += sizeOf([record]) - sizeOf(this.inputs.splice(this.applied - this.forgotten));
    this.inputs.push(record);
    this.applied++;
    this.end = this.machine.cycles;
    this.revisiting = false;
    if (this.bytes > this.limitBytes) this.mark();
    else this.spend(performance.now() - started);
    return complete;
  }

  /** Takes a snapshot. It can be restored even after thinning has dropped it. */
  mark(): Moment {
    const moment = capture(this.machine, this.applied);
    this.snapshots.add(moment);
    this.rebase(moment);
    this.keepWithinLimit();
    return moment;
  }

  restore(moment: Moment): void {
    this.leaping.emit();
    reinstate(this.machine, moment);
    this.applied = moment.inputs;
    this.replaying = this.revisiting = true;
    this.rebase(moment);
    this.leapt.emit();
  }

  inputsAfter(moment: Moment): RecordedInput[] {
    return this.inputs.slice(moment.inputs - this.forgotten);
  }

  private rebase({ cycles }: Moment): void {
    this.baseCycles = cycles;
    this.workMs = 0;
  }

  private spend(milliseconds: number): void {
    this.workMs += milliseconds;
    if (this.workMs < SNAPSHOT_MS) return;
    const passed = this.snapshots.latest(({ cycles }) => cycles <= this.machine.cycles);
    if (passed.cycles > this.baseCycles) this.rebase(passed);
    else this.mark();
  }

  private keepWithinLimit(): void {
    const { snapshots } = this;
    while (this.bytes > this.limitBytes && snapshots.count > 1) {
      const thinningHelps = snapshots.count > FEWEST_SNAPSHOTS && this.inputBytes < this.limitBytes / 2;
      // A search may be on its way to the oldest stretch.
      if (thinningHelps || this.replaying) snapshots.thin(this.machine.cycles);
      else this.forgetOldest();
    }
  }

  private forgetOldest(): void {
    this.snapshots.dropFirst();
    const { inputs } = this.snapshots.first;
    this.inputBytes -= sizeOf(this.inputs.splice(0, inputs - this.forgotten));
    this.forgotten = inputs;
  }
}
