import type { Input } from '../../../emulator/inputs';
import { fieldMask } from '../../../emulator/registers/table';
import { sizeOf } from '../../../toolchain/debug-info/types';
import { ExpressionError } from './error';
import type { Scope } from './scope';
import { type BitField, computed, contentsOf, numberOf, type Value } from './value';

function withField(register: Value, field: BitField, contents: bigint): Value {
  if (field.access === 'r') throw new ExpressionError(`${field.name} is read-only.`);
  const limit = 2 ** field.width - 1;
  if (contents < 0 || contents > limit) throw new ExpressionError(`${field.name} holds 0 to ${limit}.`);
  const others = numberOf(register) & ~fieldMask(field);
  return computed(register.type, BigInt(others) | (contents << BigInt(field.lsb)));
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
      return assignment(location.of, withField(location.of, location.field, contents), scope);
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
