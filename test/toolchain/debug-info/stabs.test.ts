// Addresses and places are those that `objdump --stabs` and `readelf -s` list; types follow from the C sources.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { STAB } from '../../../toolchain/debug-info/stabs/records';
import { readStabs } from '../../../toolchain/debug-info/stabs/read-stabs';
import { sizeOf, typeName } from '../../../toolchain/debug-info/types';
import { ElfFile, SHF } from '../../../toolchain/formats/elf-file';
import { readElf } from '../../../toolchain/formats/elf-reader';
import { C_FIRMWARE } from '../../cli/command';

function load(name, change?) {
  const bytes = readFileSync(join(C_FIRMWARE, `${name}.elf`));
  const elf = new ElfFile(name, bytes);
  change?.(bytes, (section) => elf.sections.find((each) => each.name === section));
  return readElf(new ElfFile(name, bytes));
}

const contentsOf = (name) => load(name).program.units[0].contents();
const named = (list, name) => list.find((each) => each.name === name);
const place = (piece) => piece.address ?? (piece.kind === 'gone' ? 'gone' : `r${piece.number}`);
const homes = ({ variables }) =>
  variables.map((each) => `${each.name}@${each.locate({ bodySp: 0 }).map(place).join()}`).join(' ');

/** Reads rows of kind, text, value and line as the stabs of a program with code from 0x100 to 0x200. */
function read(...rows) {
  const table = Buffer.alloc(12 * rows.length);
  let strings = Buffer.alloc(1);
  rows.forEach(([kind, text, value = 0, line = 0], at) => {
    table.writeUInt32LE(strings.length, 12 * at);
    table.writeUInt32LE(kind + line * 0x10000, 12 * at + 4);
    table.writeUInt32LE(value, 12 * at + 8);
    strings = Buffer.concat([strings, Buffer.from(text), Buffer.alloc(1)]);
  });
  const sections = [
    { name: '.text', flags: SHF.alloc, address: 0x100, size: 0x100 },
    { name: '.stab', bytes: table },
    { name: '.stabstr', bytes: strings },
  ];
  return readStabs({ sections, contentsOf: ({ bytes }) => bytes, symbols: () => [] });
}

const INT = 'int:t(0,1)=r(0,1);-2147483648;2147483647;';
const unitOf = (...texts) => [
  [STAB.source, 'a.c', 0x100],
  ...[INT, ...texts].map((text) => [STAB.local, text]),
];
const typesOf = (...texts) => read(...unitOf(...texts)).units[0].contents().types;

describe('stabs from GNU33', () => {
  it('gives the lines of C and of assembly, and none to code built without them', () => {
    const { lines } = load('calls-O0-stabs').program;
    const at = (address) => lines.find((each) => address >= each.address && address < each.end);
    assert.deepEqual(at(0xc00126), { address: 0xc00126, end: 0xc0012c, file: 'crt0.s', line: 14 });
    assert.deepEqual(at(0xc001d8), { address: 0xc001d8, end: 0xc001dc, file: 'calls.c', line: 17 });
    assert.deepEqual([at(0xc00726).file, at(0xc00728)], ['divide.s', undefined]);
  });

  it('gives parameters their real homes, and nests blocks', () => {
    const { functions } = contentsOf('calls-O2-stabs');
    assert.equal(homes(named(functions, 'seven')), 'a@r6 b@r7 c@r8 d@r9 e@r12 f@r5 g@r11');
    assert.equal(homes(named(functions, 'total')), 'count@r5 ap@r6 sum@r7');
    const sort = named(functions, 'sort');
    assert.equal(homes(sort), 'a@0 n@4 less@8 i@r5 j@r0');
    assert.equal(homes(sort.blocks[0]), 'key@12');
    assert.deepEqual(sort.blocks[0].ranges, [{ address: 0xc00286, end: 0xc002ca }]);
    assert.equal(typeName(sort.type), 'void (int *, int, int (*)())');
  });

  it('places statics, and tells the two kinds of 64-bit integer by name', () => {
    const { functions, variables, types } = contentsOf('types-O0-stabs');
    assert.equal(homes(named(functions, 'next_id')), `id@${0x10005c}`);
    assert.equal(place(named(variables, 's_nodes').locate()[0]), 0x100064);
    const shapes = ['char', 'unsigned int', 'long long int', 'long long unsigned int', '_Bool'].map(
      (name) => {
        const { size, signed } = types.get(name);
        return `${signed ? 's' : 'u'}${size}`;
      },
    );
    assert.deepEqual(shapes, ['s1', 'u4', 's8', 'u8', 'u1']);
  });

  it('reads records, bit fields, enums and arrays', () => {
    const { variables, types } = contentsOf('types-O0-stabs');
    assert.deepEqual(
      types.get('struct shape').members.map(({ name, type, offset }) => `${offset} ${typeName(type, name)}`),
      [
        '0 char name[8]',
        '8 enum color color',
        '12 point_t corner[2]',
        '20 struct flags flags',
        '24 int (*area)()',
      ],
    );
    assert.deepEqual(named(types.get('struct flags').members, 'wide').bits, { lsb: 9, width: 17 });
    assert.deepEqual(
      types.get('enum color').enumerators.map(({ value }) => value),
      [0n, 5n, 6n, -1n],
    );
    assert.equal(types.get('struct node').members[1].type.target, types.get('struct node'));
    assert.equal(typeName(named(variables, 'g_matrix').type), 'int [2][3]');
  });

  it('gives function symbols the size and kind that the symbol table lacks', () => {
    const { program } = load('calls-O0-stabs', (bytes, section) => {
      // Symbol 219, factorial, loses its type.
      bytes[section('.symtab').offset + 219 * 16 + 12] = 0x10;
    });
    const { kind, size } = named(program.symbols, 'factorial');
    assert.deepEqual([kind, size], ['function', 0xc001dc - 0xc0017e]);
  });

  for (const [name, section] of [
    ['calls-O0-stabs', '.stab'],
    ['calls-O0-dwarf2', '.debug_info'],
  ]) {
    it(`keeps the symbols, with one warning, when ${section} is damaged`, () => {
      const { program, warnings } = load(name, (bytes, find) => {
        bytes.fill(0xee, find(section).offset, find(section).offset + 60);
      });
      assert.equal(warnings.length, 1);
      assert.match(warnings[0].message, /debug data is damaged/);
      assert.deepEqual([program.lines, program.units], [[], undefined]);
      assert.equal(named(program.symbols, 'factorial').address, 0xc0017e);
    });
  }

  it('survives any changed bytes', () => {
    const change = fc.tuple(fc.constantFrom('.stab', '.stabstr'), fc.nat(), fc.nat(255));
    const property = fc.property(fc.array(change, { maxLength: 8 }), (changes) => {
      const { program, warnings } = load('types-O0-stabs', (bytes, find) => {
        for (const [name, at, byte] of changes) bytes[find(name).offset + (at % find(name).size)] = byte;
      });
      program.units?.forEach((unit) => unit.contents().types.forEach((type) => typeName(type)));
      assert.equal(warnings.length, program.units ? 0 : 1);
    });
    fc.assert(property, { seed: 33, numRuns: 200 });
  });
});

describe('stabs that the samples lack', () => {
  it('joins continuation lines', () => {
    const types = typesOf('p:T(0,2)=s8x:(0,1),0,32;\\', 'y:(0,1),32,32;;');
    assert.deepEqual(
      types.get('struct p').members.map(({ name }) => name),
      ['x', 'y'],
    );
  });

  it('completes forward references, and leaves an unknown tag opaque', () => {
    const types = typesOf('a:t(0,2)=*(0,3)=xsp:', 'b:t(0,5)=*(0,6)=xuq:', 'p:T(0,4)=s4x:(0,1),0,32;;');
    assert.equal(types.get('a').target.members[0].name, 'x');
    assert.deepEqual(types.get('b').target, { kind: 'union', name: 'union q', size: 0, members: [] });
  });

  it('reads octal bounds, size attributes, qualifiers and plain type numbers', () => {
    const types = typesOf(
      's64:t2=@s64;r2;01000000000000000000000;0777777777777777777777;',
      'u32:t3=r3;0000000000000;0037777777777;',
      's32:t4=r4;0020000000000;0017777777777;',
      'port:t5=B6=k3',
    );
    const shapes = ['s64', 'u32', 's32', 'port'].map((name) => [
      sizeOf(types.get(name)),
      types.get(name).signed,
    ]);
    assert.deepEqual(shapes, [
      [8, true],
      [4, false],
      [4, true],
      [4, false],
    ]);
  });

  it('ends a cycle of types, and loses only the symbol that it cannot read', () => {
    const types = typesOf('loop:t(0,2)=*(0,3)=(0,2)', 'bad:t(0,4)=?', 'good:t(0,5)=(0,1)');
    assert.deepEqual(
      [types.get('loop').target.kind, types.has('bad'), types.get('good').size],
      ['void', false, 4],
    );
  });

  it('finds the types of a header that the linker kept in an earlier unit', () => {
    const { units } = read(
      ...unitOf(),
      [STAB.beginInclude, 'p.h', 7],
      [STAB.local, 'p:T(1,1)=s4x:(0,1),0,32;;'],
      [STAB.beginInclude, 'p.h', 8],
      [STAB.local, 'q:T(2,1)=s8x:(0,1),0,32;;'],
      [STAB.source, 'b.c', 0x100],
      [STAB.beginInclude, 'other.h', 1],
      [STAB.reusedInclude, 'p.h', 7],
      [STAB.data, 'v:S(2,1)', 0x40],
    );
    const { variables, types } = units[1].contents();
    assert.equal(typeName(variables[0].type.members[0].type), 'int');
    assert.deepEqual([typeName(variables[0].type), [...types.keys()]], ['struct p', ['struct p']]);
  });

  it('joins directories, decodes Shift_JIS, and honours stated sizes and discarded functions', () => {
    const { lines } = read(
      [STAB.source, 'C:/src/', 0x100],
      // The last byte of this character is a backslash's.
      [STAB.source, [0x95, 0x5c], 0x100],
      [STAB.function, 'f:F1', 0x100],
      [STAB.line, '', 0, 3],
      [STAB.subSource, 'D:\\inc\\x.h', 0x104],
      [STAB.line, '', 4, 9],
      [STAB.function, '', 10],
      [STAB.function, 'unused:F1', 0],
      [STAB.line, '', 0, 20],
    );
    assert.deepEqual(lines, [
      { address: 0x100, end: 0x104, file: 'C:/src/表', line: 3 },
      { address: 0x104, end: 0x10a, file: 'D:\\inc\\x.h', line: 9 },
    ]);
  });

  it('splits a double over two registers, and tells a shadowing local from a parameter', () => {
    const { units } = read(
      ...unitOf('double:t(0,2)=r(0,1);8;0;'),
      [STAB.function, 'f:F(0,1)', 0x100],
      [STAB.register, 'd:P(0,2)', 6],
      [STAB.register, 'lost:P(0,1)', 0xffffffff],
      [STAB.parameter, 'n:p(0,1)', 4],
      [STAB.register, 'n:r(0,1)', 1],
      [STAB.beginBlock, '', 8],
      [STAB.endBlock, '', 12],
    );
    const [f] = units[0].contents().functions;
    assert.deepEqual([homes(f), homes(f.blocks[0])], ['d@r6,r7 lost@gone n@4', 'n@r1']);
  });
});
