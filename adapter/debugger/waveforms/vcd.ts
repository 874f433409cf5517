// Value change dumps, as in IEEE 1364.
import type { Machine } from '../../../emulator/machine';
import { WholeFile } from '../../../toolchain/files';
import { lowByte, type SignalSource } from './signals';
import type { Track } from './track';

const TIMESCALES = [
  ['1 ns', 10n ** 9n],
  ['100 ps', 10n ** 10n],
  ['10 ps', 10n ** 11n],
  ['1 ps', 10n ** 12n],
] as const;
const BUFFERED_CHARACTERS = 1 << 16;
const BUFFERED_CHANGES = 4096;

/** Takes changes in order of time. A signal is unknown until its first, and whenever its value is undefined. */
class VcdFile {
  private readonly file: WholeFile;
  private readonly unitsPerSecond: bigint;
  private readonly ticksPerSecond: bigint;
  private readonly values: (number | undefined)[] = [];
  private text: string;
  private ticks = -1;

  constructor(
    path: string,
    private readonly signals: readonly SignalSource[],
    ticksPerSecond: number,
  ) {
    this.ticksPerSecond = BigInt(Math.round(ticksPerSecond));
    const [timescale, units] =
      TIMESCALES.find(([, per]) => per % this.ticksPerSecond === 0n) ?? TIMESCALES[3];
    this.unitsPerSecond = units;
    this.text = [
      '$version s1c33-debug $end',
      `$timescale ${timescale} $end`,
      '$scope module s1c33 $end',
      ...signals.map(({ name, bits }, index) => `$var wire ${bits} ${codeOf(index)} ${name} $end`),
      '$upscope $end',
      '$enddefinitions $end\n',
    ].join('\n');
    this.file = new WholeFile(path);
  }

  begin(ticks: number, values: readonly (number | undefined)[]): void {
    this.advance(ticks);
    this.text += '$dumpvars\n';
    values.forEach((value, index) => this.put(index, value));
    this.text += '$end\n';
  }

  change(ticks: number, index: number, value: number | undefined): void {
    if (value === this.values[index] && this.signals[index].kind !== 'bytes') return;
    this.advance(ticks);
    this.put(index, value);
    if (this.text.length < BUFFERED_CHARACTERS) return;
    this.file.write(this.text);
    this.text = '';
  }

  finish(ticks: number): void {
    this.advance(ticks);
    this.file.write(this.text);
    this.file.commit();
  }

  discard(): void {
    this.file.discard();
  }

  private put(index: number, value: number | undefined): void {
    this.values[index] = value;
    const digits = value === undefined ? 'x' : lowByte(value).toString(2);
    this.text += `${this.signals[index].bits === 1 ? digits : `b${digits} `}${codeOf(index)}\n`;
  }

  private advance(ticks: number): void {
    if (ticks <= this.ticks) return;
    this.ticks = ticks;
    this.text += `#${(BigInt(ticks) * this.unitsPerSecond) / this.ticksPerSecond}\n`;
  }
}

/** One printable character, from past `#` and `$`, which begin times and keywords. */
function codeOf(index: number): string {
  return String.fromCharCode('%'.charCodeAt(0) + index);
}

/** Writes all that the tracks hold. Throws an `InputError`. */
export function exportVcd(path: string, tracks: readonly Track[], ticksPerSecond: number): void {
  const start = Math.min(...tracks.map(({ from }) => from));
  const end = Math.max(...tracks.map(({ until }) => until));
  const signals = tracks.map(({ signal }) => signal);
  // A track's steps are its initial value at -1, its changes, and its end.
  const steps = tracks.map(() => -1);
  const timeOf = (track: Track, step: number): number => {
    if (step < track.length) return step < 0 ? track.from : track.timeAt(step);
    return step === track.length && track.until < end ? track.until : Infinity;
  };
  const valueOf = (track: Track, step: number): number | undefined =>
    step === track.length || (step < 0 && track.signal.kind === 'bytes') ? undefined : track.valueAt(step);
  const times = tracks.map(({ from }) => from);
  const file = new VcdFile(path, signals, ticksPerSecond);
  file.begin(
    start,
    tracks.map((track) => (track.from === start ? valueOf(track, -1) : undefined)),
  );
  for (let ticks; (ticks = Math.min(...times)) !== Infinity;) {
    const index = times.indexOf(ticks);
    file.change(ticks, index, valueOf(tracks[index], steps[index]));
    times[index] = timeOf(tracks[index], ++steps[index]);
  }
  file.finish(end);
}

/** Writes a machine's signals while it runs. The file appears with `finish`. Throws an `InputError`. */
export class VcdStream {
  private readonly file: VcdFile;
  /** The CPU runs ahead of the devices, so changes arrive slightly out of order. */
  private pending: { ticks: number; index: number; value: number }[] = [];

  constructor(
    path: string,
    private readonly machine: Machine,
    signals: readonly SignalSource[],
  ) {
    const { scheduler, clocks } = machine.chip;
    this.file = new VcdFile(path, signals, clocks.ticksPerSecond);
    this.file.begin(
      scheduler.now,
      signals.map((signal) => signal.read?.(machine)),
    );
    signals.forEach((signal, index) =>
      signal.listen(machine, (ticks, value) => {
        if (this.pending.push({ ticks, index, value }) % BUFFERED_CHANGES === 0) this.flush(scheduler.now);
      }),
    );
  }

  finish(): void {
    this.flush(Infinity);
    this.file.finish(this.machine.chip.scheduler.now);
  }

  discard(): void {
    this.file.discard();
  }

  private flush(until: number): void {
    const sorted = this.pending.sort((a, b) => a.ticks - b.ticks);
    this.pending = sorted.filter(({ ticks }) => ticks > until);
    for (const { ticks, index, value } of sorted) if (ticks <= until) this.file.change(ticks, index, value);
  }
}
