import type { Input } from '../../../emulator/inputs';
import { fieldMask } from '../../../emulator/registers/table';
import { INT, sizeOf } from '../../../toolchain/debug-info/types';
import { ExpressionError } from './error';
import { ioField } from './names';
import type { Scope } from './scope';
import { type BitField, computed, contentsOf, numberOf, type Value } from './value';

/** Flags that a 1 clears or sets, unless the mode field that their note names is 0. */
const WRITE_ONE = /^write 1 to (clear|set)(?:[^;]* while (\w+) = 1)?/;

function fieldAssignment(register: Value, field: BitField, contents: bigint, scope: Scope): Input[] {
  if (field.access === 'r') throw new ExpressionError(`${field.name} is read-only.`);
  const limit = 2 ** field.width - 1;
  if (contents < 0 || contents > limit) throw new ExpressionError(`${field.name} holds 0 to ${limit}.`);
  const store = (target: Value, bits: number): Input[] =>
    assignment(target, computed(INT, BigInt(bits)), scope);
  const withField = (others: number, bits: number): number =>
    (others & ~fieldMask(field)) | (bits << field.lsb);

  const [, action, modeName] = WRITE_ONE.exec(field.note ?? '') ?? [];
  if (modeName) {
    const mode = ioField(modeName, scope)!;
    const plainWrite = store(register, withField(numberOf(register), Number(contents)));
    return [...store(mode, 0), ...plainWrite, ...store(mode, numberOf(mode))];
  }
  if (action && contents === 1n) throw new ExpressionError(`Only the hardware can set ${field.name}.`);
  // Writing a pending flag back would clear it.
  const others = register
    .register!.fields.filter(({ note = '' }) => WRITE_ONE.test(note))
    .reduce((bits, flag) => bits & ~fieldMask(flag), numberOf(register));
  return store(register, withField(others, action ? 1 : Number(contents)));
}

/** The inputs that store `source` in `target`, converted as C would. The caller applies them. */
export function assignment(target: Value, source: Value, scope: Scope): Input[] {
  const { type, location } = target;
  if (type.kind === 'array') throw new ExpressionError('An array is changed one element at a time.');
  if (!location || type.kind === 'function') {
    throw new ExpressionError('Only a variable, a register, a field or memory can be changed.');
  }
  const contents = contentsOf(source);
  switch (location.kind) {
    case 'field':
      return fieldAssignment(location.of, location.field, contents, scope);
    case 'register':
      return [{ kind: 'register', name: location.name, value: Number(BigInt.asUintN(32, contents)) }];
    case 'memory': {
      const bytes = Array.from({ length: sizeOf(type) }, (_, at) =>
        Number((contents >> BigInt(8 * at)) & 0xffn),
      );
      return [{ kind: 'memory', address: location.address, bytes }];
    }
  }
}
