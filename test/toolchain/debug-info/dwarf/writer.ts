// Writes DWARF 5 for programs that no compiler here can build. Its codes are its own, apart from the reader's.
import type { Program } from '../../../../toolchain/program';
import { writeElf } from '../../../../toolchain/formats/elf-writer';

// prettier-ignore
const TAGS = {
  array_type: 0x01, formal_parameter: 0x05, lexical_block: 0x0b, member: 0x0d, pointer_type: 0x0f,
  compile_unit: 0x11, structure_type: 0x13, typedef: 0x16, inlined_subroutine: 0x1d, subrange_type: 0x21,
  base_type: 0x24, subprogram: 0x2e, variable: 0x34, call_site: 0x48, call_site_parameter: 0x49,
};
// prettier-ignore
const ATTRIBUTES = {
  location: 0x02, name: 0x03, byte_size: 0x0b, bit_size: 0x0d, stmt_list: 0x10, low_pc: 0x11, high_pc: 0x12,
  language: 0x13, comp_dir: 0x1b, const_value: 0x1c, inline: 0x20, producer: 0x25, abstract_origin: 0x31,
  count: 0x37, data_member_location: 0x38, decl_file: 0x3a, decl_line: 0x3b, encoding: 0x3e, external: 0x3f,
  frame_base: 0x40, type: 0x49, call_file: 0x58, call_line: 0x59, data_bit_offset: 0x6b, call_return_pc: 0x7d,
  call_all_calls: 0x7a, call_value: 0x7e, call_origin: 0x7f,
};
// prettier-ignore
const FORMS = {
  addr: 0x01, sdata: 0x0d, strp: 0x0e, udata: 0x0f, ref_addr: 0x10, ref4: 0x13, sec_offset: 0x17, exprloc: 0x18,
  flag_present: 0x19,
};

export const half = (value: number) => [value & 0xff, (value >>> 8) & 0xff];
export const word = (value: number) => [...half(value), ...half(value >>> 16)];
const uleb = (value: number): number[] => (value < 128 ? [value] : [value | 128, ...uleb(value >>> 7)]);
const sleb = (value: number): number[] =>
  value >= -64 && value < 64 ? [value & 127] : [value | 128, ...sleb(value >> 7)];
const text = (value: string) => [...Buffer.from(value), 0];

export const op = {
  addr: (address: number) => [0x03, ...word(address)],
  consts: (value: number) => [0x11, ...sleb(value)],
  reg: (number: number) => [0x50 + number],
  breg: (number: number, offset: number) => [0x70 + number, ...sleb(offset)],
  fbreg: (offset: number) => [0x91, ...sleb(offset)],
  piece: (size: number) => [0x93, ...uleb(size)],
  stackValue: 0x9f,
  entryValue: (register: number) => [0xa3, 1, 0x50 + register],
};

type LocationList = { list: [start: number, end: number, expression: number[]][] };
type Value = string | number | true | number[] | LocationList | Entry;
export interface Entry {
  readonly tag: keyof typeof TAGS;
  readonly attributes: { [Name in keyof typeof ATTRIBUTES]?: Value };
  readonly children: Entry[];
}

export function entry(tag: Entry['tag'], attributes: Entry['attributes'], ...children: Entry[]): Entry {
  return { tag, attributes, children };
}

export type Row = [address: number, line: number, flag?: 'prologue_end' | 'not_stmt'];
export interface Source {
  readonly name: string;
  readonly rows: readonly Row[];
  readonly end: number;
  readonly entries: Entry[];
  readonly producer?: string;
}

class Output {
  readonly bytes: number[] = [];

  /** Gives the offset of what it adds. */
  add(...bytes: number[]): number {
    return this.bytes.push(...bytes) - bytes.length;
  }

  patch(at: number, value: number): void {
    word(value).forEach((byte, index) => (this.bytes[at + index] = byte));
  }

  /** Completes the length that was left open at `at`. */
  close(at: number): void {
    this.patch(at, this.bytes.length - at - 4);
  }
}

function writeLines(out: Output, directory: string, { name, rows, end }: Source): number {
  const [lineBase, lineRange, opcodeBase] = [-5, 14, 13];
  const start = out.add(...word(0), ...half(5), 4, 0);
  const header = out.add(...word(0), 1, 1, 1, lineBase, lineRange, opcodeBase);
  out.add(0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1);
  // One directory and two files, as paths in the form of inline strings.
  out.add(1, 1, 8, 1, ...text(directory), 1, 1, 8, 2, ...text(name), ...text(name));
  out.close(header);
  let [address, line, statement] = [rows[0][0], 1, true];
  out.add(0, 5, 2, ...word(address));
  for (const [nextAddress, nextLine, flag] of rows) {
    if (statement === (flag === 'not_stmt')) out.add(6);
    if (flag === 'prologue_end') out.add(10);
    const [step, lines] = [nextAddress - address, nextLine - line - lineBase];
    if (lines >= 0 && lines < lineRange && step < 17) out.add(opcodeBase + lines + lineRange * step);
    else out.add(2, ...uleb(step), 3, ...sleb(nextLine - line), 1);
    [address, line, statement] = [nextAddress, nextLine, flag !== 'not_stmt'];
  }
  out.add(2, ...uleb(end - address), 0, 1, 1);
  out.close(start);
  return start;
}

class Writer {
  readonly sections = {
    info: new Output(),
    abbrev: new Output(),
    line: new Output(),
    str: new Output(),
    loclists: new Output(),
  };
  private readonly strings = new Map<string, number>();
  private readonly offsets = new Map<Entry, number>();
  private codes = new Map<string, number>();
  private references: [at: number, target: Entry][] = [];
  private unitStart = 0;

  unit(directory: string, source: Source): void {
    const { info, abbrev, line, loclists } = this.sections;
    const { name, rows, end, entries, producer = 'clang version 14.0.6' } = source;
    [this.codes, this.references] = [new Map(), []];
    this.unitStart = info.add(...word(0), ...half(5), 1, 4, ...word(abbrev.bytes.length));
    const lists = loclists.add(...word(0), ...half(5), 4, 0, ...word(0));
    const code = {
      stmt_list: writeLines(line, directory, source),
      low_pc: rows[0][0],
      high_pc: end - rows[0][0],
    };
    this.write(
      entry('compile_unit', { producer, language: 12, name, comp_dir: directory, ...code }, ...entries),
    );
    for (const [at, target] of this.references) info.patch(at, this.offsets.get(target)! - this.unitStart);
    abbrev.add(0);
    info.close(this.unitStart);
    loclists.close(lists);
  }

  private write(die: Entry): void {
    const { info, abbrev } = this.sections;
    const encoded = Object.entries(die.attributes).map(([name, value]) => {
      const [form, bytes, target] = this.encode(name, value);
      return { shape: [ATTRIBUTES[name as keyof typeof ATTRIBUTES], FORMS[form]], bytes, target };
    });
    const shape = [TAGS[die.tag], Number(die.children.length > 0), ...encoded.flatMap((each) => each.shape)];
    const key = shape.join();
    if (!this.codes.has(key))
      abbrev.add(...uleb(this.codes.set(key, this.codes.size + 1).size), ...shape, 0, 0);
    this.offsets.set(die, info.add(...uleb(this.codes.get(key)!)));
    for (const { bytes, target } of encoded) {
      const at = info.add(...bytes);
      if (target) this.references.push([at, target]);
    }
    for (const child of die.children) this.write(child);
    if (die.children.length > 0) info.add(0);
  }

  private encode(name: string, value: Value): [keyof typeof FORMS, number[], Entry?] {
    const { str, loclists } = this.sections;
    if (value === true) return ['flag_present', []];
    if (typeof value === 'string') {
      if (!this.strings.has(value)) this.strings.set(value, str.add(...text(value)));
      return ['strp', word(this.strings.get(value)!)];
    }
    if (typeof value === 'number') {
      if (name === 'low_pc' || name === 'call_return_pc') return ['addr', word(value)];
      if (name === 'stmt_list') return ['sec_offset', word(value)];
      return value < 0 ? ['sdata', sleb(value)] : ['udata', uleb(value)];
    }
    if (Array.isArray(value)) return ['exprloc', [...uleb(value.length), ...value]];
    if ('list' in value) {
      const entries = value.list.flatMap(([start, end, expression]) =>
        [8, ...word(start), ...uleb(end - start), ...uleb(expression.length)].concat(expression),
      );
      return ['sec_offset', word(loclists.add(...entries, 0))];
    }
    const offset = this.offsets.get(value) ?? Infinity;
    return offset < this.unitStart ? ['ref_addr', word(offset)] : ['ref4', word(0), value];
  }
}

/** The program as an ELF file, with debug sections and a new table of section names added at its end. */
export function elfWithDwarf(program: Program, directory: string, sources: Iterable<Source>): Buffer {
  const writer = new Writer();
  for (const source of sources) writer.unit(directory, source);
  const elf = Buffer.from(writeElf(program));
  const rows = elf.subarray(elf.readUInt32LE(32));
  const namesRow = rows.subarray(-40);
  const names = new Output();
  names.add(...elf.subarray(namesRow.readUInt32LE(16)).subarray(0, namesRow.readUInt32LE(20)));
  let end = elf.length - rows.length;
  const parts: Buffer[] = [elf.subarray(0, end)];
  const place = ({ bytes }: Output) => {
    parts.push(Buffer.from(bytes), Buffer.alloc(-bytes.length & 3));
    const offset = end;
    end += (bytes.length + 3) & ~3;
    return [offset, bytes.length];
  };
  const added = Object.entries(writer.sections).map(([name, output]) =>
    Buffer.from([names.add(...text(`.debug_${name}`)), 1, 0, 0, ...place(output), 0, 0, 1, 0].flatMap(word)),
  );
  namesRow.set(place(names).flatMap(word), 16);
  elf.writeUInt32LE(end, 32);
  elf.writeUInt16LE(rows.length / 40 + added.length, 48);
  return Buffer.concat([...parts, rows, ...added]);
}
