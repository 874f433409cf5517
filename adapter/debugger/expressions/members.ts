// The parts of arrays, structs and unions.
import {
  type ArrayType,
  type CType,
  isRecord,
  type Member,
  sizeOf,
} from '../../../toolchain/debug-info/types';
import type { Scope } from './scope';
import { inMemory, isBigEndian, type Part, readBits, slice } from './storage';
import { computed, type Value, valueAt, valueIn } from './value';

/** Bounds the descent through anonymous members, which damaged data could make endless. */
const MAX_ANONYMOUS_DEPTH = 4;

function partsAt({ location }: Value, offset: number, size: number): Part[] {
  if (location?.kind === 'memory') return inMemory(location.address + offset, size);
  return slice(location?.kind === 'parts' ? location.parts : [], offset, size);
}

function valueWithin(whole: Value, type: CType, offset: number, scope: Scope): Value {
  const { location, contents, automatic } = whole;
  if (location?.kind === 'memory')
    return { ...valueAt(type, (location.address + offset) >>> 0, scope), automatic };
  if (typeof contents !== 'bigint') return { type, contents };
  return { ...valueIn(type, partsAt(whole, offset, sizeOf(type)), scope), automatic };
}

export function elementOf(array: Value, { element }: ArrayType, at: number, scope: Scope): Value {
  return valueWithin(array, element, at * sizeOf(element), scope);
}

export function recordMember(record: Value, { type, offset, bits }: Member, scope: Scope): Value {
  const { location, contents, automatic } = record;
  if (!bits) return valueWithin(record, type, offset, scope);
  if (typeof contents !== 'bigint') return { type, contents };
  // Where the bus swaps bytes, only the whole unit that the compiler loads has the bits in order.
  const unit = location?.kind === 'memory' && isBigEndian(location.address, scope.machine) ? sizeOf(type) : 1;
  const first = 8 * offset + bits.lsb;
  const [lsb, { width }] = [first % (8 * unit), bits];
  const parts = partsAt(record, (first - lsb) / 8, unit * Math.ceil((lsb + width) / (8 * unit)));
  const all = readBits(parts, scope.machine);
  const extend = type.kind === 'integer' && type.signed ? 'asIntN' : 'asUintN';
  return {
    ...computed(type, typeof all === 'bigint' ? BigInt[extend](width, all >> BigInt(lsb)) : all),
    location: { kind: 'bits', parts, lsb, width },
    automatic,
  };
}

/** Those that can be named: the members of an anonymous struct or union count as its owner's. */
export function namedMembers(type: CType, depth = 0): Member[] {
  if (!isRecord(type) || depth > MAX_ANONYMOUS_DEPTH) return [];
  return type.members.flatMap((member) =>
    member.name
      ? member
      : namedMembers(member.type, depth + 1).map((inner) => ({
          ...inner,
          offset: member.offset + inner.offset,
        })),
  );
}
