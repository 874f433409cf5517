import { fieldMask, REGISTERS } from '../../emulator/registers/table';
import { FACTORS, Vector, VECTOR_COUNT, vectorName } from '../../emulator/registers/vectors';

export const BUILTIN_NAME = 's1c33.h';
/** Stands for its path in spans; there is no such file. */
export const BUILTIN_FILE = `<${BUILTIN_NAME}>`;

const hex = (value: number): string => `0x${value.toString(16)}`;
/** A name from the manual may begin with a digit, which a symbol cannot. */
const define = (name: string, value: string | number, title: string): string =>
  `#define ${name.replace(/^\d/, '_$&')} ${value} // ${title}`;

function generate(): string {
  const vectors: (readonly [string, number])[] = [
    ['RESET', Vector.reset],
    ['ZERO_DIVISION', Vector.zeroDivision],
    ['ADDRESS_ERROR', Vector.addressError],
    ['NMI', Vector.nmi],
    ...[0, 1, 2, 3].map((n) => [`SOFTWARE${n}`, Vector.software + n] as const),
    ...FACTORS.map(({ id, vector }) => [id, vector] as const),
  ];
  return [
    ...REGISTERS.flatMap(({ name, address, title, fields }) => [
      define(name, hex(address), title),
      ...fields.flatMap((field) => [
        define(`${field.name}_MASK`, hex(fieldMask(field)), `${field.title}, in ${name}`),
        define(`${field.name}_SHIFT`, field.lsb, `${field.title}, in ${name}`),
      ]),
    ]),
    ...vectors.map(([name, vector]) => define(`VECTOR_${name}`, vector, vectorName(vector))),
    define('VECTOR_COUNT', VECTOR_COUNT, 'entries in the trap table'),
  ].join('\n');
}

let text: string | undefined;

/** The include that names every I/O register, field and vector. It reads the same in every dialect. */
export function builtinText(): string {
  return (text ??= generate());
}
