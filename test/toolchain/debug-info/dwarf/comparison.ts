// Holds the reader against llvm-dwarfdump's account of the same file.
import assert from 'node:assert/strict';
import { readDwarf } from '../../../../toolchain/debug-info/dwarf/read-dwarf';
import type { Block, Piece, Variable } from '../../../../toolchain/debug-info/model';
import { sizeOf, typeName } from '../../../../toolchain/debug-info/types';
import { EM_SE_C33, ElfFile } from '../../../../toolchain/formats/elf-file';
import { ROM_BASE } from '../../../../toolchain/program';
import { type Dumped, listed, parseEntries, parseRows, rangesIn } from './dwarfdump';

const SP = 0x200000;
const registerValue = (number: number) => (number < 16 ? 0x10000 * (number + 1) : SP);

export function frameAt(pc: number) {
  return { pc, bodySp: SP, callerSp: undefined, register: registerValue, read: () => undefined };
}

/** Another processor's file, passed off as the S1C33's. */
export function asS1c33(bytes: Buffer): ElfFile {
  const copy = Buffer.from(bytes);
  copy.writeUInt16LE(EM_SE_C33, 18);
  return new ElfFile('foreign.elf', copy);
}

export function described(piece: Piece): string {
  if (piece.kind === 'memory') return `at ${piece.address}`;
  if (piece.kind === 'register') return `r${piece.number}`;
  return piece.kind === 'gone' ? 'gone' : `= ${Buffer.from(piece.bytes).toString('hex')}`;
}

function constant(value: bigint, size: number): string {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, value));
  return `= ${bytes.toString('hex', 0, size)}`;
}

/** The meaning of the simple expressions, which are most; undefined for the others. */
function meaning(expression: string, size: number, frameBase: number): string | undefined {
  const parts = [...expression.matchAll(/(.*?)(?:, )?DW_OP_piece (\w+)(?:, )?/g)];
  if (parts.length > 0) {
    const pieces = parts.map(([, part, length]) => meaning(part, Number(length), frameBase));
    if (parts.reduce((sum, part) => sum + Number(part[2]), 0) < size) pieces.push('gone');
    return pieces.includes(undefined) ? undefined : pieces.join();
  }
  if (expression === '' || expression.includes('entry_value')) return 'gone';
  const simple = /^DW_OP_([a-z]+)(\d*) ?(?:[A-Z]+\d*)?([-+]?\w*)(, DW_OP_stack_value)?$/.exec(expression);
  if (!simple) return undefined;
  const [, name, number, operand, isValue] = simple;
  if (name.endsWith('reg') && Number(number) > 15 && number !== '18') return undefined;
  if (name === 'reg') return Number(number) < 16 && size <= 4 ? `r${number}` : undefined;
  const bases = { breg: registerValue(Number(number)), fbreg: frameBase, lit: Number(number) };
  const base = { ...bases, addr: 0, consts: 0, constu: 0 }[name];
  if (base === undefined || (name === 'breg' && Number(number) > 15)) return undefined;
  const value = BigInt(base) + BigInt(operand);
  if (isValue) return constant(value, size);
  return value === 0n ? 'gone' : `at ${value}`;
}

const plain = (name: string) => name.replace(/\b(const|volatile|restrict|struct|union|enum)\b|\s/g, '');

/** Asserts that they agree, and counts what was compared. */
export function compare(bytes: Buffer, dump: string) {
  const elf = asS1c33(bytes);
  const { lines, units } = readDwarf(elf)!;
  const symbols = elf.symbols();
  const { units: dumpedUnits, quoted } = parseEntries(dump);
  const rows = parseRows(dump).filter(({ sequence }) => sequence >= ROM_BASE);
  const counts = { rows: 0, scopes: 0, inlined: 0, variables: 0, members: 0, places: 0, notCompared: 0 };

  rows.forEach(({ address, line, file, flags }, index) => {
    const shared = [rows[index - 1], rows[index + 1]].some((other) => other?.address === address);
    const last = rows[index + 1]?.address !== address;
    const statement = flags.includes('is_stmt');
    if (line === 0 || flags.includes('end_sequence') || (shared && !(last && statement))) return;
    const range = lines.find((each) => address >= each.address && address < each.end)!;
    assert.deepEqual([range.line, range.address === address && !range.continues], [line, statement]);
    assert.ok(range.file.endsWith(file), `${range.file} is not ${file}`);
    counts.rows++;
  });
  assert.ok(lines.every(({ address }) => rows.some((row) => row.address === address)));

  function compareVariable(entry: Dumped, variables: readonly Variable[], frameBase = 0): void {
    const name = quoted(entry, 'name');
    if (entry.attributes.declaration || !name) return;
    const variable = variables.find((each) => each.name === name);
    assert.ok(variable, `${name} is missing`);
    assert.equal(plain(typeName(variable.type)), plain(quoted(entry, 'type')!));
    counts.variables++;
    const size = sizeOf(variable.type);
    const expect = (pc: number, expected: string | undefined) => {
      const actual = variable.locate(frameAt(pc)).map(described).join();
      if (expected !== undefined) assert.equal(actual, expected, `${name} at ${pc.toString(16)}`);
      counts[expected === undefined ? 'notCompared' : 'places']++;
    };
    const { location = '', const_value: value } = entry.attributes;
    if (value) return expect(0, constant(BigInt(value), size));
    if (/^DW_OP_addrx \w+$/.test(location)) {
      const symbol = symbols.find((each) => each.name.split('.').at(-1) === name);
      return expect(0, symbol ? `at ${symbol.value}` : 'gone');
    }
    if (!location.includes('[')) return expect(0, meaning(location, size, frameBase));
    const list = listed(location);
    for (const pc of new Set(list.flatMap(({ address, end }) => [address - 1, address, end - 1, end]))) {
      const covering = list.find(({ address, end }) => pc >= address && pc < end);
      expect(pc, meaning(covering?.expression ?? '', size, frameBase));
    }
  }

  function compareScope(entry: Dumped, block: Block, frameBase: number): void {
    assert.deepEqual(block.ranges, rangesIn(entry));
    counts.scopes++;
    if (entry.tag === 'inlined_subroutine') {
      const call = { callFile: quoted(entry, 'call_file'), callLine: Number(entry.attributes.call_line) };
      assert.deepEqual(block.inlined, { name: quoted(entry, 'name'), ...call });
      counts.inlined++;
    }
    for (const child of entry.children)
      if (/^(variable|formal_parameter)$/.test(child.tag)) compareVariable(child, block.variables, frameBase);
    const inner = entry.children.filter((child) => /block|inlined/.test(child.tag) && rangesIn(child).length);
    assert.equal(block.blocks.length, inner.length);
    inner.forEach((child, index) => compareScope(child, block.blocks[index], frameBase));
  }

  const compiled = dumpedUnits.filter(({ attributes }) => !attributes.language?.includes('Assembler'));
  assert.equal(units.length, compiled.length);
  compiled.forEach(({ children }, index) => {
    const { functions, variables, types } = units[index].contents();
    const kept = children.filter(
      (each) => each.tag === 'subprogram' && rangesIn(each)[0]?.address >= ROM_BASE,
    );
    assert.deepEqual(
      functions.map(({ name }) => name),
      kept.map((each) => quoted(each, 'name')),
    );
    kept.forEach((entry, number) => {
      const { ranges, bodyStart } = functions[number];
      const inside = rows.filter(({ address }) => address >= ranges[0].address && address < ranges[0].end);
      assert.equal(bodyStart, inside.find(({ flags }) => flags.includes('prologue_end'))?.address);
      const base = Number(/reg(\d+)/.exec(entry.attributes.frame_base!)![1]);
      compareScope(entry, functions[number], registerValue(base));
    });
    for (const child of children) {
      if (child.tag === 'variable') compareVariable(child, variables);
      const keyword = { structure_type: 'struct', union_type: 'union' }[child.tag];
      if (!keyword || !child.attributes.name) continue;
      const record = types.get(`${keyword} ${quoted(child, 'name')}`);
      assert.ok(record && 'members' in record);
      assert.equal(record.size, Number(child.attributes.byte_size));
      const members = child.children.filter(({ tag }) => tag === 'member');
      assert.equal(record.members.length, members.length);
      members.forEach((member, number) => {
        const { name, type, offset, bits } = record.members[number];
        const { bit_size: width, data_member_location: place } = member.attributes;
        assert.equal(name, quoted(member, 'name') ?? '');
        if (name) assert.equal(plain(typeName(type)), plain(quoted(member, 'type')!));
        assert.equal(width ? bits?.width : offset, Number(width ?? place?.split(' ').at(-1) ?? 0));
        counts.members++;
      });
    }
  });
  return counts;
}
