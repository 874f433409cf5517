// Reads tracks for a display. Times go in and come out as seconds.
import type { WaveEdge, WaveMeasurement, WaveRow, WaveSpan } from '../../protocol/waveforms';
import { detailOf } from './signals';
import type { Track } from './track';

/** Changes that lie closer than this cannot be told apart. */
const CELL_PIXELS = 2;

export class TrackReader {
  constructor(
    private readonly track: Track,
    private readonly ticksPerSecond: number,
  ) {}

  /** The work and the result grow with the width, not with the number of changes. */
  row(from: number, to: number, width: number): Pick<WaveRow, 'from' | 'until' | 'spans'> {
    const { track, ticksPerSecond } = this;
    const start = Math.max(from * ticksPerSecond, track.from);
    const end = Math.min(to * ticksPerSecond, track.until);
    const cell = ((to - from) * ticksPerSecond * CELL_PIXELS) / width;
    const spans = start > end ? [] : this.spans(start, end, cell);
    return { from: track.from / ticksPerSecond, until: track.until / ticksPerSecond, spans };
  }

  /** The period that begins, or ends, with the last edge up to a time; or else the nearest whole one. */
  measure(seconds: number, side: 'begins' | 'ends'): WaveMeasurement | undefined {
    const { track, ticksPerSecond } = this;
    if (track.signal.kind !== 'level' || track.length < 3) return undefined;
    const wanted = this.countUpTo(seconds) - (side === 'begins' ? 1 : 3);
    const first = Math.max(0, Math.min(wanted, track.length - 3));
    const [start, middle, end] = [0, 1, 2].map((offset) => track.timeAt(first + offset));
    const rises = track.valueAt(first) === 1;
    return {
      period: (end - start) / ticksPerSecond,
      duty: (rises ? middle - start : end - middle) / (end - start),
      between: rises ? 'rises' : 'falls',
    };
  }

  edge(seconds: number, which: 'nearest' | 'next' | 'previous'): WaveEdge | undefined {
    const { track, ticksPerSecond } = this;
    const ticks = Math.round(seconds * ticksPerSecond);
    const after = track.countUpTo(ticks);
    const candidates = {
      nearest: [after - 1, after],
      next: [after],
      previous: [track.countUpTo(ticks - 1) - 1],
    };
    const distance = (index: number): number => Math.abs(track.timeAt(index) - ticks);
    const found = candidates[which]
      .filter((index) => index >= 0 && index < track.length)
      .sort((a, b) => distance(a) - distance(b))
      .at(0);
    if (found === undefined) return undefined;
    return { seconds: track.timeAt(found) / ticksPerSecond, cycles: track.cyclesAt(found) };
  }

  private countUpTo(seconds: number): number {
    return this.track.countUpTo(Math.round(seconds * this.ticksPerSecond));
  }

  private spans(start: number, end: number, cell: number): WaveSpan[] {
    const { track, ticksPerSecond } = this;
    const { signal } = track;
    const spans: WaveSpan[] = [];
    const add = (from: number, to: number, value: number | null): void => {
      const shown = value === null ? null : (signal.label?.(value) ?? value);
      const last = spans.at(-1);
      if (shown === null && last?.[2] === null && from - last[1] * ticksPerSecond <= cell)
        last[1] = to / ticksPerSecond;
      else spans.push([from / ticksPerSecond, to / ticksPerSecond, shown]);
    };
    // A stretch ends at the change with its index. The last one of a level or a state is still open.
    const isBytes = signal.kind === 'bytes';
    const count = isBytes ? track.length : track.length + 1;
    const endOf = (index: number): number => (index < track.length ? track.timeAt(index) : track.until);
    for (let index = track.countUpTo(start); index < count;) {
      const value = track.valueAt(isBytes ? index : index - 1);
      const to = endOf(index);
      const from = isBytes ? to - detailOf(value) : index > 0 ? endOf(index - 1) : track.from;
      if (from > end) break;
      const beyondCell = track.countUpTo(from + cell);
      if (beyondCell > index + 1) {
        add(from, endOf(beyondCell - 1), null);
        index = beyondCell;
      } else {
        const joins = to - from < cell && spans.at(-1)?.[2] === null;
        add(from, to, joins ? null : value);
        index++;
      }
    }
    return spans;
  }
}
