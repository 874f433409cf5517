import { type CType, INT, type IntegerType, integerType, type Member, pointerTo } from '../types';
import { Class, type DebugSymbol } from './records';

const BASE_BITS = 4;
const BASE_MASK = 0xf;
const Derived = { pointer: 1, function: 2, array: 3 } as const;
/** What the compiler calls a struct, union or enum that has no tag. */
const MADE_UP_TAG = /^(__T\d+|\.\d+fake)$/;
const MEMBER_CLASSES: readonly number[] = [Class.structMember, Class.unionMember, Class.bitField];
const TAG_KINDS: Readonly<Record<number, 'struct' | 'union' | 'enum' | undefined>> = {
  [Class.structTag]: 'struct',
  [Class.unionTag]: 'union',
  [Class.enumTag]: 'enum',
};
const BASE_KINDS: Readonly<Record<number, 'struct' | 'union' | 'enum' | undefined>> = {
  8: 'struct',
  9: 'union',
  10: 'enum',
};
const SCALARS: Readonly<Record<number, CType | undefined>> = {
  2: integerType(1, true),
  3: integerType(2, true),
  4: INT,
  5: { ...INT, name: 'long' },
  6: { kind: 'float', name: 'float', size: 4 },
  7: { kind: 'float', name: 'double', size: 8 },
  11: INT,
  12: integerType(1, false),
  13: integerType(2, false),
  14: integerType(4, false),
  15: { ...integerType(4, false), name: 'unsigned long' },
};

export function isFunction({ type }: DebugSymbol): boolean {
  return ((type >> BASE_BITS) & 3) === Derived.function;
}

/** One module's types. */
export class TypeTable {
  /** By the name used in a cast. */
  readonly named = new Map<string, CType>();
  private readonly tags = new Map<number, CType>();
  /** The tags whose members are known. Only these can be held by value, so no type contains itself. */
  private readonly complete = new Set<CType>();

  constructor(symbols: readonly DebugSymbol[]) {
    const fills: (() => void)[] = [];
    let open: { tag: DebugSymbol; parts: DebugSymbol[] } | undefined;
    for (const symbol of symbols) {
      if (TAG_KINDS[symbol.class]) {
        open = { tag: symbol, parts: [] };
      } else if (open && symbol.class === Class.tagEnd) {
        fills.push(this.define(open.tag, open.parts, symbol.value >>> 0));
        open = undefined;
      } else {
        open?.parts.push(symbol);
      }
    }
    // Members may point to tags that come later.
    for (const fill of fills) fill();
    for (const symbol of symbols) {
      if (symbol.class === Class.typedef)
        this.named.set(symbol.name, { ...this.typeOf(symbol), alias: symbol.name });
    }
  }

  typeOf(symbol: DebugSymbol): CType {
    const dimensions = [...symbol.dimensions];
    const derive = (steps: number, byValue: boolean): CType => {
      switch (steps & 3) {
        case Derived.pointer:
          return pointerTo(derive(steps >> 2, false));
        case Derived.function:
          return { kind: 'function', returns: derive(steps >> 2, false) };
        case Derived.array:
          return { kind: 'array', length: dimensions.shift() ?? 0, element: derive(steps >> 2, byValue) };
        default:
          return this.baseOf(symbol, byValue);
      }
    };
    return derive(symbol.type >> BASE_BITS, true);
  }

  private baseOf({ type, tag, size = 0 }: DebugSymbol, byValue: boolean): CType {
    const kind = BASE_KINDS[type & BASE_MASK];
    if (!kind) return SCALARS[type & BASE_MASK] ?? { kind: 'void' };
    const tagged = tag === undefined ? undefined : this.tags.get(tag);
    if (tagged && (!byValue || this.complete.has(tagged))) return tagged;
    if (kind === 'enum') return INT;
    return { kind, name: `${kind} {…}`, size: type > BASE_MASK ? 0 : size, members: [] };
  }

  /** Returns what fills the members in. */
  private define(tag: DebugSymbol, parts: readonly DebugSymbol[], size: number): () => void {
    const kind = TAG_KINDS[tag.class]!;
    const anonymous = MADE_UP_TAG.test(tag.name);
    const name = `${kind} ${anonymous ? '{…}' : tag.name}`;
    const members: Member[] = [];
    const type = kind === 'enum' ? enumType(name, parts, size) : { kind, name, size, members };
    this.tags.set(tag.id, type);
    if (!anonymous) this.named.set(name, type);
    return () => {
      for (const part of parts) if (MEMBER_CLASSES.includes(part.class)) members.push(this.memberOf(part));
      this.complete.add(type);
    };
  }

  private memberOf(symbol: DebugSymbol): Member {
    const { name, value, size: width = 0 } = symbol;
    const type = this.typeOf(symbol);
    if (symbol.class !== Class.bitField) return { name, type, offset: value >>> 0 };
    return { name, type, offset: value >>> 3, bits: { lsb: value & 7, width: Math.min(width, 32) } };
  }
}

function enumType(name: string, parts: readonly DebugSymbol[], size: number): IntegerType {
  const enumerators = parts
    .filter((part) => part.class === Class.enumerator)
    .map((part) => ({ name: part.name, value: BigInt(part.value) }));
  const narrow = size === 1 || size === 2;
  const signed = !narrow || enumerators.some(({ value }) => value < 0n);
  return { kind: 'integer', name, size: narrow ? size : 4, signed, enumerators };
}
