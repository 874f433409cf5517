import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { assemble } from '../../../toolchain/assembler/assemble';
import { listSource } from '../../../toolchain/listings/source';
import { loadProgram } from '../../../toolchain/load-program';
import { C_FIRMWARE, FIXTURES } from '../../cli/command';

const contents = ({ segments }) =>
  segments.map(({ address, bytes }) => `${address}:${Buffer.from(bytes).toString('hex')}`).sort();

function roundTrip(program) {
  const text = [...listSource(program)].join('\n');
  const result = assemble(['program.s'], { readText: () => text });
  assert.deepEqual(
    result.diagnostics.filter(({ severity }) => severity === 'error'),
    [],
  );
  assert.deepEqual(contents(result.program), contents(program));
  return text;
}

const image = (address, bytes, symbols = []) => ({ segments: [{ address, bytes }], symbols, lines: [] });
const wordBytes = (words) => new Uint8Array(Uint16Array.from(words).buffer);

describe('disassembly as source', () => {
  for (const folder of ['c', 'speed', 'llvm'].map((name) => join(FIXTURES, 'firmware', name))) {
    for (const name of readdirSync(folder).filter((file) => /\.(bin|elf)$/.test(file))) {
      it(`gives the bytes of ${name} again`, () => void roundTrip(loadProgram(join(folder, name)).program));
    }
  }

  it('names vectors, calls and branches by label', () => {
    const text = roundTrip(loadProgram(join(C_FIRMWARE, 'hello-O2-stabs.elf')).program);
    assert.match(text, /^\t\.word _start /m);
    assert.match(text, /^\text main@rm .*\n\tcall main@rl /m);
    assert.match(text, /^\tjr\w+ (L_\w{8}) [^]*^\1:$/m);
  });

  it('gives any run of prefixes, branches and other words again, at any address', () => {
    const word = fc.oneof(
      fc.nat(0xffff),
      fc.constantFrom(0xc000, 0xdfff, 0xdff8, 0xc001, 0x1e01, 0x1cfe, 0x18ff, 0x1f02),
    );
    fc.assert(
      fc.property(fc.array(word, { minLength: 1, maxLength: 40 }), fc.nat(3), (words, offset) => {
        roundTrip(image(0xc00000 + offset, wordBytes(words)));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('keeps long fills, and symbols whose names clash or are not names', () => {
    const bytes = Uint8Array.from([...Array(70).fill(0), ...Array(71).fill(0xff)]);
    const symbols = ['a.1', 'a_1', 'a_1_2', '9\n.byte 1', 'nop'].map((name, at) => {
      return { name, address: 0x100 + at, size: 0, kind: 'label', global: false };
    });
    roundTrip(image(0x100, bytes, symbols));
  });
});
