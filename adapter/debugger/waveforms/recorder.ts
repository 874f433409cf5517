import type { Machine } from '../../../emulator/machine';
import type { Timeline } from '../history/timeline';
import { recall } from './recall';
import type { SignalSource } from './signals';
import type { Track } from './track';

interface Observed {
  readonly track: Track;
  readonly stop: () => void;
  /** False once the machine has leapt beyond the track's end, which would leave a gap. */
  following: boolean;
}

/** Keeps the chosen signals' tracks true to the recorded run. With none chosen, it costs nothing. */
export class Recorder {
  private readonly observed = new Map<SignalSource, Observed>();

  constructor(
    private readonly machine: Machine,
    private readonly timeline: Timeline,
  ) {
    timeline.leaping.on(() => this.extend());
    timeline.leapt.on(() => {
      for (const entry of this.observed.values()) entry.following = this.now <= entry.track.until;
    });
    timeline.branching.on(() => this.dropFuture());
  }

  private get now(): number {
    return this.machine.chip.scheduler.now;
  }

  /** Observes these signals and no others. Unless a search is under way, each track takes in the present. */
  observe(signals: readonly SignalSource[], searching: boolean): Track[] {
    this.extend();
    for (const [signal, { track, following, stop }] of this.observed) {
      if (signals.includes(signal) && (searching || (following && track.from <= this.now))) continue;
      stop();
      this.observed.delete(signal);
    }
    const missing = signals.filter((signal) => !this.observed.has(signal));
    if (missing.length > 0)
      for (const track of recall(this.machine, this.timeline, missing)) this.follow(track);
    return signals.map((signal) => this.observed.get(signal)!.track);
  }

  /** Of the signals that are observed. */
  get tracks(): Track[] {
    this.extend();
    return [...this.observed.values()].map(({ track }) => track);
  }

  private follow(track: Track): void {
    const { machine } = this;
    const entry: Observed = {
      track,
      following: true,
      stop: track.signal.listen(machine, (ticks, value) => {
        if (entry.following) track.add(ticks, value, machine);
      }),
    };
    this.observed.set(track.signal, entry);
  }

  private extend(): void {
    for (const { track, following } of this.observed.values())
      if (following) track.until = Math.max(track.until, this.now);
  }

  private dropFuture(): void {
    const { machine, now } = this;
    for (const entry of this.observed.values()) {
      const { track } = entry;
      if (track.from > now) {
        entry.stop();
        this.observed.delete(track.signal);
      } else if (entry.following) {
        track.dropAfter(now);
        if (track.signal.read) track.add(now, track.signal.read(machine), machine);
      }
    }
  }
}
