// Writes to I/O registers by name, and why the chip does not take some.
import type { Chip } from '../../../emulator/chip';
import type { Input } from '../../../emulator/inputs';
import { hex } from '../../../emulator/isa/hex';
import {
  type FieldInfo,
  fieldMask,
  fieldNamed,
  fieldValue,
  type RegisterInfo,
  registerNamed,
} from '../../../emulator/registers/table';
import { INT } from '../../../toolchain/debug-info/types';
import { DebuggerError } from '../errors';
import { assignment } from '../expressions/assign';
import { ioField } from '../expressions/names';
import type { Scope } from '../expressions/scope';
import { computed } from '../expressions/value';

export interface IoPlace {
  readonly register: RegisterInfo;
  readonly field?: FieldInfo;
}

interface Refusal {
  readonly reason: string;
  /** What writing again with `unlock` would do, if that helps. */
  readonly remedy?: string;
}

interface Key {
  readonly name: string;
  readonly value: number;
  readonly isIn: boolean;
}

const UNLOCK = 'Unlock and Write';

export function ioPlace(name: string): IoPlace {
  const register = registerNamed(name);
  const place = register ? { register } : fieldNamed(name);
  if (!place) throw new DebuggerError(`There is no I/O register or field "${name}".`);
  return place;
}

function keyOf({ name }: RegisterInfo, { clocks, io, itc }: Chip): Key | undefined {
  if (name === 'CLG_PWR' || name === 'CLG_OPT') return { name: 'CLGP', value: 0x96, isIn: clocks.unlocked };
  if (name === 'WDT_CTL') return { name: 'WRWD', value: 1, isIn: io.field('WRWD').isSet };
  if (/^ITC_TTBR_(LO|HI)$/.test(name)) return { name: 'TBRP', value: 0x59, isIn: itc.trapTableUnlocked };
  return undefined;
}

/** The field that, while 1, makes the register's bits set-only or reset-only. */
function modeOf({ fields }: RegisterInfo): string | undefined {
  return /^write 1 to [^;]* while (\w+) = 1/.exec(fields[0].note ?? '')?.[1];
}

/** The enable bit that freezes a DMA setting. */
function dmaEnableOf({ name }: RegisterInfo): string | undefined {
  const channel = /^HSDMA(\d)_(CNT|CTL|SRC|DST)/.exec(name)?.[1];
  if (channel) return `HS${channel}_EN`;
  return name.startsWith('IDMA_BASE') ? 'IDMAEN' : undefined;
}

function obstacle({ register, field }: IoPlace, chip: Chip, unlock: boolean): Refusal | undefined {
  const { name } = field ?? register;
  if ((field ? [field] : register.fields).every(({ access }) => access === 'r'))
    return { reason: `${name} is read-only.` };
  const enable = dmaEnableOf(register);
  if (enable && chip.io.field(enable).isSet)
    return { reason: `${name} ignores writes while its DMA channel is enabled. Set ${enable} to 0 first.` };
  const key = keyOf(register, chip);
  if (!key || key.isIn || unlock) return undefined;
  const value = key.value === 1 ? 1 : hex(key.value, 2);
  return { reason: `${name} is write-protected until ${value} is written to ${key.name}.`, remedy: UNLOCK };
}

function store({ register, field }: IoPlace, value: number, scope: Scope): Input[] {
  if (field) return assignment(ioField(field.name, scope)!, computed(INT, BigInt(value)), scope);
  const bytes = [value & 0xff, value >> 8].slice(0, register.size);
  return [{ kind: 'memory', address: register.address, bytes }];
}

/** Leaves keys and modes as they were, so that firmware stopped between its key and its write goes on unharmed. */
function inputsFor(place: IoPlace, value: number, unlock: boolean, scope: Scope): Input[] {
  const { chip } = scope.machine;
  const set = (name: string, to: number): Input[] => store(ioPlace(name), to, scope);
  const write = store(place, value, scope);
  const key = keyOf(place.register, chip);
  if (key?.isIn) return [...write, ...set(key.name, key.value)];
  if (key) {
    // Only a write to its upper half locks the trap table's base again.
    const staysOpen = place.register.name === 'ITC_TTBR_LO';
    const lock = staysOpen ? set('ITC_TTBR_HI', chip.io.register('ITC_TTBR_HI').value) : [];
    return [...set(key.name, key.value), ...write, ...lock];
  }
  const mode = unlock && modeOf(place.register);
  return mode ? [...set(mode, 0), ...write, ...set(mode, chip.io.field(mode).value)] : write;
}

function causeOf({ name, access, note }: FieldInfo): string {
  if (access === 'r') return `${name} is read-only`;
  return `${name}: ${note?.replace(/^write-protected[^;]*; /, '') ?? 'the hardware keeps its own value'}`;
}

/** Why the register does not read as it was written. */
function shortfall(
  { register, field }: IoPlace,
  value: number,
  before: number,
  chip: Chip,
): Refusal | undefined {
  const after = chip.io.register(register.name).peek();
  const wanted = field ? value << field.lsb : value;
  const missed = (field ? [field] : register.fields).filter((one) => {
    const kept = one.access === 'r' && fieldValue(one, wanted) === fieldValue(one, before);
    return one.access !== 'w' && !kept && fieldValue(one, wanted) !== fieldValue(one, after);
  });
  const reserved = register.fields.reduce((bits, one) => bits & ~fieldMask(one), wanted);
  const digits = 2 * register.size;
  const causes = reserved ? [`Bits ${hex(reserved, digits)} are reserved`] : [];
  const mode = missed.length > 0 && modeOf(register);
  if (mode) {
    const method = chip.io.field(mode).info.values![1];
    causes.push(`It is ${method} while ${mode} = 1: a 1 acts, and a 0 changes nothing`);
  } else causes.push(...missed.map(causeOf));
  if (causes.length === 0) return undefined;
  const result = field ? fieldValue(field, after) : hex(after, digits);
  return {
    reason: `${(field ?? register).name} reads ${result}. ${causes.join('. ')}.`,
    remedy: mode ? `Write with ${mode} = 0` : undefined,
  };
}

/** A write that is sure to be ignored is not made, since in the past it would discard the future. */
export function writeIo(
  place: IoPlace,
  value: number,
  unlock: boolean,
  scope: Scope,
  apply: (inputs: readonly Input[]) => void,
): Refusal | undefined {
  const { register, field } = place;
  const { chip } = scope.machine;
  const limit = 2 ** (field?.width ?? 8 * register.size) - 1;
  if (!Number.isInteger(value) || value < 0 || value > limit)
    throw new DebuggerError(`${(field ?? register).name} holds 0 to ${limit}.`);
  const refusal = obstacle(place, chip, unlock);
  if (refusal) return refusal;
  const before = chip.io.register(register.name).peek();
  apply(inputsFor(place, value, unlock, scope));
  return shortfall(place, value, before, chip);
}
