import { type CType, integerType, type Member, pointerTo, type RecordType, sizeOf } from '../types';
import { AT, ENCODING, OP, TAG } from './constants';
import { unlessDamaged } from './cursor';
import type { Die } from './die';
import { blockOf } from './forms';

const VOID: CType = { kind: 'void' };
const DEEPEST_TYPE = 100;
const KEYWORDS = new Map<number, string>([
  [TAG.structure, 'struct'],
  [TAG.union, 'union'],
  [TAG.enumeration, 'enum'],
]);

/** The name by which a cast refers to the type that an entry defines. */
export function castName(die: Die): string | undefined {
  const keyword = KEYWORDS.get(die.tag);
  if (!keyword) return die.tag === TAG.typedef ? die.name : undefined;
  const { name } = die;
  return name ? `${keyword} ${name}` : undefined;
}

function isIntegerSize(size: number): size is 1 | 2 | 4 | 8 {
  return size === 1 || size === 2 || size === 4 || size === 8;
}

function baseType(die: Die): CType {
  const size = die.number(AT.byteSize) ?? 0;
  const encoding = die.number(AT.encoding);
  const name = die.name ?? '';
  if (encoding === ENCODING.float && (size === 4 || size === 8)) return { kind: 'float', name, size };
  if (encoding === ENCODING.complex && (size === 8 || size === 16)) {
    const element: CType =
      size === 8 ? { kind: 'float', name: 'float', size: 4 } : { kind: 'float', name: 'double', size: 8 };
    return { kind: 'array', element, length: 2, alias: name };
  }
  if (size <= 0) return VOID;
  if (encoding === ENCODING.float || !isIntegerSize(size))
    return { kind: 'array', element: integerType(1, false), length: size, alias: name };
  const plain = integerType(size, encoding === ENCODING.signed || encoding === ENCODING.signedChar);
  return name ? { ...plain, name } : plain;
}

/** 0 for a flexible or variable length. */
function lengthOf(subrange: Die): number {
  const length = subrange.signed(AT.count) ?? (subrange.signed(AT.upperBound) ?? -1) + 1;
  return length > 0 && length < 2 ** 32 - 1 ? length : 0;
}

function byteOffsetOf(member: Die): number {
  const expression = blockOf(member.attribute(AT.memberLocation));
  if (!expression) return member.number(AT.memberLocation) ?? 0;
  const op = expression.byte();
  if (op !== OP.plusUconst && op !== OP.constu) throw expression.damage('a member has no fixed offset');
  return expression.uleb();
}

/** The first bit of a bit field in its record. Before version 4 it is counted down from a storage unit's top. */
function firstBitOf(member: Die, type: CType, width: number): number {
  const fromTop = member.signed(AT.bitOffset);
  if (fromTop === undefined) return member.number(AT.dataBitOffset) ?? 8 * byteOffsetOf(member);
  return 8 * (byteOffsetOf(member) + (member.number(AT.byteSize) ?? sizeOf(type))) - fromTop - width;
}

export class TypeReader {
  private readonly known = new Map<Die, CType>();
  /** Members are read after their record, so that records may refer to each other to any depth. */
  private readonly unfilled: { die: Die; members: Member[] }[] = [];

  typeOf(die: Die | undefined): CType {
    const type = this.read(die, 0);
    for (let record; (record = this.unfilled.pop());) {
      for (const child of record.die.childrenTagged(TAG.member)) {
        const member = unlessDamaged(() => this.member(child));
        if (member) record.members.push(member);
      }
    }
    return type;
  }

  private read(die: Die | undefined, depth: number): CType {
    if (!die || depth > DEEPEST_TYPE) return VOID;
    let type = this.known.get(die);
    if (!type) {
      // A type that is damaged into containing itself finds this.
      this.known.set(die, VOID);
      this.known.set(die, (type = this.build(die, depth + 1)));
    }
    return type;
  }

  private build(die: Die, depth: number): CType {
    if (die.tag === TAG.baseType) return baseType(die);
    if (die.tag === TAG.structure) return this.record(die, 'struct');
    if (die.tag === TAG.union) return this.record(die, 'union');
    const inner = this.read(die.type, depth);
    switch (die.tag) {
      case TAG.pointer:
        return pointerTo(inner);
      case TAG.typedef:
        return { ...inner, alias: die.name };
      case TAG.enumeration:
        return enumeration(die, inner);
      case TAG.array: {
        const lengths = die.childrenTagged(TAG.subrange).slice(0, DEEPEST_TYPE).map(lengthOf);
        return (lengths.length > 0 ? lengths : [0]).reduceRight<CType>(
          (element, length) => ({ kind: 'array', element, length }),
          inner,
        );
      }
      case TAG.subprogram:
      case TAG.subroutineType: {
        // An instance may lack the parameters that were optimized away.
        const declared = die.reference(AT.abstractOrigin) ?? die;
        const parameters = declared.childrenTagged(TAG.parameter).map(({ type }) => this.read(type, depth));
        return { kind: 'function', returns: inner.kind === 'void' ? undefined : inner, parameters };
      }
      default:
        return inner;
    }
  }

  private record(die: Die, kind: RecordType['kind']): CType {
    const members: Member[] = [];
    this.unfilled.push({ die, members });
    return { kind, name: castName(die) ?? `${kind} {…}`, size: die.number(AT.byteSize) ?? 0, members };
  }

  private member(die: Die): Member | undefined {
    const name = die.name ?? '';
    const type = this.read(die.type, 0);
    const width = die.number(AT.bitSize);
    if (width === undefined) return { name, type, offset: byteOffsetOf(die) };
    const first = firstBitOf(die, type, width);
    if (name === '' || first < 0 || width < 1 || width > 64) return undefined;
    return { name, type, offset: Math.floor(first / 8), bits: { lsb: first % 8, width } };
  }
}

function enumeration(die: Die, underlying: CType): CType {
  const stated = die.number(AT.byteSize) ?? sizeOf(underlying);
  const size = isIntegerSize(stated) ? stated : 4;
  const written = die.childrenTagged(TAG.enumerator).flatMap((child) => {
    const value = child.attribute(AT.constValue)?.value;
    return value === undefined || typeof value === 'object' ? [] : [{ name: child.name ?? '', value }];
  });
  const signed = underlying.kind === 'integer' ? underlying.signed : written.some(({ value }) => value < 0);
  const enumerators = written.map(({ name, value }) => ({
    name,
    value: signed ? BigInt.asIntN(8 * size, BigInt(value)) : BigInt.asUintN(8 * size, BigInt(value)),
  }));
  return { kind: 'integer', name: castName(die) ?? 'enum {…}', size, signed, enumerators };
}
