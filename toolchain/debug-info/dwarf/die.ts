import { AT, FORM } from './constants';
import { type Attribute, isLocalReference, numberOf } from './forms';
import type { Unit } from './unit';

const LONGEST_ORIGIN_CHAIN = 8;

/** A debugging information entry. */
export class Die {
  readonly children: Die[] = [];

  constructor(
    readonly unit: Unit,
    readonly tag: number,
    private readonly names: readonly number[],
    private readonly attributes: readonly Attribute[],
  ) {}

  get name(): string | undefined {
    return this.holderOf(AT.name).string(AT.name);
  }

  get type(): Die | undefined {
    return this.holderOf(AT.type).reference(AT.type);
  }

  /** The entry that this one is an instance or the definition of. */
  get origin(): Die | undefined {
    return this.reference(AT.abstractOrigin) ?? this.reference(AT.specification);
  }

  /** This entry and then its origins. */
  lineage(): Die[] {
    const chain: Die[] = [this];
    for (let next = this.origin; next && chain.length < LONGEST_ORIGIN_CHAIN; next = next.origin)
      chain.push(next);
    return chain;
  }

  /** The entry from which this one has or inherits an attribute; itself if there is none. */
  holderOf(name: number): Die {
    return this.has(name) ? this : (this.lineage().find((die) => die.has(name)) ?? this);
  }

  has(name: number): boolean {
    return this.names.includes(name);
  }

  attribute(name: number): Attribute | undefined {
    const index = this.names.indexOf(name);
    return index < 0 ? undefined : this.attributes[index];
  }

  /** A constant, flag or section offset. */
  number(name: number): number | undefined {
    const attribute = this.attribute(name);
    return attribute && !isLocalReference(attribute.form) ? numberOf(attribute) : undefined;
  }

  /** A constant that may be negative, which compilers also write as 64 unsigned bits. */
  signed(name: number): number | undefined {
    const value = this.attribute(name)?.value;
    return typeof value === 'bigint' ? Number(BigInt.asIntN(64, value)) : this.number(name);
  }

  string(name: number): string | undefined {
    const attribute = this.attribute(name);
    return attribute && this.unit.stringOf(attribute);
  }

  address(name: number): number | undefined {
    const attribute = this.attribute(name);
    return attribute && this.unit.addressOf(attribute);
  }

  reference(name: number): Die | undefined {
    const attribute = this.attribute(name);
    const offset = numberOf(attribute);
    if (!attribute || offset === undefined) return undefined;
    if (isLocalReference(attribute.form)) return this.unit.dieAt(this.unit.offset + offset);
    return attribute.form === FORM.refAddr ? this.unit.info.dieAt(offset) : undefined;
  }

  childrenTagged(tag: number): Die[] {
    return this.children.filter((child) => child.tag === tag);
  }
}
