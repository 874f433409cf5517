// Turns parsed stabs types into C types, as one unit sees them.
import { type CType, INT, integerType, type IntegerType, type Member, pointerTo, sizeOf } from '../types';
import type { UnitSymbols } from './symbols';
import {
  MAX_TYPE_DEPTH,
  type StabMember,
  type StabType,
  type TypeFile,
  type TypeNumber,
} from './type-parser';

const VOID: CType = { kind: 'void' };
const SIZES = [1, 2, 4, 8] as const;
const UNNAMED = '{…}';

function integerSize(size: number | undefined): IntegerType['size'] | undefined {
  return SIZES.find((each) => each === size);
}

function realType(size: number, name?: string): CType {
  return size === 4 || size === 8
    ? { kind: 'float', name: name ?? (size === 4 ? 'float' : 'double'), size }
    : VOID;
}

function rangeType({ low, high, size }: StabType & { form: 'range' }, name?: string): CType {
  if (high === 0n && low > 0n) return realType(Number(low), name);
  let type: IntegerType;
  if (low === 0n && high === -1n) {
    // gcc writes these bounds for all that its host's int cannot hold, so only the name tells.
    const long = name?.includes('long long') ?? false;
    type = integerType(integerSize(size) ?? (long ? 8 : 4), long && !name?.includes('unsigned'));
  } else {
    // Plain char is 0 to 127, and an octal lower bound is a bit pattern with no minus sign.
    const signed = low !== 0n || high === 127n;
    const fitting = SIZES.find((each) => high < 1n << BigInt(8 * each));
    type = integerType(integerSize(size) ?? fitting ?? 8, signed);
  }
  return name ? { ...type, name } : type;
}

export class TypeResolver {
  private readonly resolved = new Map<string, CType>();
  /** By the name used in a cast. */
  private readonly named = new Map<string, StabType>();
  /** Members wait here until their record exists, since they may point back to it. */
  private readonly unfilled: { members: Member[]; from: readonly StabMember[] }[] = [];

  constructor(
    private readonly own: UnitSymbols,
    files: readonly TypeFile[],
    private readonly symbolsOf: (unit: number) => UnitSymbols,
  ) {
    const visible = new Set(files);
    for (const unit of new Set(files.map((file) => file.unit))) {
      const source = symbolsOf(unit);
      for (const { name, descriptor, type } of source.symbols.values()) {
        if (!name || type.form !== 'number' || !visible.has(type.file)) continue;
        if (descriptor.endsWith('t')) this.named.set(name, type);
        if (!descriptor.startsWith('T')) continue;
        const form = source.definitions.get(type.key)?.form;
        if (form === 'struct' || form === 'union' || form === 'enum') this.named.set(`${form} ${name}`, type);
      }
    }
  }

  resolve(type: StabType): CType {
    const result = this.convert(type, 0);
    for (let next; (next = this.unfilled.pop());) {
      for (const member of next.from) next.members.push(this.member(member));
    }
    return result;
  }

  namedTypes(): Map<string, CType> {
    return new Map([...this.named].map(([name, type]) => [name, this.resolve(type)]));
  }

  private member({ name, type: written, position, width }: StabMember): Member {
    const type = this.convert(written, 0);
    const offset = Math.floor(position / 8);
    if (type.kind !== 'integer' || (position % 8 === 0 && width === 8 * sizeOf(type))) {
      return { name, type, offset };
    }
    // A bit field is counted within the aligned unit of its type, if it fits there.
    const aligned = offset - (offset % Math.min(type.size, 4));
    const start = position + width <= 8 * (aligned + type.size) ? aligned : offset;
    return { name, type, offset: start, bits: { lsb: position - 8 * start, width } };
  }

  private numbered({ key, file }: TypeNumber, depth: number): CType {
    const known = this.resolved.get(key);
    if (known) return known;
    // What a type that is defined as itself finds.
    this.resolved.set(key, VOID);
    const { definitions, tags, typedefs } = this.own.definitions.has(key)
      ? this.own
      : this.symbolsOf(file.unit);
    const definition = definitions.get(key);
    if (!definition) return VOID;
    const typedef = typedefs.get(key);
    const basic = ['range', 'real', 'boolean'].includes(definition.form) || typedef === '_Bool';
    const plain = this.convert(definition, depth + 1, basic ? typedef : tags.get(key));
    const type = typedef && !basic && typedef !== 'void' ? { ...plain, alias: typedef } : plain;
    this.resolved.set(key, type);
    return type;
  }

  private convert(type: StabType, depth: number, name?: string): CType {
    if (depth > MAX_TYPE_DEPTH) return VOID;
    switch (type.form) {
      case 'number':
        return this.numbered(type, depth);
      case 'range':
        return rangeType(type, name);
      case 'real':
        return type.complex
          ? { kind: 'array', element: realType(type.size / 2), length: 2, alias: name }
          : realType(type.size, name);
      case 'boolean':
        return { ...integerType(integerSize(type.size) ?? 4, false), name: '_Bool' };
      case 'pointer':
        return pointerTo(this.convert(type.target, depth + 1));
      case 'function':
        return { kind: 'function', returns: this.convert(type.target, depth + 1) };
      case 'array': {
        const { index } = type;
        const length = index.form === 'range' ? Math.max(Number(index.high - index.low) + 1, 0) : 0;
        return { kind: 'array', element: this.convert(type.element, depth + 1), length };
      }
      case 'struct':
      case 'union': {
        const members: Member[] = [];
        this.unfilled.push({ members, from: type.members });
        return { kind: type.form, name: `${type.form} ${name ?? UNNAMED}`, size: type.size, members };
      }
      case 'enum': {
        // Without GNU extensions, gcc describes its one-byte _Bool as an enum.
        if (name === '_Bool') return { ...integerType(1, false), name };
        const { enumerators, size } = type;
        const signed = enumerators.some(({ value }) => value < 0n);
        return {
          ...integerType(integerSize(size) ?? 4, signed),
          name: `enum ${name ?? UNNAMED}`,
          enumerators,
        };
      }
      case 'forward': {
        const tag = `${type.keyword} ${type.tag}`;
        const complete = this.named.get(tag);
        if (complete) return this.convert(complete, depth + 1);
        return type.keyword === 'enum'
          ? { ...INT, name: tag }
          : { kind: type.keyword, name: tag, size: 0, members: [] };
      }
    }
  }
}
