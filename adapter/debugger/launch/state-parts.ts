// Device state between a snapshot's form and a state file's, which has to outlast changes to the machine.
import { hex } from '../../../emulator/isa/hex';
import { REGISTERS } from '../../../emulator/registers/table';
import type { Data, SavedState } from '../../../emulator/state-store';

type Fields = Record<string, Data>;

/** These follow the register table's order in a snapshot, and go by address in a file. */
const BY_REGISTER = ['io', 'io writers'];
const REGISTER_KEYS = REGISTERS.map(({ address }) => hex(address));
/** Its fields come and go: one that is missing is an alarm that is not set. */
const ALARMS = 'scheduler.due';
const LONGEST_LIST = 0x10000;

/** A value that the machine cannot take. The message names it. */
export class ShapeError extends Error {}

function isFields(data: Data): data is Fields {
  return typeof data === 'object' && data !== null && !Array.isArray(data);
}

function mapFields(fields: SavedState, map: (value: Data, key: string) => Data): Fields {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, map(value, key)]));
}

/** JSON has no infinities. */
function spellNumbers(data: Data): Data {
  if (typeof data === 'number' && !Number.isFinite(data)) return { $number: String(data) };
  if (Array.isArray(data)) return data.map(spellNumbers);
  return isFields(data) ? mapFields(data, spellNumbers) : data;
}

function readNumbers(data: Data): Data {
  if (Array.isArray(data)) return data.map(readNumbers);
  if (!isFields(data)) return data;
  return typeof data.$number === 'string' ? Number(data.$number) : mapFields(data, readNumbers);
}

function keyRegisters(state: SavedState): Fields {
  return mapFields(state, (part, name) =>
    BY_REGISTER.includes(name)
      ? Object.fromEntries((part as number[]).map((value, at) => [REGISTER_KEYS[at], value]))
      : part,
  );
}

function kindOf(data: Data): string {
  if (Array.isArray(data)) return 'a list';
  if (typeof data === 'boolean') return 'true or false';
  return data === null ? 'null' : isFields(data) ? 'an object' : `a ${typeof data}`;
}

function fitList(saved: Data[], fresh: Data[], place: string, unknown: string[]): Data[] {
  // A list that is empty at power-on grows; any other has a fixed length.
  const limit = fresh.length || LONGEST_LIST;
  if (saved.length > limit) throw new ShapeError(`"${place}" must have at most ${limit} items`);
  const items = saved.map((item, at) =>
    fit(item, fresh.length ? fresh[at] : null, `${place}[${at}]`, unknown),
  );
  return [...items, ...fresh.slice(saved.length)];
}

/** No clock has more than one edge in a tick. */
function checkClock({ ticks, edges, offset, since }: Fields, place: string): void {
  const whole = [ticks, edges, offset, since].every(Number.isInteger);
  if (!whole || Number(ticks) < 1 || Number(edges) < 0 || Number(edges) > Number(ticks))
    throw new ShapeError(`"${place}" is not a clock that can run`);
}

function fit(saved: Data, fresh: Data, place: string, unknown: string[]): Data {
  if (Number.isNaN(saved)) throw new ShapeError(`"${place}" must be a number`);
  if (fresh === null) return saved;
  if (kindOf(saved) !== kindOf(fresh)) throw new ShapeError(`"${place}" must be ${kindOf(fresh)}`);
  if (Array.isArray(fresh)) return fitList(saved as Data[], fresh, place, unknown);
  if (!isFields(fresh)) return saved;
  const fields = saved as Fields;
  if ('ticks' in fresh && 'edges' in fresh) checkClock({ ...fresh, ...fields }, place);
  const inner = (key: string): string => (place ? `${place}.${key}` : key);
  if (place === ALARMS) return mapFields(fields, (due, key) => fit(due, 0, inner(key), unknown));
  for (const key of Object.keys(fields)) if (!Object.hasOwn(fresh, key)) unknown.push(inner(key));
  return mapFields(fresh, (value, key) =>
    Object.hasOwn(fields, key) ? fit(fields[key], value, inner(key), unknown) : value,
  );
}

export function partsForFile(state: SavedState): Data {
  return spellNumbers(keyRegisters(state));
}

/** Takes from `powerOn` what the file lacks, and names what only the file has. Throws a `ShapeError`. */
export function partsFromFile(saved: Data, powerOn: SavedState): { state: SavedState; unknown: string[] } {
  const unknown: string[] = [];
  const parts = fit(readNumbers(saved), keyRegisters(powerOn), '', unknown) as Fields;
  for (const name of BY_REGISTER) parts[name] = REGISTER_KEYS.map((key) => (parts[name] as Fields)[key]);
  return { state: parts, unknown };
}
