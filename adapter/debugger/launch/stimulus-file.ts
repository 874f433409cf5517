// Import this only when there is a file to read: it brings the JSON parser and the validator with it.
import type { TimedInput } from '../../../emulator/inputs';
import type { Level } from '../../../emulator/pins/pin';
import schema from '../../../schemas/stimulus.schema.json';
import { readJsonFile } from '../../../toolchain/json/json-file';
import { nanosecondsPer } from '../../../toolchain/units';

type Action =
  | { pin: string; level: Level | null }
  | { analog: number; volts: number }
  | { serial: number; text?: string; bytes?: number[]; overrun?: boolean }
  | { nmi: true }
  | { reset: 'cold' | 'hot' };

/** Whole numbers, so that a sum of steps equals the same time written out. */
function nanoseconds(time: string): number {
  const scale = nanosecondsPer(time.replace(/^[+\d. ]+/, ''));
  return scale ? Math.round(parseFloat(time) * scale) : 0;
}

function inputFor(action: Action): TimedInput['input'] {
  if ('pin' in action) return { kind: 'pin', pin: action.pin, level: action.level };
  if ('analog' in action) return { kind: 'voltage', channel: action.analog, volts: action.volts };
  if ('nmi' in action) return { kind: 'nmi' };
  if ('reset' in action) return { kind: 'reset', hot: action.reset === 'hot' };
  const bytes = action.bytes ?? [...new TextEncoder().encode(action.text)];
  return { kind: 'serial', channel: action.serial, bytes, overrun: action.overrun };
}

/** Throws an `InputError`. */
export function readStimulus(file: string): TimedInput[] {
  const { events } = readJsonFile<{ events: ({ at: string } & Action)[] }>(file, schema);
  let time = 0;
  return events.map((event) => {
    time = (event.at.startsWith('+') ? time : 0) + nanoseconds(event.at);
    return { seconds: time / 1e9, input: inputFor(event) };
  });
}
