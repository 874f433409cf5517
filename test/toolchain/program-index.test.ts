import assert from 'node:assert/strict';
import { join } from 'node:path';
import { loadProgram } from '../../toolchain/load-program';
import { ProgramIndex } from '../../toolchain/program-index';
import { C_FIRMWARE } from '../cli/command';

describe('program index', () => {
  // The addresses are those that readelf prints.
  const index = new ProgramIndex(loadProgram(join(C_FIRMWARE, 'types-paged.elf')).program);

  it("names code by its function, not by the compiler's labels", () => {
    assert.equal(index.nameOf(0xc00258), 'main+0x30');
    assert.equal(index.functionAt(0xc00258).name, 'main');
  });

  it('ends a function of unknown size at the next global label', () => {
    assert.equal(index.functionAt(0xc00524).name, 'show');
    assert.equal(index.functionAt(0xc00528).name, '__divsi3');
  });

  it("prefers a variable to the linker's marker at the same address", () => {
    assert.equal(index.nameOf(0x100000), 'g_s8');
    assert.equal(index.nameOf(0x100030), 'g_matrix+0x8');
  });

  it('finds constants by name only, and nothing outside the program', () => {
    assert.equal(index.symbolNamed('__dp').kind, 'constant');
    for (const address of [0, 0x100200, 0xc00000, 0xd00000]) assert.equal(index.symbolAt(address), undefined);
    assert.equal(index.functionAt(0xc0071c), undefined);
  });

  it('finds lines by address and by file', () => {
    const lines = [
      { address: 8, end: 10, file: 'a.s', line: 2 },
      { address: 4, end: 6, file: 'b.s', line: 7 },
      { address: 0, end: 4, file: 'a.s', line: 1 },
    ];
    const index = new ProgramIndex({ segments: [], symbols: [], lines });
    assert.deepEqual(
      [2, 4, 6, 8, 10].map((address) => index.lineAt(address)?.line),
      [1, 7, undefined, 2, undefined],
    );
    assert.deepEqual(index.linesOf('a.s'), [lines[2], lines[0]]);
    assert.deepEqual(index.files, ['a.s', 'b.s']);
  });
});
