import assert from 'node:assert/strict';
import fc from 'fast-check';
import { sizeOf, typeName } from '../../../toolchain/debug-info/types';
import { InputError } from '../../../toolchain/diagnostics';
import { writeSRecords } from '../../../toolchain/formats/s-records';
import { readSrf } from '../../../toolchain/formats/srf-reader';
import { loadProgram } from '../../../toolchain/load-program';
import { s1c33, scratchFiles } from '../../cli/command';
import { BSS, buildSrf, FAST, ROM } from './srf-program';
import { writeSrf } from './srf-writer';

const HEADING = 'Symbol      File      Section  Type     Address\r\n\r\n';
const brief = ({ name, address, kind }) => [name, address, kind];

describe('SRF33 files', () => {
  const file = scratchFiles();
  const load = (change?) => loadProgram(file('app.srf', buildSrf(file, change).bytes));

  it('run from their reset vector', () => {
    assert.deepEqual(s1c33('run', file('APP', buildSrf(file).bytes)), { status: 0, stdout: '', stderr: '' });
  });

  it('give lines at their run addresses, in the C file, and none to constants after a function', () => {
    const { at } = buildSrf(file);
    const { lines, segments } = load().program;
    assert.deepEqual(lines.slice(0, 2), [
      { address: FAST, end: FAST + 4, file: 'fast.c', line: 3 },
      { address: FAST + 4, end: FAST + 6, file: 'fast.c', line: 4 },
    ]);
    assert.deepEqual(lines.at(-1), {
      address: ROM + at.epilogue,
      end: ROM + at.text,
      file: 'main.c',
      line: 11,
    });
    assert.deepEqual(
      segments.map(({ address, runAddress }) => [address - ROM, runAddress]),
      [
        [0, undefined],
        [at.stored, FAST],
        [at.main, undefined],
      ],
    );
  });

  it('join a CP932 folder whose last byte looks like a backslash', () => {
    const folder = Buffer.of(0x43, 0x3a, 0x5c, 0x95, 0x5c);
    assert.equal(load(([fast]) => [{ ...fast, folder }]).program.lines[0].file, 'C:\\表\\fast.c');
  });

  it("count a symbol's value from its section", () => {
    assert.deepEqual(
      load()
        .program.symbols.map((symbol) => [...brief(symbol), symbol.size])
        .toSpliced(1, 1),
      [
        ['twice', FAST, 'function', 6],
        ['origin', BSS, 'data', 24],
        ['mode', BSS + 24, 'data', 4],
      ],
    );
  });

  it('give structs, arrays, bit fields, enums and typedefs', () => {
    const { types, variables } = load().program.units[1].contents();
    const [point, mode] = variables.map(({ type }) => type);
    assert.deepEqual(
      point.members.map(({ name, type, offset, bits }) => [typeName(type, name), offset, bits]),
      [
        ['int x', 0, undefined],
        ['short grid[2][3]', 4, undefined],
        ['unsigned int low', 16, { lsb: 0, width: 9 }],
        ['unsigned int level', 17, { lsb: 1, width: 5 }],
        ['struct point *next', 20, undefined],
      ],
    );
    assert.equal(point.members[4].type.target, point);
    assert.deepEqual(mode.enumerators, [
      { name: 'OFF', value: -1n },
      { name: 'ON', value: 3n },
    ]);
    assert.deepEqual([...types.keys()], ['struct point', 'enum mode', 'list_t']);
    assert.equal(typeName(types.get('list_t').members[0].type), 'char *[4]');
  });

  it('place a stack parameter where the prologue moves it, and a double in two registers', () => {
    const { program } = load(([fast]) => {
      fast.symbols.splice(3, 1, ['a', 9, 8, 4], ['d', 17, 12, 7], ['b', 9, 12, 4], ['a', 4, 3, 4]);
      return [fast];
    });
    const { variables } = program.units[0].contents().functions[0];
    const register = (number) => ({ kind: 'register', number, size: 4 });
    assert.deepEqual(
      variables.map(({ name, storage, locate }) => [name, storage, locate({ bodySp: 0x1000 })]),
      [
        ['a', 'parameter', [register(3)]],
        ['d', 'parameter', [register(12), register(13)]],
        ['b', 'parameter', [{ kind: 'memory', address: 0x100c, size: 4 }]],
      ],
    );
  });

  it('keep their symbols, with one warning, when debug records are damaged', () => {
    const { program, warnings } = load((modules) =>
      modules.map((module) => ({ ...module, symbols: module.symbols.filter(([name]) => name !== 'ent') })),
    );
    assert.deepEqual(
      program.symbols.map(({ name }) => name),
      ['twice', 'main', 'origin', 'mode'],
    );
    assert.deepEqual([program.lines, program.units, warnings.length], [[], undefined, 1]);
    assert.match(warnings[0].message, /damaged \(functions and blocks do not nest\)/);
  });

  it('end a chain of modules that loops', () => {
    const { bytes } = buildSrf(file);
    bytes.writeUInt32BE(bytes.readUInt32BE(12), bytes.readUInt32BE(12));
    assert.match(readSrf('app.srf', bytes).warnings[0].message, /tables overlap/);
  });

  it('load or are refused whichever bytes are changed', () => {
    const { bytes } = buildSrf(file);
    const edits = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const survives = (changes) => {
      const copy = Buffer.from(bytes);
      for (const [at, byte] of changes) copy[at] = byte;
      try {
        const { program, warnings } = readSrf('app.srf', copy);
        const variables = (program.units ?? []).flatMap((unit) => unit.contents().variables);
        return warnings.length <= 1 && variables.every(({ type }) => sizeOf(type) >= 0);
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(edits, survives), { seed: 33, numRuns: 1000 });
  });

  it('are not written by the assembler', () => {
    const { status, stderr } = s1c33('asm', file('nop.s', ' nop'), '-o', file('out.srf'));
    assert.equal(status, 2);
    assert.match(stderr, /names no output format/);
  });

  it('name objects, libraries and cut files for what they are', () => {
    assert.throws(() => loadProgram(file('a.o', writeSrf([], [], 1))), /a\.o: error: a CC33 object file/);
    assert.throws(() => loadProgram(file('a.lib', '!<lib33>\0\0')), /a CC33 library/);
    assert.throws(() => loadProgram(file('a.srf', 'words')), /not an SRF33 file/);
    assert.throws(
      () => loadProgram(file('a.srf', buildSrf(file).bytes.subarray(0, 110))),
      /section 1 lies past/,
    );
  });
});

describe("lk33's symbol files", () => {
  const file = scratchFiles();
  const SYM = `${HEADING}gcc2_compiled. main.o code local 00c00004\r
boot   C:\\My Files\\lib\\start.lib:boot.o code     global   00c00004\r
tick   timer.o   bss   local   00000a10\r
__SIZEOF_DEFAULT_BSS  $$lk33$$  uscn  global  00000004\r\n`;
  const LISTED = [
    ['boot', ROM + 4, 'label'],
    ['tick', 0xa10, 'data'],
    ['__SIZEOF_DEFAULT_BSS', 4, 'constant'],
  ];
  const records = (address) => writeSRecords({ segments: [{ address, bytes: new Uint8Array(32).fill(1) }] });

  it('are programs of symbols alone, which cannot be run or listed', () => {
    const path = file('names.sym', SYM);
    const { segments, symbols } = loadProgram(path).program;
    assert.deepEqual([segments, symbols.map(brief)], [[], LISTED]);
    for (const command of ['run', 'disasm']) {
      const { status, stderr } = s1c33(command, path);
      assert.equal(status, 2);
      assert.match(stderr, /names\.sym: error: it holds only symbols/);
    }
  });

  it('name a bad row', () => {
    assert.throws(
      () => loadProgram(file('bad.sym', `${HEADING}a a.o code global 00c0`)),
      /bad\.sym:3: error/,
    );
  });

  it('are found beside an image, in either case', () => {
    file('ROM.SYM', SYM);
    const images = {
      'rom.srf': writeSrf(buildSrf(file).sections, []),
      'rom.sa': records(ROM),
      'rom.sa_c00000_c0001f': records(ROM),
      'rom.SA_C00000_C0001F': records(0),
    };
    for (const [name, contents] of Object.entries(images)) {
      const { program, warnings } = loadProgram(file(name, contents));
      assert.deepEqual(
        [program.segments[0].address, program.symbols.map(brief), warnings],
        [ROM, LISTED, []],
      );
    }
  });

  it('add to debug records, unless they are from another build', () => {
    const image = file('app.srf', buildSrf(file).bytes);
    const names = ({ program }) => program.symbols.map(({ name }) => name).join(' ');
    file('app.sym', `${HEADING}twice fast.o code global 00000800\nboot boot.o code global 00c00004`);
    assert.equal(names(loadProgram(image)), 'twice main origin mode boot');
    file('app.sym', `${HEADING}twice fast.o code global 00000900\nboot boot.o code global 00c00004`);
    assert.equal(names(loadProgram(image)), 'twice main origin mode');
    assert.match(loadProgram(image).warnings[0].message, /another build, in which twice/);
  });
});
