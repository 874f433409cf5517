import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError } from '../../../toolchain/diagnostics';
import { loadProgram } from '../../../toolchain/load-program';
import { saveProgram } from '../../../toolchain/save-program';
import { C_FIRMWARE, scratchFiles } from '../../cli/command';

const fixture = (name) => readFileSync(join(C_FIRMWARE, name));
const layout = ({ segments }) => segments.map(({ address, bytes }) => [address, bytes.length]);

function patched(name, change) {
  const bytes = fixture(name);
  change(bytes);
  return bytes;
}

describe('program images', () => {
  const file = scratchFiles();
  const load = (name, contents) => loadProgram(file(name, contents));
  const rom = [{ address: 0xc00000, bytes: new Uint8Array(fixture('hello.bin')) }];

  for (const name of ['hello.mot', 'hello.hex', 'hello.bin']) {
    it(`recognises ${name} by its content`, () => {
      assert.deepEqual(load('unnamed', fixture(name)).program.segments, rom);
    });
  }

  it('reads records as an editor may save them', () => {
    for (const name of ['hello.mot', 'hello.hex']) {
      const text = `\ufeff\r\n${fixture(name).toString().toLowerCase().replace(/\r?\n/g, ' \r\n\r\n')}\x1a`;
      const { program } = load('edited.txt', Buffer.from(text, 'utf16le'));
      assert.deepEqual([program.segments, program.entry], [rom, 0xc00120]);
    }
  });

  it('moves a ROM whose records count from 0 to 0xC00000, with a warning', () => {
    const { program, warnings } = load('rom.sa', 'S30B000000000400C000000030\nS70500000000FA\n');
    assert.deepEqual(layout(program), [[0xc00000, 6]]);
    assert.match(warnings[0].message, /count from 0/);
  });

  it('loads ELF segments at their load addresses, without the headers, section table or not', () => {
    const stored = [
      [0xc00000, 0x76c],
      [0xc0076c, 0x60],
    ];
    assert.deepEqual(layout(load('paged', fixture('types-paged.elf')).program), [
      [0x100060, 0x1c],
      ...stored,
    ]);
    const stripped = patched('types-paged.elf', (bytes) => bytes.fill(0, 48, 52));
    assert.deepEqual(layout(load('stripped', stripped).program), [
      [0x100060, 0x1c],
      [0x100000, 0x60],
      ...stored,
    ]);
  });

  it('accepts ELF machine 0', () => {
    const old = patched('types-paged.elf', (bytes) => bytes.fill(0, 18, 20));
    assert.deepEqual(load('old.elf', old).warnings, []);
  });

  const refusals = [
    ['empty.bin', '', /the file is empty/],
    ['notes.txt', 'Some words.', /not a program/],
    ['text.elf', 'Some words.', /not an ELF file/],
    ['short.elf', fixture('types-paged.elf').subarray(0, 9000), /truncated/],
    ['arm.elf', patched('types-paged.elf', (bytes) => (bytes[18] = 40)), /another processor \(ARM\)/],
    ['pe.elf', patched('types-paged.elf', (bytes) => (bytes[39] = 0x50)), /C33 PE core/],
    ['adv.elf', patched('types-paged.elf', (bytes) => (bytes[39] = 0x41)), /C33 ADV core/],
    ['object.o', patched('types-paged.elf', (bytes) => (bytes[16] = 1)), /link it first/],
    ['sum.mot', 'S0030000FC\nS1040000AA00\nS9030000FC', /:2:11: error: the checksum is 0x00, .* give 0x51/],
    ['digit.mot', 'S0030000FC\nS10400G0AA51', /:2:7: error: "G" is not a hexadecimal digit/],
    ['cut.mot', 'S1040000AA51', /cut short/],
    ['count.mot', 'S1040000AA51\nS5030002FA\nS9030000FC', /:2:1: .*2 data records .* has 1/],
    ['clash.mot', 'S1040000AA51\nS1040000AB50\nS9030000FC', /:2:1: .*different byte at 0x00000000/],
    ['length.hex', ':02000000AA54', /12 digits, but its count calls for 14/],
    ['cut.hex', ':01000000AA55', /cut short/],
    ['type.hex', ':00000006FA', /unknown record type 6/],
    ['bare.hex', ':00000001FF', /no code or data/],
  ];
  for (const [name, contents, message] of refusals) {
    it(`says what is wrong with ${name}`, () => {
      assert.throws(
        () => load(name, contents),
        (error) => error instanceof InputError && error.message.includes(name) && message.test(error.message),
      );
    });
  }

  it('reads or cleanly refuses an ELF file with damaged headers', () => {
    const place = fc.oneof(fc.integer({ min: 4, max: 147 }), fc.integer({ min: 12624, max: 13100 }));
    const property = fc.property(fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 4 }), (changes) => {
      const bytes = patched('types-paged.elf', (bytes) =>
        changes.forEach(([at, byte]) => (bytes[at] = byte)),
      );
      try {
        return load('damaged.elf', bytes).program.segments.length > 0;
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(property, { seed: 33, numRuns: 300 });
  });

  const program = {
    segments: [
      { address: 0x100001, bytes: Uint8Array.of(1, 2, 3) },
      { address: 0xc0fff5, bytes: Uint8Array.from({ length: 40 }, (_, at) => at) },
    ],
    entry: 0xc0fff6,
    symbols: [
      { name: 'loop', address: 0xc0fff8, size: 0, kind: 'label', global: false },
      { name: 'SIZE', address: 0x100001, size: 0, kind: 'constant', global: false },
      { name: 'main', address: 0xc0fff6, size: 8, kind: 'function', global: true },
      { name: 'count', address: 4, size: 4, kind: 'data', global: true },
    ],
    lines: [],
  };
  for (const extension of ['elf', 'mot', 'hex']) {
    it(`reads back the .${extension} file that it writes`, () => {
      saveProgram(program, file(`out.${extension}`));
      const symbols = extension === 'elf' ? program.symbols : [];
      assert.deepEqual(loadProgram(file(`out.${extension}`)).program, { ...program, symbols });
    });
  }

  it('fills the gaps of a raw image with 0xFF, and refuses bytes outside the ROM', () => {
    saveProgram({ ...program, segments: [{ address: 0xc00002, bytes: Uint8Array.of(7) }] }, file('gap.bin'));
    assert.deepEqual([...readFileSync(file('gap.bin'))], [0xff, 0xff, 7]);
    assert.throws(() => saveProgram(program, file('ram.bin')), /bytes at 0x00100001 to 0x00100003/);
  });
});
