import type { Machine } from '../../../emulator/machine';
import { Replica } from '../history/replica';
import type { Timeline } from '../history/timeline';
import type { SignalSource } from './signals';
import { Track } from './track';

/** How long the adapter may be busy with it. */
const BUDGET_MS = 400;
/** A busy host gets this much longer for the shortest stretch, since without it there is nothing to show. */
const FIRST_REACH_GRACE_MS = 5000;
const FIRST_REACH_CYCLES = 1 << 18;
const GROWTH = 8;

function replayTracks(
  replica: Replica,
  signals: readonly SignalSource[],
  [first, last]: readonly [number, number],
  deadline: number,
): Track[] | undefined {
  const { machine } = replica;
  if (!replica.seek(first, deadline)) return undefined;
  const tracks = signals.map((signal) => new Track(signal, machine));
  const stops = tracks.map((track) =>
    track.signal.listen(machine, (ticks, value) => track.add(ticks, value, machine)),
  );
  const finished = replica.runTo(last, deadline);
  for (const stop of stops) stop();
  for (const track of tracks) track.until = machine.chip.scheduler.now;
  return finished ? tracks : undefined;
}

/** Tracks that reach as far to both sides of the present as a short replay can. What that costs shows only by trying. */
export function recall(machine: Machine, timeline: Timeline, signals: readonly SignalSource[]): Track[] {
  const { cycles } = machine;
  const start = timeline.snapshots.first.cycles;
  let best = signals.map((signal) => new Track(signal, machine));
  if (start === timeline.end) return best;
  const replica = new Replica(machine, timeline);
  const deadline = performance.now() + BUDGET_MS;
  for (let reach = FIRST_REACH_CYCLES; ; reach *= GROWTH) {
    const stretch = [Math.max(start, cycles - reach), Math.min(timeline.end, cycles + reach)] as const;
    const grace = reach === FIRST_REACH_CYCLES ? FIRST_REACH_GRACE_MS : 0;
    const tracks = replayTracks(replica, signals, stretch, deadline + grace);
    if (!tracks) return best;
    best = tracks.map((track, at) => (track.from <= best[at].from ? track : best[at]));
    const whole = stretch[0] === start && stretch[1] === timeline.end;
    if (whole || tracks.every(({ overflowed }) => overflowed)) return best;
  }
}
