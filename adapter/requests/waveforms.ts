import path from 'node:path';
import { InputError } from '../../toolchain/diagnostics';
import { DebuggerError } from '../debugger/errors';
import { SIGNALS, type SignalSource, signalsNamed } from '../debugger/waveforms/signals';
import { exportVcd } from '../debugger/waveforms/vcd';
import { TrackReader } from '../debugger/waveforms/window';
import type { WaveformRequests } from '../protocol/waveforms';
import { count, optionalChoice, text } from './arguments';
import type { RequestGroup } from './group';
import { announceResumed } from './machine-control';
import type { Session } from './session';

const DEFAULT_SPAN = 0.01;
const DEFAULT_WIDTH = 1000;
const WIDEST = 10_000;
/** Where the present stands in a window that follows it. */
const PRESENT_AT = 0.95;

type Handlers = {
  [Name in keyof WaveformRequests]: (
    args: WaveformRequests[Name]['arguments'],
    session: Session,
  ) => WaveformRequests[Name]['response'];
};

function seconds(value: unknown, name: string): number {
  if (typeof value === 'number' && value >= 0 && value < Number.MAX_SAFE_INTEGER) return value;
  throw new DebuggerError(`"${name}" must be a number of seconds, 0 or more.`);
}

function signalList(value: unknown): SignalSource[] {
  if (!Array.isArray(value)) throw new DebuggerError('"signals" must be a list of names.');
  const names = value.map((name, at) => text(name, `signals[${at}]`));
  return signalsNamed(names, (message) => new DebuggerError(message));
}

const handlers: Handlers = {
  's1c33/signals'(_args, session) {
    const { machine } = session.debugger.target;
    return {
      signals: SIGNALS.map((signal) => ({
        name: signal.name,
        group: signal.group,
        description: signal.describe(machine),
        inUse: signal.inUse(machine),
      })),
    };
  },

  's1c33/waveforms'(args, session) {
    const { target, waveforms, travelling } = session.debugger;
    const { machine } = target;
    const span = seconds(args.span ?? DEFAULT_SPAN, 'span');
    const width = Math.max(1, count(args.width ?? DEFAULT_WIDTH, 'width', WIDEST));
    const from = seconds(args.from ?? Math.max(0, machine.seconds - span * PRESENT_AT), 'from');
    const measureAt = seconds(args.measureAt ?? machine.seconds, 'measureAt');
    const rows = waveforms.observe(signalList(args.signals), travelling).map((track) => {
      const reader = new TrackReader(track, machine.chip.clocks.ticksPerSecond);
      return {
        name: track.signal.name,
        description: track.signal.describe(machine),
        ...reader.row(from, from + span, width),
        measurement: reader.measure(measureAt, args.measureAt === undefined ? 'ends' : 'begins'),
      };
    });
    return { from, to: from + span, present: { seconds: machine.seconds, cycles: machine.cycles }, rows };
  },

  's1c33/edge'(args, session) {
    const { target, waveforms } = session.debugger;
    const [signal] = signalList([text(args.signal, 'signal')]);
    const track = waveforms.tracks.find((candidate) => candidate.signal === signal);
    if (!track) throw new DebuggerError(`${signal.name} is not being observed.`);
    const which = optionalChoice(args.which, 'which', ['nearest', 'next', 'previous']) ?? 'nearest';
    const reader = new TrackReader(track, target.machine.chip.clocks.ticksPerSecond);
    return { edge: reader.edge(seconds(args.seconds, 'seconds'), which) };
  },

  's1c33/seek'(args, session) {
    const cycles = count(args.cycles, 'cycles');
    session.debugger.pause();
    session.debugger.seekTo(cycles);
    announceResumed(session);
  },

  's1c33/exportVcd'(args, session) {
    const { target, waveforms } = session.debugger;
    const file = path.resolve(session.launched!.paths.directory, text(args.path, 'path'));
    const { tracks } = waveforms;
    if (tracks.length === 0) throw new DebuggerError('No signal is being observed.');
    try {
      exportVcd(file, tracks, target.machine.chip.clocks.ticksPerSecond);
    } catch (error) {
      throw error instanceof InputError ? new DebuggerError(error.message) : error;
    }
    return { path: file };
  },
};

export const waveformRequests: RequestGroup = { handlers };
