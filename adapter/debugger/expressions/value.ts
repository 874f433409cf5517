import { REGISTER_NAMES, type RegisterName } from '../../../emulator/cpu/registers';
import { type CType, isRecord, pointerTo, sizeOf, typeName } from '../../../toolchain/debug-info/types';
import { ExpressionError } from './error';
import { floatBits, floatFrom } from './floats';
import type { Scope } from './scope';
import { inMemory, OPTIMIZED_OUT, type Part, readBits, slice, type Unavailable } from './storage';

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
  | { readonly kind: 'parts'; readonly parts: readonly Part[] }
  /** A bit field of a struct. */
  | { readonly kind: 'bits'; readonly parts: readonly Part[]; readonly lsb: number; readonly width: number }
  /** A field of a CPU or I/O register. */
  | { readonly kind: 'field'; readonly field: BitField; readonly of: Value };

export interface Value {
  readonly type: CType;
  /** Within the type's range. For a float, its bits; for an array, a record or a function, its address. */
  readonly contents: bigint | Unavailable;
  /** Absent for a computed value. */
  readonly location?: Location;
  /** Set for a local or a parameter, or part of one: its place ends with its frame. */
  readonly automatic?: boolean;
  /** Set for the contents of a CPU or I/O register, which read best in hexadecimal. */
  readonly register?: {
    readonly kind: 'cpu' | 'io';
    readonly name: string;
    readonly fields: readonly BitField[];
  };
}

/** Drops the bits that the type has no room for. */
export function computed(type: CType, contents: Value['contents']): Value {
  if (typeof contents !== 'bigint') return { type, contents };
  const signed = type.kind === 'integer' && type.signed;
  const bits = type.kind === 'integer' || type.kind === 'float' ? 8 * type.size : 32;
  return { type, contents: signed ? BigInt.asIntN(bits, contents) : BigInt.asUintN(bits, contents) };
}

function isScalar(type: CType): boolean {
  return type.kind !== 'array' && type.kind !== 'function' && !isRecord(type);
}

export function valueAt(type: CType, address: number, { machine }: Scope): Value {
  const contents = isScalar(type) ? readBits(inMemory(address, sizeOf(type)), machine) : BigInt(address);
  return { ...computed(type, contents), location: { kind: 'memory', address } };
}

export function valueIn(type: CType, given: readonly Part[], scope: Scope): Value {
  const [first] = given;
  if (given.length === 1 && first.kind === 'memory' && first.size >= sizeOf(type))
    return valueAt(type, first.address, scope);
  const parts = slice(given, 0, sizeOf(type));
  const location = { kind: 'parts', parts } as const;
  if (parts.every(({ kind }) => kind === 'gone')) return { type, contents: OPTIMIZED_OUT, location };
  if (!isScalar(type)) return { type, contents: 0n, location };
  const value = computed(type, readBits(parts, scope.machine));
  // Code expects a narrow variable that has a register to itself to be extended to 32 bits.
  const alone = parts.length === 1 && first.kind === 'register' && first.skip === undefined;
  return { ...value, location: alone ? { kind: 'register', name: REGISTER_NAMES[first.number] } : location };
}

/** A value as an operand: an array or a function becomes the pointer that stands for it. */
export function decayed(value: Value): Value {
  const { type, contents, location } = value;
  if (isRecord(type))
    throw new ExpressionError(`A value of type ${typeName(type)} is not a number; name a member.`);
  if (type.kind === 'function') return { type: pointerTo(type), contents };
  if (type.kind !== 'array') return value;
  const scattered = location?.kind === 'parts' && typeof contents === 'bigint';
  return {
    type: pointerTo(type.element),
    contents: scattered ? { reason: 'The array is not in memory.' } : contents,
  };
}

/** As by a cast. */
export function converted(type: CType, operand: Value): Value {
  if (!isScalar(type))
    throw new ExpressionError(`Nothing can be cast to ${typeName(type)}; cast a pointer instead.`);
  const value = decayed(operand);
  if (typeof value.contents !== 'bigint') return { type, contents: value.contents };
  if (type.kind === 'float') return computed(type, floatBits(numberOf(value), type));
  if (value.type.kind !== 'float') return computed(type, value.contents);
  const whole = Math.trunc(numberOf(value));
  return computed(type, Number.isFinite(whole) ? BigInt(whole) : { reason: `${whole} is not an integer.` });
}

export function contentsOf({ contents }: Value): bigint {
  if (typeof contents !== 'bigint') throw new ExpressionError(contents.reason);
  return contents;
}

/** Rounded beyond 53 bits. */
export function numberOf(value: Value): number {
  const contents = contentsOf(value);
  return value.type.kind === 'float' ? floatFrom(contents, value.type) : Number(contents);
}

export function isTrue(value: Value): boolean {
  return numberOf(decayed(value)) !== 0;
}

/** The memory to show for a value: what a pointer or a CPU register points at, or where a variable is. */
export function addressOf(value: Value): number | undefined {
  const { type, contents, location, register } = value;
  if (location?.kind === 'field')
    return location.of.register?.kind === 'cpu' ? undefined : addressOf(location.of);
  if (location?.kind === 'memory' && type.kind !== 'pointer' && register?.kind !== 'cpu')
    return location.address;
  if (type.kind === 'float' || (location && type.kind !== 'pointer' && !register)) return undefined;
  return typeof contents === 'bigint' && contents >= 0 && contents <= 0xffffffff
    ? Number(contents)
    : undefined;
}
