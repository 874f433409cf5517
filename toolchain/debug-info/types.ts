// C's types as all S1C33 compilers lay them out: little-endian, with 32-bit `int`, `long` and pointers.

interface Named {
  /** The typedef's name, if the type was written through one. */
  readonly alias?: string;
}

export interface IntegerType extends Named {
  readonly kind: 'integer';
  readonly name: string;
  readonly size: 1 | 2 | 4 | 8;
  readonly signed: boolean;
  /** Present for an enum, whose `name` is then such as `enum color`. */
  readonly enumerators?: readonly { readonly name: string; readonly value: bigint }[];
}

export interface FloatType extends Named {
  readonly kind: 'float';
  readonly name: string;
  readonly size: 4 | 8;
}

export interface PointerType extends Named {
  readonly kind: 'pointer';
  readonly target: CType;
}

export interface ArrayType extends Named {
  readonly kind: 'array';
  readonly element: CType;
  /** 0 if it is not stated. */
  readonly length: number;
}

export interface Member {
  /** Empty for an anonymous struct or union. */
  readonly name: string;
  readonly type: CType;
  /** In bytes. */
  readonly offset: number;
  /** For a bit field: counted from bit 0 of the byte at `offset`. */
  readonly bits?: { readonly lsb: number; readonly width: number };
}

/** Records may refer to themselves, so a reader fills `members` in afterwards, or makes it a getter. */
export interface RecordType extends Named {
  readonly kind: 'struct' | 'union';
  /** Such as `struct point`, or `struct {…}`. */
  readonly name: string;
  readonly size: number;
  readonly members: readonly Member[];
}

interface FunctionType extends Named {
  readonly kind: 'function';
  readonly returns?: CType;
  readonly parameters?: readonly CType[];
}

/** Qualifiers are dropped. */
export type CType =
  | IntegerType
  | FloatType
  | PointerType
  | ArrayType
  | RecordType
  | FunctionType
  | (Named & { readonly kind: 'void' });

/** Types share their parts, so damaged debug data can describe one whose name has no practical end. */
const MOST_NAMED_PARTS = 200;

const INTEGER_NAMES = { 1: 'char', 2: 'short', 4: 'int', 8: 'long long' } as const;

export function integerType(size: IntegerType['size'], signed: boolean): IntegerType {
  return { kind: 'integer', name: `${signed ? '' : 'unsigned '}${INTEGER_NAMES[size]}`, size, signed };
}

export const INT = integerType(4, true);
export const UNSIGNED = integerType(4, false);

export function pointerTo(target: CType): PointerType {
  return { kind: 'pointer', target };
}

export function isRecord(type: CType): type is RecordType {
  return type.kind === 'struct' || type.kind === 'union';
}

/** Damaged debug data can nest arrays to any depth, and multiply them to infinity. */
function arraySize(array: ArrayType): number {
  let count = 1;
  let type: CType = array;
  for (; type.kind === 'array'; type = type.element) count = Math.min(count * type.length, 2 ** 32);
  return count * sizeOf(type);
}

/** In bytes. As in GNU C, `void` and functions count as 1, so that pointers to them step by bytes. */
export function sizeOf(type: CType): number {
  switch (type.kind) {
    case 'integer':
    case 'float':
    case 'struct':
    case 'union':
      return type.size;
    case 'pointer':
      return 4;
    case 'array':
      return arraySize(type);
    default:
      return 1;
  }
}

/** As written in a cast, such as `unsigned char (*)[4]`. */
export function typeName(type: CType, declarator = '', budget = { parts: MOST_NAMED_PARTS }): string {
  if (budget.parts-- <= 0) return `… ${declarator}`.trimEnd();
  const grouped = declarator.startsWith('*') ? `(${declarator})` : declarator;
  if (type.alias) return `${type.alias} ${declarator}`.trimEnd();
  switch (type.kind) {
    case 'pointer':
      return typeName(type.target, `*${declarator}`, budget);
    case 'array':
      return typeName(type.element, `${grouped}[${type.length}]`, budget);
    case 'function':
      return typeName(
        type.returns ?? { kind: 'void' },
        `${grouped}(${type.parameters?.map((each) => typeName(each, '', budget)).join(', ') ?? ''})`,
        budget,
      );
    default:
      return `${type.kind === 'void' ? 'void' : type.name} ${declarator}`.trimEnd();
  }
}
