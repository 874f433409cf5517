// The units of .debug_info. Only a unit's first entry is read until another is asked for.
import { AT, FORM } from './constants';
import { type Cursor, unlessDamaged } from './cursor';
import { Die } from './die';
import { type Attribute, blockOf, isAddressIndex, isStringIndex, numberOf, readAttribute } from './forms';
import { type LineTable, readLineTable } from './line-program';
import type { Sections } from './sections';

const DEEPEST_NESTING = 256;
const UNIT_TYPE = { type: 2, skeleton: 4, splitCompile: 5, splitType: 6 } as const;

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly names: number[];
  /** A form, or the whole attribute where the abbreviation holds its value. */
  readonly forms: (number | Attribute)[];
}

/** Read only as far as the codes asked for. */
class Abbreviations {
  private readonly known = new Map<number, Abbreviation>();

  constructor(private readonly cursor: Cursor) {}

  get(code: number): Abbreviation {
    for (;;) {
      const found = this.known.get(code);
      if (found) return found;
      if (this.cursor.copy().uleb() === 0) throw this.cursor.damage(`abbreviation ${code} is not defined`);
      this.known.set(this.cursor.uleb(), this.readNext());
    }
  }

  private readNext(): Abbreviation {
    const { cursor } = this;
    const next: Abbreviation = { tag: cursor.uleb(), hasChildren: cursor.byte() !== 0, names: [], forms: [] };
    for (;;) {
      const name = cursor.uleb();
      const form = cursor.uleb();
      if (name === 0 && form === 0) return next;
      next.names.push(name);
      next.forms.push(form === FORM.implicitConst ? { form, value: cursor.exactLeb(true) } : form);
    }
  }
}

export class Unit {
  readonly offset: number;
  readonly version: number;
  readonly offsetSize: number;
  /** Its children are there once `entries` has been called. */
  readonly root: Die;
  readonly toolchain: 'gnu33' | 'llvm';
  private readonly sections: Sections;
  private readonly abbreviations: Abbreviations;
  private readonly body: Cursor;
  private readonly rootHasChildren: boolean;
  private dies?: Map<number, Die>;

  constructor(
    readonly info: DebugInfo,
    cursor: Cursor,
  ) {
    this.sections = info.sections;
    this.offset = cursor.at;
    ({ body: this.body, offsetSize: this.offsetSize } = cursor.lengthPrefixed());
    this.version = this.body.unsigned(2);
    if (this.version < 2 || this.version > 5)
      throw this.body.damage(`DWARF version ${this.version} is not one of 2 to 5`);
    this.abbreviations = info.abbreviationsAt(this.readHeader());
    const first = this.abbreviations.get(this.body.uleb());
    this.root = this.readDie(first);
    this.rootHasChildren = first.hasChildren;
    this.toolchain = /clang|llvm/i.test(this.root.string(AT.producer) ?? '') ? 'llvm' : 'gnu33';
  }

  get lineTable(): LineTable | undefined {
    const offset = this.root.number(AT.lineProgram);
    return offset === undefined ? undefined : this.info.lineTableAt(offset, this);
  }

  /** By offset in the section, up to any damage. */
  entries(): ReadonlyMap<number, Die> {
    if (!this.dies) {
      const dies = (this.dies = new Map<number, Die>());
      unlessDamaged(() => this.readTree(dies));
    }
    return this.dies;
  }

  dieAt(offset: number): Die | undefined {
    return this.entries().get(offset);
  }

  stringOf(attribute: Attribute): string | undefined {
    const { form } = attribute;
    const value = numberOf(attribute);
    if (value === undefined) return form === FORM.string ? blockOf(attribute)?.string() : undefined;
    if (form === FORM.strp) return this.sections.cursor('str', value).string();
    if (form === FORM.lineStrp) return this.sections.cursor('line_str', value).string();
    if (!isStringIndex(form)) return undefined;
    const slot = (this.root.number(AT.stringOffsetsBase) ?? 0) + value * this.offsetSize;
    const offset = this.sections.cursor('str_offsets', slot).unsigned(this.offsetSize);
    return this.sections.cursor('str', offset).string();
  }

  /** Undefined for a form that is no address. */
  addressOf(attribute: Attribute): number | undefined {
    if (isAddressIndex(attribute.form)) return this.indexedAddress(Number(attribute.value));
    return attribute.form === FORM.addr ? numberOf(attribute) : undefined;
  }

  indexedAddress(index: number): number {
    return this.sections.cursor('addr', (this.root.number(AT.addressBase) ?? 0) + 4 * index).unsigned(4);
  }

  /** Gives the offset of the abbreviations. */
  private readHeader(): number {
    const { body, offsetSize } = this;
    const type = this.version === 5 ? body.byte() : undefined;
    const older = type === undefined ? body.unsigned(offsetSize) : undefined;
    const addressSize = body.byte();
    if (addressSize !== 4) throw body.damage(`addresses take ${addressSize} bytes, not 4`);
    const abbreviations = older ?? body.unsigned(offsetSize);
    if (type === UNIT_TYPE.skeleton || type === UNIT_TYPE.splitCompile) body.skip(8);
    if (type === UNIT_TYPE.type || type === UNIT_TYPE.splitType) body.skip(8 + offsetSize);
    return abbreviations;
  }

  private readDie({ tag, names, forms }: Abbreviation): Die {
    const read = forms.map((form) =>
      typeof form === 'number' ? readAttribute(this.body, form, this) : form,
    );
    return new Die(this, tag, names, read);
  }

  private readTree(dies: Map<number, Die>): void {
    const { body } = this;
    const parents = this.rootHasChildren ? [this.root] : [];
    while (!body.done && parents.length > 0 && parents.length < DEEPEST_NESTING) {
      const offset = body.at;
      const code = body.uleb();
      if (code === 0) {
        parents.pop();
        continue;
      }
      const abbreviation = this.abbreviations.get(code);
      const die = this.readDie(abbreviation);
      dies.set(offset, die);
      parents[parents.length - 1].children.push(die);
      if (abbreviation.hasChildren) parents.push(die);
    }
  }
}

/** All units, and the tables that they may share. */
export class DebugInfo {
  readonly units: Unit[] = [];
  private readonly lineTables = new Map<number, LineTable>();
  private readonly abbreviations = new Map<number, Abbreviations>();

  constructor(readonly sections: Sections) {
    const cursor = sections.cursor('info');
    while (!cursor.done) this.units.push(new Unit(this, cursor));
  }

  dieAt(offset: number): Die | undefined {
    return this.units.findLast((unit) => unit.offset <= offset)?.dieAt(offset);
  }

  abbreviationsAt(offset: number): Abbreviations {
    const table = this.abbreviations.get(offset) ?? new Abbreviations(this.sections.cursor('abbrev', offset));
    this.abbreviations.set(offset, table);
    return table;
  }

  lineTableAt(offset: number, unit: Unit): LineTable {
    const table = this.lineTables.get(offset) ?? readLineTable(this.sections.cursor('line', offset), unit);
    this.lineTables.set(offset, table);
    return table;
  }
}
