import assert from 'node:assert/strict';
import fc from 'fast-check';
import { assemble } from '../../../toolchain/assembler/assemble';
import { pathOf, run } from './sources';

// The source, the text that the error underlines, and its message.
// prettier-ignore
const ERRORS = [
  ['call far\n.space 300\nfar:', 'far', /302 bytes away.*Use xcall/],
  ['add %r1,-1', '-1', /does not fit imm6 \(unsigned, 0 to 63\)\.$/],
  ['or %r1, 8 * 8', '8 * 8', /64 does not fit sign6.*xoor/],
  ['ld.w %r0,[%r1+4]', 'ld.w %r0,[%r1+4]', /Did you mean xld\.w/],
  ['xadd %sp,8', 'xadd %sp,8', /xadd %sp,%sp,n/],
  ['ld.w r0,1', 'r0', /percent sign/],
  ['ld.w %r16,1', '%r16', /Unknown register/],
  [' ld %r0,1', 'ld', /Did you mean ld\.b/],
  ['loop', 'loop', /needs a colon/],
  ['ld.w %r0,', ',', /Expected an operand/],
  ['xjp nowhere', 'nowhere', /Undefined symbol/],
  ['a: xjp a+1', 'a+1', /odd address/],
  ['a: nop\na: nop', 'a', /already defined at .*main\.s:1/],
  ['xld.w %r0,[%sp+2]', '2', /multiple of 4/],
  ['xld.w %r0,[%r9-4]', '[%r9-4]', /cannot be the base/],
  ['xsll %r0,32', '32', /0 to 31/],
  ['.data\nnop', 'nop', /code section/],
  ['.byte 256', '256', /8 bits/],
  ['.word 0x100000000', '0x100000000', /32 bits/],
  ['.word 12ab', '12ab', /not a number/],
  ['.word 1/0', '1/0', /Division by zero/],
  ['.word 1@x', '@x', /Unknown mask/],
  ['.ascii "abc', '"abc', /no closing quote/],
  ['.long 1', '.long', /Unknown directive/],
  ['a: .space a', 'a', /must be a constant/],
  ['.set a, b\n.set b, a', 'a', /depends on itself/],
  ['.org 0\n.word 0\n.org 2\nnop', 'nop', /overlaps/],
  ['.space 0x4000000\n.byte 1', '.space', /64 MB/],
  [`.word ${'('.repeat(9999)}`, '(', /200 terms/],
  ['#include "none.inc"', '"none.inc"', /Cannot read/],
  ['#include "main.s"', '"main.s"', /include itself/],
  ['#ifdef A', '#ifdef', /no #endif/],
  ['#endif', '#endif', /no #ifdef/],
  ['#define BIG 99\nadd %r0,BIG', 'BIG', /99 does not fit/],
];

describe('assembler: diagnostics', () => {
  for (const [source, underlined, message] of ERRORS) {
    it(`rejects ${source.slice(0, 40).replaceAll('\n', ' / ')}`, () => {
      const { program, diagnostics } = run(source, [], 'cc33');
      assert.equal(program, undefined);
      assert.equal(diagnostics.length, 1);
      const [{ line, column, length }] = diagnostics;
      assert.equal(source.split('\n')[line - 1].slice(column - 1, column - 1 + length), underlined);
      assert.match(diagnostics[0].message, message);
    });
  }

  it('lists the errors of every stage and file in one run', () => {
    const { diagnostics } = run({ 'main.s': 'jp x\na: ?\njp a\n#include "a.inc"', 'a.inc': '\n .byte 999' });
    assert.deepEqual(
      diagnostics.map(({ file, line, column }) => [file, line, column]),
      // prettier-ignore
      [[pathOf('main.s'), 1, 4], [pathOf('main.s'), 2, 4], [pathOf('a.inc'), 2, 8]],
    );
  });

  it('explains a missing .global, and rejects a global defined twice', () => {
    assert.match(run({ 'a.s': 'xcall f', 'b.s': 'f: ret' }).diagnostics[0].message, /add '\.global f'/);
    assert.match(run({ 'a.s': '.comm v 4', 'b.s': '.comm v 4' }).diagnostics[0].message, /also defined/);
  });

  it('names a file that does not exist', () => {
    const file = pathOf('none.s');
    assert.deepEqual(assemble([file]).diagnostics, [
      { severity: 'error', file, message: 'cannot read the file: no such file or folder' },
    ]);
  });

  it('warns of delay slot hazards and redefinitions, and still assembles', () => {
    const { program, diagnostics } = run('jp.d %r0\nxld.w %r0,64\n#define A 1\n#define A 1\n#define A 2');
    assert.ok(program);
    const places = diagnostics.map(({ severity, line }) => `${severity} ${line}`);
    assert.deepEqual(places, ['warning 1', 'warning 2', 'warning 5']);
  });

  it('answers any jumble of tokens with a program or an error that has a place', () => {
    const pieces =
      `xld.w xjp jp xadd xsll .set .word .org .space .comm .ascii #define #ifdef #else #include a a: b
      %r0 %sp [ ] , + - ( ) 1 300 @m ^H " "\\q" ' /* */ constructor \u{1f600}`.split(/\s+/);
    const line = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((parts) => parts.join(' '));
    const check = (lines) => {
      const { program, diagnostics } = run(lines.join('\n'));
      assert.equal(
        !program,
        diagnostics.some(({ severity }) => severity === 'error'),
      );
      assert.ok(diagnostics.every(({ line, column, length }) => line > 0 && column > 0 && length > 0));
    };
    fc.assert(fc.property(fc.array(line), check), { seed: 33, numRuns: 500 });
  });
});
