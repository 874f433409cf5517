import type { RegisterName } from '../../../emulator/cpu/registers';
import { hex } from '../../../emulator/isa/hex';
import {
  type ArrayType,
  type CType,
  type IntegerType,
  pointerTo,
  sizeOf,
} from '../../../toolchain/debug-info/types';
import { ExpressionError } from './error';
import type { Scope } from './scope';

const SHOWN_ELEMENTS = 16;
const SHOWN_CHARACTERS = 64;

export type Radix = 2 | 10 | 16;

export interface BitField {
  readonly name: string;
  readonly lsb: number;
  readonly width: number;
  readonly access?: 'rw' | 'r' | 'w';
  /** Meanings by decimal value. */
  readonly values?: Readonly<Record<string, string>>;
  readonly note?: string;
}

export type Location =
  | { readonly kind: 'memory'; readonly address: number }
  | { readonly kind: 'register'; readonly name: RegisterName }
  | { readonly kind: 'field'; readonly field: BitField; readonly of: Value };

/**
 * Why a value has no contents. It passes through operators and is an error only in a result, so that
 * `&*p`, `sizeof *p` and `p && *p` work with any pointer.
 */
export interface Unavailable {
  readonly reason: string;
}

export interface Value {
  readonly type: CType;
  /** Within the type's range. For an array or a function, its address. */
  readonly contents: bigint | Unavailable;
  /** Absent for a computed value. */
  readonly location?: Location;
  /** Set for the contents of a CPU or I/O register, which read best in hexadecimal. */
  readonly register?: {
    readonly kind: 'cpu' | 'io';
    readonly name: string;
    readonly fields: readonly BitField[];
  };
}

/** Converts to the type as C does, by dropping high bits. */
export function computed(type: CType, contents: Value['contents']): Value {
  if (typeof contents !== 'bigint') return { type, contents };
  const signed = type.kind === 'integer' && type.signed;
  const bits = type.kind === 'integer' ? 8 * type.size : 32;
  return { type, contents: signed ? BigInt.asIntN(bits, contents) : BigInt.asUintN(bits, contents) };
}

export function valueAt(type: CType, address: number, { machine }: Scope): Value {
  const location = { kind: 'memory', address } as const;
  if (type.kind === 'array' || type.kind === 'function') return { type, contents: BigInt(address), location };
  const bytes = machine.peekBytes(address, sizeOf(type));
  const contents =
    bytes.length < sizeOf(type)
      ? { reason: `There is no memory at ${hex(address + bytes.length)}.` }
      : bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  return { ...computed(type, contents), location };
}

/** An array or a function as the pointer that stands for it in an operation. */
export function decayed(value: Value): Value {
  const { type, contents } = value;
  if (type.kind === 'array') return { type: pointerTo(type.element), contents };
  return type.kind === 'function' ? { type: pointerTo(type), contents } : value;
}

export function contentsOf({ contents }: Value): bigint {
  if (typeof contents !== 'bigint') throw new ExpressionError(contents.reason);
  return contents;
}

/** Rounded beyond 53 bits. */
export function numberOf(value: Value): number {
  return Number(contentsOf(value));
}

/** The memory to show for a value: what a pointer or a CPU register points at, or where a variable is. */
export function addressOf(value: Value): number | undefined {
  const { type, contents, location, register } = value;
  if (location?.kind === 'field')
    return location.of.register?.kind === 'cpu' ? undefined : addressOf(location.of);
  if (location?.kind === 'memory' && type.kind !== 'pointer' && register?.kind !== 'cpu')
    return location.address;
  return typeof contents === 'bigint' && contents >= 0 && contents <= 0xffffffff
    ? Number(contents)
    : undefined;
}

function escaped(byte: number, quote: string): string {
  const character = String.fromCharCode(byte);
  if (character === quote || character === '\\') return `\\${character}`;
  if (byte >= 0x20 && byte < 0x7f) return character;
  return { 9: '\\t', 10: '\\n', 13: '\\r' }[byte] ?? `\\${byte.toString(8).padStart(3, '0')}`;
}

function stringAt(address: number, { machine }: Scope): string | undefined {
  const bytes = machine.peekBytes(address, SHOWN_CHARACTERS + 1);
  if (bytes.length === 0) return undefined;
  const end = bytes.indexOf(0);
  const text = Array.from(bytes.subarray(0, end < 0 ? SHOWN_CHARACTERS : end), (byte) => escaped(byte, '"'));
  return `"${text.join('')}"${end < 0 ? '…' : ''}`;
}

/** Negative numbers show their two's complement. */
function digitsOf(contents: bigint, width: number, radix: Radix): string {
  if (radix === 10) return String(contents);
  const digits = BigInt.asUintN(width, contents).toString(radix);
  return radix === 2 ? `0b${digits.padStart(width, '0')}` : `0x${digits.padStart(Math.ceil(width / 4), '0')}`;
}

function formatAddress({ type }: Value, address: number, scope: Scope, radix: Radix = 16): string {
  const place = address === 0 ? undefined : scope.index.nameOf(address);
  const target = type.kind === 'pointer' ? type.target : undefined;
  const isString = address !== 0 && target?.kind === 'integer' && target.name === 'char';
  return [digitsOf(BigInt(address), 32, radix), place && `<${place}>`, isString && stringAt(address, scope)]
    .filter(Boolean)
    .join(' ');
}

function formatInteger(value: Value, type: IntegerType, contents: bigint, radix?: Radix): string {
  const field = value.location?.kind === 'field' ? value.location.field : undefined;
  const digits = digitsOf(contents, field?.width ?? 8 * type.size, radix ?? (value.register ? 16 : 10));
  const meaning = field?.values?.[String(contents)];
  if (meaning) return `${digits} (${meaning})`;
  const printable = type.name === 'char' && contents >= 0x20 && contents < 0x7f;
  return printable ? `${digits} '${escaped(Number(contents), "'")}'` : digits;
}

function formatArray({ element, length }: ArrayType, address: number, scope: Scope, radix?: Radix): string {
  const shown = Array.from({ length: Math.min(length, SHOWN_ELEMENTS) }, (_, index) =>
    formatValue(valueAt(element, address + index * sizeOf(element), scope), scope, radix),
  );
  return `{${shown.join(', ')}${length > SHOWN_ELEMENTS ? ', …' : ''}}`;
}

/** The value, then what it means. With no radix, only registers and addresses are in hex. */
export function formatValue(value: Value, scope: Scope, radix?: Radix): string {
  const { type, contents } = value;
  if (typeof contents !== 'bigint') return '<unavailable>';
  if (type.kind === 'integer') return formatInteger(value, type, contents, radix);
  if (type.kind === 'array') return formatArray(type, Number(contents), scope, radix);
  return formatAddress(value, Number(contents), scope, radix);
}
