import {
  type ArrayType,
  type CType,
  type IntegerType,
  type RecordType,
  sizeOf,
} from '../../../toolchain/debug-info/types';
import { formatFloat } from './floats';
import { elementOf, recordMember } from './members';
import type { Scope } from './scope';
import { OPTIMIZED_OUT } from './storage';
import { escaped, quoted } from './strings';
import type { Radix, Value } from './value';

const SHOWN_ELEMENTS = 16;
const SHOWN_CHARACTERS = 200;
/** A preview takes no further item once it is this long. */
const PREVIEW_WIDTH = 200;
const PREVIEW_DEPTH = 3;

/** Plain `char` is always text. Other bytes are if they look like it: old programs keep Shift_JIS in them. */
function stringAt(address: number, element: CType, length: number, scope: Scope): string | undefined {
  if (element.kind !== 'integer' || element.size !== 1 || element.enumerators) return undefined;
  const bytes = scope.machine.peekBytes(address, Math.min(length, SHOWN_CHARACTERS));
  if (bytes.length === 0) return undefined;
  const end = bytes.indexOf(0);
  const text = quoted(end < 0 ? bytes : bytes.subarray(0, end), end < 0 && bytes.length < length, scope);
  return element.name === 'char' || (end >= 4 && !/\\\d/.test(text)) ? text : undefined;
}

/** Negative numbers show their two's complement. */
function digitsOf(contents: bigint, width: number, radix: Radix): string {
  if (radix === 10) return String(contents);
  const digits = BigInt.asUintN(width, contents).toString(radix);
  return radix === 2 ? `0b${digits.padStart(width, '0')}` : `0x${digits.padStart(Math.ceil(width / 4), '0')}`;
}

function formatAddress(type: CType, address: number, scope: Scope, radix: Radix = 16): string {
  const digits = digitsOf(BigInt(address), 32, radix);
  if (address === 0) return digits;
  const place = scope.index.nameOf(address);
  const text = type.kind === 'pointer' && stringAt(address, type.target, Infinity, scope);
  return [digits, place && !place.startsWith('.L') && `<${place}>`, text].filter(Boolean).join(' ');
}

function formatInteger(
  { location, register }: Value,
  type: IntegerType,
  contents: bigint,
  radix?: Radix,
): string {
  const field = location?.kind === 'field' ? location.field : undefined;
  const width = location?.kind === 'bits' ? location.width : (field?.width ?? 8 * type.size);
  const digits = digitsOf(contents, width, radix ?? (register ? 16 : 10));
  const meaning =
    field?.values?.[String(contents)] ??
    type.enumerators?.find(({ value }) => BigInt.asUintN(8 * type.size, value - contents) === 0n)?.name;
  if (meaning) return `${digits} (${meaning})`;
  const printable = type.name === 'char' && contents >= 0x20 && contents < 0x7f;
  return printable ? `${digits} '${escaped(String.fromCharCode(Number(contents)), "'")}'` : digits;
}

function preview(count: number, depth: number, item: (at: number) => string): string {
  const limit = depth < PREVIEW_DEPTH ? Math.min(count, SHOWN_ELEMENTS) : 0;
  const items: string[] = [];
  while (items.length < limit && items.join(', ').length < PREVIEW_WIDTH) items.push(item(items.length));
  return `{${[...items, ...(items.length < count ? ['…'] : [])].join(', ')}}`;
}

function formatArray(
  value: Value,
  type: ArrayType,
  scope: Scope,
  radix: Radix | undefined,
  depth: number,
): string {
  const address = value.location?.kind === 'memory' ? value.location.address : undefined;
  const text =
    address === undefined || radix
      ? undefined
      : stringAt(address, type.element, sizeOf(type) || Infinity, scope);
  if (text) return text;
  if (type.length === 0 && address !== undefined) return formatAddress(type, address, scope, radix);
  return preview(type.length, depth, (at) =>
    formatValue(elementOf(value, type, at, scope), scope, radix, depth + 1),
  );
}

function formatRecord(
  value: Value,
  { members }: RecordType,
  scope: Scope,
  radix: Radix | undefined,
  depth: number,
): string {
  return preview(members.length, depth, (at) => {
    const text = formatValue(recordMember(value, members[at], scope), scope, radix, depth + 1);
    return members[at].name ? `${members[at].name} = ${text}` : text;
  });
}

/** One line: the value, then what it means. With no radix, only registers and addresses are in hex. */
export function formatValue(value: Value, scope: Scope, radix?: Radix, depth = 0): string {
  const { type, contents } = value;
  if (typeof contents !== 'bigint') return contents === OPTIMIZED_OUT ? '<optimized out>' : '<unavailable>';
  switch (type.kind) {
    case 'integer':
      return formatInteger(value, type, contents, radix);
    case 'float':
      return formatFloat(contents, type);
    case 'array':
      return formatArray(value, type, scope, radix, depth);
    case 'struct':
    case 'union':
      return formatRecord(value, type, scope, radix, depth);
    default:
      return formatAddress(type, Number(contents), scope, radix);
  }
}
