import type { Machine } from '../../../emulator/machine';
import type { SearchProgress } from '../../protocol';
import { DebuggerError } from '../errors';
import type { Encoding } from '../output/output-decoder';
import { regionsOf } from './regions';

/** About a millisecond's work. */
const SLICE_BYTES = 0x40000;

let shiftJisCodes: Map<string, number[]> | undefined;

/** Node only decodes Shift_JIS, so this turns its decoder round. */
function shiftJisTable(): Map<string, number[]> {
  const decoder = new TextDecoder('shift_jis');
  const table = new Map<string, number[]>();
  for (let code = 0; code < 0xfd00; code = code === 0xff ? 0x8140 : code + 1) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    const character = decoder.decode(Uint8Array.from(bytes));
    if (character !== '\ufffd' && !table.has(character)) table.set(character, bytes);
  }
  return table;
}

/** The ways in which firmware of that encoding may hold the text. */
export function textPatterns(text: string, encoding: Encoding = 'auto'): Buffer[] {
  const utf8 = Buffer.from(text);
  if (encoding === 'utf-8' || utf8.length === text.length) return [utf8];
  const table = (shiftJisCodes ??= shiftJisTable());
  const codes = [...text].map((character) => table.get(character));
  const shiftJis = codes.every((code) => code !== undefined) ? [Buffer.from(codes.flat())] : [];
  if (encoding === 'auto') return [utf8, ...shiftJis];
  if (shiftJis.length === 0) throw new DebuggerError(`"${text}" cannot be written in Shift_JIS.`);
  return shiftJis;
}

/** Bytes in address order: `de ad`, `DEAD` or `0xde, 0xad`. */
export function hexPattern(text: string): Buffer {
  const words = text.match(/[^\s,]+/g) ?? [text];
  const bad = words.find((word) => !/^(0x)?([\da-f]{2})+$/i.test(word));
  if (bad !== undefined)
    throw new DebuggerError(`"${bad}" is not hex bytes. Type two digits for each, such as "de ad 0f".`);
  return Buffer.from(words.map((word) => word.replace(/^0x/i, '')).join(''), 'hex');
}

/** Looks through one slice for the nearest match that starts at `from` or beyond. Mirrors are left out. */
export function searchSlice(
  machine: Machine,
  patterns: readonly Buffer[],
  from: number,
  backwards: boolean,
): SearchProgress {
  const regions = regionsOf(machine.chip.bus.map).filter(({ kind, mirror }) => kind !== 'hole' && !mirror);
  const region = backwards
    ? regions.findLast(({ start }) => start <= from)
    : regions.find(({ end }) => end > from);
  if (!region) return {};
  const edge = backwards ? Math.min(from + 1, region.end) : Math.max(from, region.start);
  const start = backwards ? Math.max(edge - SLICE_BYTES, region.start) : edge;
  const end = backwards ? edge : Math.min(edge + SLICE_BYTES, region.end);
  const matches = patterns
    .map((pattern) => {
      const bytes = Buffer.from(machine.peekBytes(start, end - start + pattern.length - 1));
      const offset = backwards ? bytes.lastIndexOf(pattern) : bytes.indexOf(pattern);
      return { address: start + offset, length: pattern.length };
    })
    .filter(({ address }) => address >= start)
    .sort((a, b) => a.address - b.address);
  const found = matches.at(backwards ? -1 : 0);
  return found ? { found } : { next: backwards ? start - 1 : end };
}
