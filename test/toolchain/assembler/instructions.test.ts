import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { wordsOf } from './sources';

describe('assembler: instructions', () => {
  const rows = [...readFileSync('test/fixtures/encodings.tsv', 'utf8').matchAll(/^([\dA-F]{4})\t(.*)$/gm)];
  const source = rows.map((row) => row[2]).join('\n');
  const expected = rows.map((row) => row[1]).join(' ');

  it('encodes every form as the manual does, in either case', () => {
    assert.ok(rows.length >= 120);
    assert.equal(wordsOf(source), expected);
    assert.equal(wordsOf(source.toUpperCase()), expected);
  });

  for (const [line, words] of [
    ['xld.w %r1,0x12345678', 'C246 D159 6F81'],
    ['xld.w %r1,-100', 'DFFE 6DC1'],
    ['xadd %r1,%r1,0x7ffff', 'DFFF 63F1'],
    ['xsub %r1,%r2,100', 'C064 2621'],
    ['xld.w %r1,[%r2+0x48134]', 'C024 C134 3021'],
    ['xld.w %r1,[%sp+0x104]', 'C004 5041'],
    ['xjp 0x100', 'C000 1E80'],
    ['xcall -0xd78', 'DFF9 1C44'],
    ['ext f@rh\next f@rm\ncall f@rl\n.set f, 0xc00004-0xd78', 'DFF8 DFF9 1C44'],
    ['ext v@h\next v@M\nld.w %r1,v@l\n.set v, 0x12345678', 'C246 D159 6F81'],
    ['ext v+4@ah\next v+4@al\nld.w %r1,[%r2]\n.set v, 0x48130', 'C024 C134 3021'],
    ['ext 0x12345678^H\next 0x12345678^M\nld.w %r1,0x12345678^L', 'C246 D159 6F81'],
    ['ext -100^M\nld.w %r1,-100^L', 'DFFE 6DC1'],
    ['ld.w %r0,-1\nld.w %r0,0x3f\njp -1\njp 0xff', '6FF0 6FF0 1EFF 1EFF'],
    ['back: jreq ahead\njp back\nahead: ld.w %r0,[%sp]', '1802 1EFF 5000'],
  ]) {
    it(`assembles ${line.replaceAll('\n', ' / ')}`, () => assert.equal(wordsOf(line), words));
  }
});
