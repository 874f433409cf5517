// C's types as all S1C33 compilers lay them out: little-endian, with 32-bit `int`, `long` and pointers.

export interface IntegerType {
  readonly kind: 'integer';
  readonly name: string;
  readonly size: 1 | 2 | 4 | 8;
  readonly signed: boolean;
}

export interface PointerType {
  readonly kind: 'pointer';
  readonly target: CType;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: CType;
  readonly length: number;
}

export type CType = IntegerType | PointerType | ArrayType | { readonly kind: 'void' | 'function' };

const INTEGER_NAMES = { 1: 'char', 2: 'short', 4: 'int', 8: 'long long' } as const;

export function integerType(size: IntegerType['size'], signed: boolean): IntegerType {
  return { kind: 'integer', name: `${signed ? '' : 'unsigned '}${INTEGER_NAMES[size]}`, size, signed };
}

export const INT = integerType(4, true);
export const UNSIGNED = integerType(4, false);

export function pointerTo(target: CType): PointerType {
  return { kind: 'pointer', target };
}

/** In bytes. As in GNU C, `void` and functions count as 1, so that pointers to them step by bytes. */
export function sizeOf(type: CType): number {
  switch (type.kind) {
    case 'integer':
      return type.size;
    case 'pointer':
      return 4;
    case 'array':
      return type.length * sizeOf(type.element);
    default:
      return 1;
  }
}

/** As written in a cast, such as `unsigned char (*)[4]`. */
export function typeName(type: CType, declarator = ''): string {
  const grouped = declarator.startsWith('*') ? `(${declarator})` : declarator;
  switch (type.kind) {
    case 'pointer':
      return typeName(type.target, `*${declarator}`);
    case 'array':
      return typeName(type.element, `${grouped}[${type.length}]`);
    case 'function':
      return `void ${grouped}()`;
    default:
      return `${type.kind === 'integer' ? type.name : 'void'} ${declarator}`.trimEnd();
  }
}
