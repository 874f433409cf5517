import type { Input } from '../../../emulator/inputs';
import { fieldMask } from '../../../emulator/registers/table';
import { type ArrayType, INT, isRecord, sizeOf, typeName } from '../../../toolchain/debug-info/types';
import { ExpressionError } from './error';
import { elementOf } from './members';
import { ioField } from './names';
import type { Scope } from './scope';
import { inMemory, readBits, writeBits } from './storage';
import { type BitField, computed, contentsOf, converted, type Location, numberOf, type Value } from './value';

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

function bitsAssignment(
  target: Value,
  { parts, lsb, width }: Location & { kind: 'bits' },
  contents: bigint,
  { machine }: Scope,
): Input[] {
  const least = target.type.kind === 'integer' && target.type.signed ? -(1n << BigInt(width - 1)) : 0n;
  const mask = (1n << BigInt(width)) - 1n;
  if (contents < least || contents > least + mask)
    throw new ExpressionError(`The bit field holds ${least} to ${least + mask}.`);
  const others = contentsOf({ ...target, contents: readBits(parts, machine) }) & ~(mask << BigInt(lsb));
  return writeBits(parts, others | ((contents & mask) << BigInt(lsb)), machine);
}

/** As in an initializer, the final zero may be left out. */
function stringAssignment(target: Value, type: ArrayType, source: Value, scope: Scope): Input[] {
  const part = source.location?.kind === 'parts' ? source.location.parts[0] : undefined;
  if (part?.kind !== 'constant' || source.type.kind !== 'array' || sizeOf(type.element) !== 1)
    throw new ExpressionError('An array is changed one element at a time.');
  if (part.size - 1 > type.length)
    throw new ExpressionError(`The text has ${part.size - 1} bytes, and the array holds ${type.length}.`);
  return [...part.bytes.subarray(0, type.length)].flatMap((byte, at) =>
    assignment(elementOf(target, type, at, scope), computed(INT, BigInt(byte)), scope),
  );
}

function recordAssignment({ type, location }: Value, source: Value, { machine }: Scope): Input[] {
  const [size, from] = [sizeOf(type), source.location];
  const alike =
    isRecord(type) && isRecord(source.type) && source.type.name === type.name && source.type.size === size;
  if (!alike || location?.kind !== 'memory' || from?.kind !== 'memory')
    throw new ExpressionError(`Change one member at a time, or copy another ${typeName(type)} in memory.`);
  const bytes = [...machine.peekBytes(from.address, size)];
  if (bytes.length < size) throw new ExpressionError('The value to copy is not all in memory.');
  return [{ kind: 'memory', address: location.address, bytes }];
}

/** The inputs that store `source` in `target`, converted as C would. The caller applies them. */
export function assignment(target: Value, source: Value, scope: Scope): Input[] {
  const { type, location } = target;
  if (type.kind === 'array') return stringAssignment(target, type, source, scope);
  if (isRecord(type)) return recordAssignment(target, source, scope);
  if (!location || type.kind === 'function') {
    throw new ExpressionError('Only a variable, a register, a field or memory can be changed.');
  }
  // A field checks its range, so it gets the value before any bits are dropped.
  const exact = source.type.kind === 'integer' && (location.kind === 'field' || location.kind === 'bits');
  const contents = contentsOf(exact ? source : converted(type, source));
  switch (location.kind) {
    case 'field':
      return fieldAssignment(location.of, location.field, contents, scope);
    case 'bits':
      return bitsAssignment(target, location, contents, scope);
    case 'register':
      return [{ kind: 'register', name: location.name, value: Number(BigInt.asUintN(32, contents)) }];
    case 'parts':
      return writeBits(location.parts, contents, scope.machine);
    case 'memory':
      return writeBits(inMemory(location.address, sizeOf(type)), contents, scope.machine);
  }
}
