import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { readDwarf } from '../../../../toolchain/debug-info/dwarf/read-dwarf';
import { DamagedDebugData } from '../../../../toolchain/debug-info/model';
import { sizeOf, typeName } from '../../../../toolchain/debug-info/types';
import { ROM_BASE } from '../../../../toolchain/program';
import { C_FIRMWARE, FIXTURES } from '../../../cli/command';
import { asS1c33, compare, described, frameAt } from './comparison';
import { elfWithDwarf, entry, half, op } from './writer';

const CLANG_BUILDS = ['O0-dwarf5', 'O2-dwarf4', 'O2-dwarf5', 'O2-dwarf5-lto'];
const clangFile = (name) => readFileSync(path.join(FIXTURES, 'dwarf', name));
const read = (bytes) => readDwarf(asS1c33(bytes))!;
const named = (list, name) => list.find((each) => each.name === name);
const variablesUnder = (block) => [...block.variables, ...block.blocks.flatMap(variablesUnder)];
const bitFields = ({ members }) => members.map(({ offset, bits }) => [8 * offset + bits.lsb, bits.width]);

describe('DWARF from clang', () => {
  for (const build of CLANG_BUILDS) {
    it(`agrees with llvm-dwarfdump on ${build}`, () => {
      const counts = compare(clangFile(`${build}.elf`), clangFile(`${build}.txt`).toString());
      assert.ok(counts.rows > 20 && counts.scopes > 3 && counts.places > 10, JSON.stringify(counts));
    });

    it(`has the types and statics of the C source in ${build}, and nothing that was discarded`, () => {
      const { units, lines } = read(clangFile(`${build}.elf`));
      const { types, functions, variables } = units[0].contents();
      assert.deepEqual(bitFields(types.get('struct bits') as never), [
        [0, 3],
        [3, 31],
        [34, 40],
      ]);
      assert.deepEqual(types.get('enum level')!['enumerators'], [
        { name: 'LOW', value: -1n },
        { name: 'HIGH', value: 7n },
      ]);
      const node = types.get('struct node')!;
      assert.equal(node['members'][0].type.target, node);
      const statics = build.startsWith('O0') ? named(functions, 'counted').variables : variables;
      assert.equal(named(statics, 'count').storage, 'static');
      assert.equal(named(functions, 'never_called'), undefined);
      assert.ok(!lines.some(({ line }) => line === 21));
    });
  }
});

describe('DWARF from GNU33', () => {
  const types = () => read(readFileSync(path.join(C_FIRMWARE, 'types-O0-dwarf2.elf'))).units[0];

  it('gives the declarations of the C source', () => {
    const { file, toolchain } = types();
    const { variables, functions, types: declared } = types().contents();
    assert.deepEqual([file, toolchain], ['C:/proj/fw/types.c', 'gnu33']);
    assert.equal(typeName(named(variables, 'g_matrix').type), 'int [2][3]');
    assert.equal(named(variables, 's_nodes').storage, 'static');
    assert.equal(named(named(functions, 'next_id').variables, 'id').storage, 'static');
    assert.deepEqual(bitFields(declared.get('struct flags') as never), [
      [0, 1],
      [1, 3],
      [4, 5],
      [9, 17],
    ]);
  });

  it('keeps the opening line of a function that has no prologue', () => {
    const { lines } = read(readFileSync(path.join(C_FIRMWARE, 'calls-O2-dwarf2.elf')));
    const ascending = lines.filter(({ address }) => address === 0xc002da);
    assert.deepEqual(
      ascending.map(({ line, end }) => [line, end]),
      [
        [67, 0xc002da],
        [68, 0xc002e2],
      ],
    );
  });

  it('finds nothing in a file with stabs', () => {
    assert.equal(read(readFileSync(path.join(C_FIRMWARE, 'types-O0-stabs.elf'))), undefined);
  });
});

describe('DWARF locations', () => {
  function placeOf(location, size = 4, producer?) {
    const type = entry('base_type', { name: 'int', encoding: 5, byte_size: size });
    const code = { low_pc: ROM_BASE, high_pc: 2, frame_base: op.reg(producer ? 18 : 16) };
    const owner = entry(
      'subprogram',
      { name: 'f', ...code },
      entry('variable', { name: 'v', type, location }),
    );
    const program = { segments: [{ address: ROM_BASE, bytes: new Uint8Array(2) }], symbols: [], lines: [] };
    const bytes = elfWithDwarf(program, '/', [
      { name: 'f.c', producer, rows: [[ROM_BASE, 1]], end: ROM_BASE + 2, entries: [type, owner] },
    ]);
    const [variable] = read(bytes).units[0].contents().functions[0].variables;
    const frame = { ...frameAt(ROM_BASE), bodySp: 1000, register: (number) => [-7, 100].at(number) };
    return variable.locate(frame).map(described).join();
  }
  const [DIV, MINUS, SHR, SHRA, SKIP, DEREF] = [0x1b, 0x1c, 0x25, 0x26, 0x2f, 0x06];
  const computed = (...ops) => placeOf([...ops.flat(), op.stackValue]);

  it('counts from SP, which LLVM numbers 16 and GNU33 18', () => {
    assert.equal(placeOf(op.fbreg(8)), 'at 1008');
    assert.equal(placeOf(op.breg(16, -4)), 'at 996');
    assert.equal(placeOf(op.breg(18, 0)), 'gone');
    assert.equal(placeOf(op.fbreg(8), 4, 'GNU C 3.3'), 'at 1008');
    assert.equal(placeOf(op.breg(16, 0), 4, 'GNU C 3.3'), 'gone');
  });

  it('spreads a wide value over consecutive registers, or over its pieces', () => {
    assert.equal(placeOf(op.reg(6), 8, 'GNU C 3.3'), 'r6,r7');
    assert.equal(placeOf([...op.piece(2), ...op.reg(3), ...op.piece(4)], 8), 'gone,r3,gone');
  });

  it('computes in 32 bits', () => {
    assert.equal(computed(op.breg(0, 0), op.consts(2), DIV), '= fdffffff');
    assert.equal(computed(op.breg(0, 0), op.consts(28), SHR), '= 0f000000');
    assert.equal(computed(op.breg(0, 0), op.consts(28), SHRA), '= ffffffff');
    assert.equal(computed(op.breg(1, 1), op.breg(0, 0), MINUS), '= 6c000000');
  });

  it('gives no value that is unknown, undefined or endless', () => {
    assert.equal(computed(op.breg(2, 0)), 'gone');
    assert.equal(computed(op.breg(1, 0), DEREF), 'gone');
    assert.equal(computed(op.breg(1, 0), op.consts(0), DIV), 'gone');
    assert.equal(computed(MINUS), 'gone');
    assert.equal(computed(SKIP, half(-3)), 'gone');
  });

  it('knows an entry value only from the call that the frame returns to', () => {
    const bytes = readFileSync(path.join(FIXTURES, 'firmware', 'llvm', 'inline.elf'));
    const { functions } = read(bytes).units[0].contents();
    const [work, main] = ['work', 'main'].map((name) => named(functions, name));
    const returningTo = (address) => {
      const frame = { ...frameAt(main.entry - 2), callerSp: 1000, read: (at) => (at === 996 ? address : 0) };
      return ['seed', 'spare'].map((name) => described(named(work.variables, name).locate(frame)[0]));
    };
    assert.deepEqual(returningTo(main.ranges[0].end - 2), ['= 14000000', 'gone']);
    assert.deepEqual(returningTo(main.entry), ['gone', 'gone']);
  });
});

describe('DWARF of code at address 0', () => {
  it('tells a function in internal RAM from one that was discarded', () => {
    const symbols = [{ name: 'kept', address: 0, size: 8, kind: 'function', global: true }] as const;
    const program = { segments: [{ address: 0, bytes: new Uint8Array(8) }], symbols, lines: [] };
    const source = (name, end) => {
      const entries = [entry('subprogram', { name, low_pc: 0, high_pc: end })];
      return { name: `${name}.c`, rows: [[0, 1] as [number, number]], end, entries };
    };
    const { lines, units } = read(elfWithDwarf(program, '/', [source('lost', 4), source('kept', 8)]));
    assert.deepEqual(lines, [{ address: 0, end: 8, file: '/kept.c', line: 1 }]);
    assert.deepEqual(
      units.map((unit) => unit.contents().functions.length),
      [0, 1],
    );
  });
});

describe('damaged DWARF', () => {
  const files = [clangFile('O2-dwarf4.elf'), clangFile('O2-dwarf5-lto.elf')];

  it('names the section, the place and the cause', () => {
    const bytes = Buffer.from(files[0]);
    bytes[named(asS1c33(bytes).sections, '.debug_info').offset + 4] = 9;
    assert.throws(() => read(bytes), /\.debug_info at offset 0x6: DWARF version 9 is not one of 2 to 5/);
  });

  it('is refused at once, or else read as far as it goes', () => {
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
    const property = fc.property(fc.constantFrom(...files), changes, (file, edits) => {
      const bytes = Buffer.from(file);
      const sections = asS1c33(file).sections.filter(({ name }) => name.startsWith('.debug_'));
      for (const [section, at, value] of edits) {
        const { offset, size } = sections[section % sections.length];
        bytes[offset + (at % size)] = value;
      }
      let units;
      try {
        ({ units } = read(bytes));
      } catch (error) {
        return assert.ok(error instanceof DamagedDebugData, error as Error);
      }
      for (const { functions, types } of units.map((unit) => unit.contents())) {
        for (const type of types.values()) assert.ok(sizeOf(type) >= 0);
        for (const each of functions) {
          for (const variable of variablesUnder(each)) {
            const pieces = variable.locate(frameAt(each.entry + 16));
            assert.equal(
              pieces.reduce((sum, { size }) => sum + size, 0),
              sizeOf(variable.type),
            );
          }
        }
      }
    });
    fc.assert(property, { seed: 33, numRuns: 500 });
  });
});
