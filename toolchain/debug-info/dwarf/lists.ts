// Range lists and location lists, as versions 2 to 4 and as version 5 store them.
import { ADDRESS_LIMIT } from '../../program';
import type { AddressRange } from '../model';
import { AT, FORM } from './constants';
import type { Cursor } from './cursor';
import type { Die } from './die';
import { type Attribute, blockOf, numberOf } from './forms';
import type { Unit } from './unit';

const SELECTS_BASE = 0xffffffff;
const COMMON_KINDS = ['end', 'baseIndex', 'indexes', 'indexLength', 'offsets'] as const;
const LAST_KINDS = ['base', 'addresses', 'addressLength'] as const;

const RANGES = {
  older: 'ranges',
  newer: 'rnglists',
  base: AT.rangeListsBase,
  kinds: [...COMMON_KINDS, ...LAST_KINDS],
} as const;
const LOCATIONS = {
  older: 'loc',
  newer: 'loclists',
  base: AT.locationListsBase,
  kinds: [...COMMON_KINDS, 'default', ...LAST_KINDS],
} as const;
type List = typeof RANGES | typeof LOCATIONS;

/** Each leaves the cursor at what follows the range that it yields. An undefined range is the default. */
type Entries = Generator<AddressRange | undefined>;

function* olderEntries(cursor: Cursor, unitBase: number): Entries {
  for (let base = unitBase; ;) {
    const [start, end] = [cursor.unsigned(4), cursor.unsigned(4)];
    if (start === 0 && end === 0) return;
    if (start === SELECTS_BASE) base = end;
    else yield { address: base + start, end: base + end };
  }
}

function* newerEntries(cursor: Cursor, unitBase: number, unit: Unit, { kinds }: List): Entries {
  const indexed = (): number => unit.indexedAddress(cursor.uleb());
  const withLength = (address: number): AddressRange => ({ address, end: address + cursor.uleb() });
  for (let base = unitBase; ;) {
    const kind = kinds.at(cursor.byte());
    if (kind === 'end') return;
    if (kind === 'baseIndex') base = indexed();
    else if (kind === 'base') base = cursor.unsigned(4);
    else if (kind === 'offsets') yield { address: base + cursor.uleb(), end: base + cursor.uleb() };
    else if (kind === 'indexes') yield { address: indexed(), end: indexed() };
    else if (kind === 'indexLength') yield withLength(indexed());
    else if (kind === 'addresses') yield { address: cursor.unsigned(4), end: cursor.unsigned(4) };
    else if (kind === 'addressLength') yield withLength(cursor.unsigned(4));
    else if (kind === 'default') yield undefined;
    else throw cursor.damage('a list entry is of an unknown kind');
  }
}

function open(unit: Unit, attribute: Attribute, list: List): { cursor: Cursor; entries: Entries } {
  const { sections } = unit.info;
  const unitBase = unit.root.address(AT.lowPc) ?? 0;
  let offset = numberOf(attribute) ?? -1;
  if (unit.version < 5) {
    const cursor = sections.cursor(list.older, offset);
    return { cursor, entries: olderEntries(cursor, unitBase) };
  }
  if (attribute.form === FORM.rnglistx || attribute.form === FORM.loclistx) {
    const table = unit.root.number(list.base) ?? 0;
    offset = table + sections.cursor(list.newer, table + offset * unit.offsetSize).unsigned(unit.offsetSize);
  }
  const cursor = sections.cursor(list.newer, offset);
  return { cursor, entries: newerEntries(cursor, unitBase, unit, list) };
}

/** The code that an entry covers, without empty ranges and tombstones. */
export function rangesOf(die: Die): AddressRange[] {
  const list = die.attribute(AT.ranges);
  const address = die.address(AT.lowPc);
  const single =
    address === undefined
      ? undefined
      : { address, end: die.address(AT.highPc) ?? address + (die.number(AT.highPc) ?? 0) };
  return (list ? [...open(die.unit, list, RANGES).entries] : [single]).flatMap((range) =>
    range && range.address < range.end && range.end <= ADDRESS_LIMIT ? [range] : [],
  );
}

/** The expression that a location attribute gives for an address. */
export function expressionAt(unit: Unit, attribute: Attribute, pc: number): Cursor | undefined {
  const single = blockOf(attribute);
  if (single) return single;
  const { cursor, entries } = open(unit, attribute, LOCATIONS);
  let fallback: Cursor | undefined;
  for (const range of entries) {
    const expression = cursor.part(unit.version < 5 ? cursor.unsigned(2) : cursor.uleb());
    if (!range) fallback = expression;
    else if (pc >= range.address && pc < range.end) return expression;
  }
  return fallback;
}
