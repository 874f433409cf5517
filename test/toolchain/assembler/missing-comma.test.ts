import assert from 'node:assert/strict';
import { assemble } from '../../../toolchain/assembler/assemble';

describe('two registers with no comma between them', () => {
  const inDialect = (dialect) => assemble(['a.s'], { dialect, readText: () => 'and %r1 %r2' });

  it('assemble in GNU33, with a warning', () => {
    const { program, diagnostics } = inDialect('gnu33');
    assert.deepEqual([...program.segments[0].bytes], [0x21, 0x32]);
    assert.deepEqual(
      diagnostics.map(({ severity, column }) => [severity, column]),
      [['warning', 9]],
    );
  });

  it('are an error in the other dialects', () => {
    for (const dialect of ['cc33', 'llvm'])
      assert.match(inDialect(dialect).diagnostics[0].message, /Expected ','/);
  });
});
