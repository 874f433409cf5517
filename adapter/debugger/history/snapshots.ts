import { deserialize, serialize } from 'node:v8';
import type { MemoryImage } from '../../../emulator/bus/memory';
import type { Machine } from '../../../emulator/machine';
import type { SavedState } from '../../../emulator/state-store';

/** What V8 and the allocator spend on a typed array and its count, beside the contents. */
const BUFFER_OVERHEAD = 320;
const POINTER_SIZE = 8;

/** The whole machine at a place in the run. */
export interface Moment {
  readonly cycles: number;
  /** How many inputs had been applied. */
  readonly inputs: number;
  readonly progress: number;
  /** Serialised, so that its size is known and the garbage collector has nothing to walk. */
  readonly state: Uint8Array;
  readonly memory: Readonly<Record<string, MemoryImage>>;
}

/** Words run and traps entered. Unlike the clock count, it stands still in standby and DMA. */
export function progressOf(machine: Machine): number {
  return machine.instructions + machine.cpu.trapCount;
}

export function capture(machine: Machine, inputs: number): Moment {
  const { state, memory } = machine.snapshot();
  const { cycles } = machine;
  return { cycles, inputs, progress: progressOf(machine), state: new Uint8Array(serialize(state)), memory };
}

export function reinstate(machine: Machine, { state, memory }: Moment): void {
  machine.restore({ state: deserialize(state) as SavedState, memory });
}

/** Moments in the order of the run, and the memory that they hold, with what they share counted once. */
export class Snapshots {
  bytes = 0;
  private readonly moments: Moment[] = [];
  private readonly users = new Map<MemoryImage | Uint8Array, number>();

  get count(): number {
    return this.moments.length;
  }

  get first(): Moment {
    return this.moments[0];
  }

  /** The last that is early enough, or else the first. */
  latest(isEarlyEnough: (moment: Moment) => boolean): Moment {
    return this.moments[Math.max(0, this.countWhile(isEarlyEnough) - 1)];
  }

  add(moment: Moment): void {
    const at = this.countWhile(({ cycles, inputs }) => cycles <= moment.cycles && inputs <= moment.inputs);
    const previous = at > 0 ? this.moments[at - 1] : undefined;
    if (previous?.cycles === moment.cycles && previous.inputs === moment.inputs) return;
    this.moments.splice(at, 0, moment);
    this.account(moment, 1);
  }

  dropAfter(cycles: number, inputs: number): void {
    const kept = this.countWhile((moment) => moment.cycles <= cycles && moment.inputs <= inputs);
    for (const moment of this.moments.splice(kept)) this.account(moment, -1);
  }

  dropFirst(): void {
    this.drop(0);
  }

  /** Drops the one, never the first, that leaves the smallest gap for its distance from `now`. */
  thin(now: number): void {
    const { moments } = this;
    let victim = moments.length - 1;
    let least = Infinity;
    for (let at = 1; at < moments.length - 1; at++) {
      const gap = moments[at + 1].cycles - moments[at - 1].cycles;
      const loss = gap / (Math.abs(moments[at].cycles - now) + 1);
      if (loss < least) [victim, least] = [at, loss];
    }
    this.drop(victim);
  }

  private drop(at: number): void {
    this.account(this.moments.splice(at, 1)[0], -1);
  }

  private countWhile(holds: (moment: Moment) => boolean): number {
    let [low, high] = [0, this.moments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (holds(this.moments[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private account({ state, memory }: Moment, change: 1 | -1): void {
    this.bytes += change * (state.length + 2 * BUFFER_OVERHEAD);
    for (const image of Object.values(memory)) {
      if (!this.share(image, image.length * POINTER_SIZE, change)) continue;
      for (const chunk of image) if (chunk) this.share(chunk, chunk.length + BUFFER_OVERHEAD, change);
    }
  }

  /** Returns true for a part's first user to come, and its last to go. */
  private share(part: MemoryImage | Uint8Array, size: number, change: 1 | -1): boolean {
    const before = this.users.get(part) ?? 0;
    const after = before + change;
    if (after === 0) this.users.delete(part);
    else this.users.set(part, after);
    if (before > 0 && after > 0) return false;
    this.bytes += change * size;
    return true;
  }
}
