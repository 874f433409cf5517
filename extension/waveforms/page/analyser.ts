import type { WaveEdge, WaveWindow } from '../../../adapter/protocol';
import { act, request } from '../../webview/page/host';
import { type Range, rangeOf, zoomed } from './scale';

export type CursorName = 'A' | 'B';

/** How near to an edge a click must be. */
const SNAP_PIXELS = 6;

/** The page's state, and all that the user can do to it. */
export class Analyser {
  signals: readonly string[] = [];
  selected?: string;
  shown?: WaveWindow;
  range: Range = { from: 0, span: 0.01 };
  following = true;
  cursors: Partial<Record<CursorName, number>> = {};
  activeCursor: CursorName = 'A';
  width = 1;
  problem?: string;
  /** Until the user chooses, signals appear as the firmware starts to use them. */
  private automatic = true;
  private loading?: Promise<void>;
  private stale = false;

  constructor(private readonly render: () => void) {}

  async refresh(): Promise<void> {
    const found = this.automatic ? (await request('s1c33/signals', {})).signals : [];
    const inUse = found.filter((signal) => signal.inUse).map(({ name }) => name);
    if (this.automatic) this.signals = [...new Set([...this.signals, ...inUse])];
    const before = this.shown?.present.seconds;
    await this.load();
    const now = this.shown?.present.seconds ?? 0;
    // A step that takes the present out of sight takes the view along.
    if (before !== undefined && now !== before && this.inView(before)) this.reveal(now, { backOnly: true });
  }

  timeAt(x: number): number {
    return Math.max(0, this.range.from + (x / this.width) * this.range.span);
  }

  resize(width: number): void {
    this.width = Math.max(1, Math.round(width));
    this.update();
  }

  choose(): void {
    this.attempt(async () => {
      const signals = await act<string[] | undefined>('chooseSignals', this.signals);
      if (signals) this.show(signals);
    });
  }

  show(signals: readonly string[]): void {
    this.automatic = false;
    this.signals = signals;
    this.update();
  }

  select(name: string): void {
    this.selected = name;
    this.render();
  }

  selectNext(step: 1 | -1): void {
    this.select(this.signals[this.signals.indexOf(this.selected ?? '') + step] ?? this.selected);
  }

  /** Without an anchor, it keeps following the present, or holds the cursor or the middle. */
  zoom(factor: number, anchor?: number): void {
    const { from, span } = this.range;
    const cursor = this.cursors[this.activeCursor];
    const held = anchor ?? (cursor !== undefined && this.inView(cursor) ? cursor : undefined);
    this.move(zoomed(this.range, factor, held ?? from + span / 2), this.following && held === undefined);
  }

  pan(pixels: number): void {
    this.move(rangeOf(this.timeAt(pixels), this.range.span));
  }

  fit(): void {
    const rows = this.shown?.rows ?? [];
    if (rows.length === 0) return;
    const from = Math.min(...rows.map((row) => row.from));
    this.move(rangeOf(from, (Math.max(...rows.map(({ until }) => until)) - from) * 1.02));
  }

  follow(following: boolean): void {
    this.move(this.range, following);
  }

  place(name: CursorName, seconds: number): void {
    this.cursors[name] = seconds;
    this.activeCursor = name;
    this.follow(false);
  }

  /** Puts a cursor that is out of sight in the middle. */
  takeCursor(name: CursorName): void {
    const seconds = this.cursors[name];
    this.place(name, seconds !== undefined && this.inView(seconds) ? seconds : this.timeAt(this.width / 2));
  }

  clearCursors(): void {
    this.cursors = {};
    this.activeCursor = 'A';
    this.update();
  }

  /** Places a cursor, or with none rewinds, if there is an edge at `x`. A cursor can also stand between edges. */
  click(signal: string, x: number, cursor?: CursorName): void {
    const seconds = this.timeAt(x);
    const reach = (SNAP_PIXELS / this.width) * this.range.span;
    this.select(signal);
    this.attempt(async () => {
      const { edge } = await request('s1c33/edge', { signal, seconds });
      const hit = edge && Math.abs(edge.seconds - seconds) <= reach ? edge : undefined;
      if (cursor) this.place(cursor, hit?.seconds ?? seconds);
      else if (hit) await this.rewind(hit);
    });
  }

  moveCursor(which: 'next' | 'previous'): void {
    this.withEdge(which, ({ seconds }) => {
      this.place(this.activeCursor, seconds);
      this.reveal(seconds);
    });
  }

  rewindToCursor(): void {
    this.withEdge('nearest', (edge) => this.rewind(edge));
  }

  exportVcd(): void {
    this.attempt(() => act('exportVcd', {}));
  }

  private withEdge(which: 'nearest' | 'next' | 'previous', use: (edge: WaveEdge) => unknown): void {
    const { selected: signal, shown } = this;
    if (!signal || !shown) return;
    const seconds = this.cursors[this.activeCursor] ?? shown.present.seconds;
    this.attempt(async () => {
      const { edge } = await request('s1c33/edge', { signal, seconds, which });
      if (edge) await use(edge);
    });
  }

  private async rewind({ cycles }: WaveEdge): Promise<void> {
    this.following = false;
    await request('s1c33/seek', { cycles });
  }

  private inView(seconds: number): boolean {
    return seconds >= this.range.from && seconds <= this.range.from + this.range.span;
  }

  private reveal(seconds: number, { backOnly = false } = {}): void {
    const { from, span } = this.range;
    if (this.inView(seconds) || (backOnly && seconds > from)) return;
    this.move(rangeOf(seconds - span / 2, span));
  }

  private move(range: Range, following = false): void {
    this.range = range;
    this.following = following;
    this.update();
  }

  private update(): void {
    this.render();
    // Before the first answer, there may be no machine to ask.
    if (this.shown) this.attempt(() => this.load());
  }

  private attempt(action: () => Promise<void>): void {
    this.problem = undefined;
    action().catch((error: Error) => {
      this.problem = error.message;
      this.render();
    });
  }

  /** One request at a time, however fast the mouse moves. */
  private load(): Promise<void> {
    this.stale = true;
    return (this.loading ??= this.fetchWindows().finally(() => (this.loading = undefined)));
  }

  private async fetchWindows(): Promise<void> {
    while (this.stale) {
      this.stale = false;
      const { signals, range, width, following } = this;
      const from = following ? undefined : range.from;
      const measureAt = this.cursors.A;
      this.shown = await request('s1c33/waveforms', { signals, from, span: range.span, width, measureAt });
      if (this.following) this.range = { ...this.range, from: this.shown.from };
      if (!this.signals.includes(this.selected ?? '')) this.selected = this.signals.at(0);
      this.render();
    }
  }
}
