import { REGISTER_NAMES } from '../../../emulator/cpu/registers';
import { PSR_FIELDS } from '../../../emulator/isa/psr';
import { fieldNamed, fieldValue, type RegisterInfo, registerNamed } from '../../../emulator/registers/table';
import {
  type CType,
  INT,
  integerType,
  pointerTo,
  typeName,
  UNSIGNED,
} from '../../../toolchain/debug-info/types';
import type { ProgramSymbol } from '../../../toolchain/program';
import {
  declaredType,
  fileVariable,
  foreignValue,
  localValue,
  mayBeLocal,
  typeNamed,
  unitValue,
} from './c-names';
import { counterValue } from './counters';
import { ExpressionError } from './error';
import { namedMembers, recordMember } from './members';
import type { Names } from './parse';
import type { Scope } from './scope';
import { type BitField, computed, type Location, type Value, valueAt } from './value';

const CODE: CType = { kind: 'function' };

/** With no debug information, a variable's size is all that tells its type. */
function dataType({ address, size }: ProgramSymbol): CType {
  if (size === 0) return integerType(address % 4 === 0 ? 4 : address % 2 === 0 ? 2 : 1, false);
  if (size === 1 || size === 2 || size === 4) return integerType(size, false);
  const unit = size % 4 === 0 && address % 4 === 0 ? 4 : 1;
  return { kind: 'array', element: integerType(unit, false), length: size / unit };
}

export function symbolValue(symbol: ProgramSymbol, scope: Scope): Value {
  const { kind, address } = symbol;
  if (kind === 'constant') return computed(address > 0x7fffffff ? UNSIGNED : INT, BigInt(address));
  if (kind === 'data') return valueAt(declaredType(symbol, scope) ?? dataType(symbol), address, scope);
  const described = scope.index.cFunctionAt(address);
  return valueAt(
    described?.entry === address && described.type.kind === 'function' ? described.type : CODE,
    address,
    scope,
  );
}

function cpuRegister(text: string, { machine, frame }: Scope): Value | undefined {
  const name = REGISTER_NAMES.find((candidate) => candidate === text.toLowerCase());
  if (!name) return undefined;
  const number = frame ? frame.registers[name] : machine.cpu.register(name);
  const savedAt = frame?.savedAt[name];
  const heldIn = frame ? frame.heldIn[name] : name;
  const location: Location | undefined =
    savedAt === undefined
      ? heldIn && { kind: 'register', name: heldIn }
      : { kind: 'memory', address: savedAt };
  return {
    type: name === 'pc' ? pointerTo(CODE) : UNSIGNED,
    contents: number === undefined ? { reason: `%${name} is not saved in this frame.` } : BigInt(number),
    location,
    register: { kind: 'cpu', name, fields: name === 'psr' ? PSR_FIELDS : [] },
  };
}

function ioRegister({ name, address, size, fields }: RegisterInfo, scope: Scope): Value {
  const value = valueAt(integerType(size as 1 | 2 | 4, false), address, scope);
  return { ...value, register: { kind: 'io', name, fields } };
}

function fieldOf(of: Value, field: BitField): Value {
  const { contents } = of;
  return {
    type: INT,
    contents: typeof contents === 'bigint' ? BigInt(fieldValue(field, Number(contents))) : contents,
    location: { kind: 'field', field, of },
  };
}

export function ioField(name: string, scope: Scope): Value | undefined {
  const found = fieldNamed(name);
  return found && fieldOf(ioRegister(found.register, scope), found.field);
}

function registerOrFlag(name: string, scope: Scope): Value | undefined {
  const flag = PSR_FIELDS.find((field) => field.name === name);
  return flag ? fieldOf(cpuRegister('psr', scope)!, flag) : cpuRegister(name, scope);
}

function builtIn(name: string, scope: Scope): Value | undefined {
  const register = registerNamed(name);
  if (register) return ioRegister(register, scope);
  const bare = name.replace(/^\$/, '');
  return ioField(name, scope) ?? counterValue(bare, scope) ?? registerOrFlag(bare, scope);
}

/** Passes over locals. A program's own names win over the chip's. */
export function outerValue(name: string, scope: Scope): Value {
  const symbol = scope.index.symbolNamed(name);
  const value =
    unitValue(name, scope) ??
    (symbol ? symbolValue(symbol, scope) : (builtIn(name, scope) ?? foreignValue(name, scope)));
  if (value) return value;
  const what = /^\d/.test(name) ? 'an integer or an I/O field' : 'a symbol, a register or an I/O field';
  throw new ExpressionError(`"${name}" is not ${what}.`);
}

export function namedValue(name: string, scope: Scope): Value {
  return localValue(name, scope) ?? outerValue(name, scope);
}

/** Whether the program itself has a variable or a symbol of that name here. */
export function isProgramName(name: string, scope: Scope): boolean {
  return (
    mayBeLocal(name, scope) || (scope.index.symbolNamed(name) ?? fileVariable(name, scope)) !== undefined
  );
}

export function namesIn(scope: Scope): Names {
  return {
    isValue: (name) => isProgramName(name, scope),
    type: (name) => (builtIn(name, scope) ? undefined : typeNamed(name, scope)),
  };
}

/** What `%name` stands for, whatever the program defines. */
export function registerValue(name: string, scope: Scope): Value {
  const value = registerOrFlag(name, scope);
  if (!value) throw new ExpressionError(`"%${name}" is not a CPU register.`);
  return value;
}

export function memberValue(of: Value, name: string, scope: Scope): Value {
  const member = namedMembers(of.type).find((candidate) => candidate.name === name);
  if (member) return recordMember(of, member, scope);
  const field = of.register?.fields.find((candidate) => candidate.name === name);
  if (field) return fieldOf(of, field);
  throw new ExpressionError(
    `${of.register?.name ?? `A value of type ${typeName(of.type)}`} has no field "${name}".`,
  );
}
