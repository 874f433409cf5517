import assert from 'node:assert/strict';
import { detectDialect } from '../../../toolchain/assembler/detect';
import { bytesOf, run } from './sources';

describe('assembler: detecting the dialect', () => {
  // prettier-ignore
  for (const [dialect, sources] of Object.entries({
    cc33: ['nop', '.code\n.word 1', 'xadd %r0,%r0,1', '.word boot', 'nop ; .text', '.ascii "a: .long"', '; s1c33: cc33\n.text'],
    gnu33: ['xadd %r0,1', 'scall f', 'ext doff_hi(x)', '.text\n.word f', '.p2align 1\nxcall f', '1: jp 1b', '.TEXT\r'],
    llvm: ['.text\n.p2align 1', '.cfi_startproc', '/* s1c33: LLVM */'],
  })) {
    for (const source of sources) {
      it(`takes ${JSON.stringify(source)} for ${dialect}`, () => assert.equal(detectDialect(source, 'a.s'), dialect));
    }
  }

  it('looks into includes', () => {
    assert.deepEqual(bytesOf({ 'main.s': '.include "a.inc"\n.word 1', 'a.inc': '.text' }), [1, 0]);
  });

  for (const source of [
    '.word 1',
    '.align 2',
    '.byte 010',
    '.org 0x100',
    '.byte 1+2<<3',
    '.text\n.align 2',
  ]) {
    it(`warns once that ${JSON.stringify(source)} depends on it`, () => {
      const { diagnostics } = run(`${source}\nnop`);
      assert.deepEqual(
        diagnostics.map(({ severity }) => severity),
        ['warning'],
      );
      assert.match(diagnostics[0].message, /dialect.*'; s1c33: /);
      assert.deepEqual(run(`; s1c33: cc33\n${source.replace('.text', '')}\nnop`).diagnostics, []);
    });
  }

  it('is quiet where all dialects agree, or there is a sign', () => {
    for (const source of [
      '.byte 07, 1+2*3',
      'a: .word a, 010',
      '.code\n.align 2',
      '.org 0xc00000\n.word 1',
    ]) {
      assert.deepEqual(run(source).diagnostics, []);
    }
  });
});
