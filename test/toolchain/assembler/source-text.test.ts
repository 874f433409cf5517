import assert from 'node:assert/strict';
import { bytesOf, pathOf, programOf, symbolOf, wordsOf } from './sources';

describe('assembler: expressions', () => {
  // prettier-ignore
  for (const [text, value] of [
    ['1+2<<3', 24], ['2+3*4', 14], ['(2 + 3) * 4', 20], ['1|6^3&2', 5], ['10-3-2', 5], ['-7/2', -3],
    ['-7%%2', -1], ['0x80000000>>31', -1], ['~0b101', -6], ['010', 10], ["'A'+'\\n'", 75], ["';'", 59],
    ['0x48134^AH', 0x24], ['0x48134^AL+1', 0x135], ['0x10001*0x10001', 0x20001],
  ]) {
    it(`makes ${value} of ${text}`, () => {
      assert.equal(Buffer.from(bytesOf(`.word ${text}`)).readInt32LE(), value);
    });
  }
});

describe('assembler: directives and preprocessor', () => {
  // prettier-ignore
  for (const [title, source, bytes] of [
    ['lists with commas or blanks', '.byte 1,2 3 -1, 5 - 1 (2 -1)', [1, 2, 3, 255, 4, 1]],
    ['self-aligning data', '.byte 1\n.half 2\n.byte 3\n.word 4', [1, 0, 2, 0, 3, 0, 0, 0, 4, 0, 0, 0]],
    ['strings', '.ascii "a;\\t\\101\\x42\\0\\"//"', [97, 59, 9, 65, 66, 0, 34, 47, 47]],
    ['.space and .align', '.set N 1\n.space N\n.align 2\n.byte 9', [0, 0, 0, 0, 9]],
    ['symbols in a list', 'a: .word a, b\nb:', [0, 0, 0xc0, 0, 8, 0, 0xc0, 0]],
    ['constants that refer ahead', '.set SIZE, b-a\na: .byte SIZE, 0\nb:', [2, 0]],
    ['debug directives', '.file "a.c"\n.loc 3\n.def x, val 0, scl 2, endef\n.byte 1\n.endfile', [1]],
    ['a numeric #define as if parenthesised', '#define A 1+2\n#define B A*2\n.byte B*2', [12]],
    ['nested conditions', '#define A\n#ifdef A\n#ifndef A\n?\n#else\n.byte 1\n#endif\n#else\n#ifdef B\n#else\n?\n#endif\n#endif', [1]],
    ['comments', '// a\n.byte /* b */ 1 ; c\n/* d\ne */ .byte 2 // f\n/*\n*/', [1, 2]],
    ['a comment that ends with its line', '/* a\n.byte 1\n/* b */\n/* c\n.byte 2', [1, 2]],
    ['any line ending', '.byte 1\r\n.byte 2\r.byte 3', [1, 2, 3]],
  ]) {
    it(`reads ${title}`, () => assert.deepEqual(bytesOf(source), bytes));
  }

  it('moves a label with the item that aligns itself', () => {
    assert.equal(symbolOf(programOf('.byte 1\na: nop'), 'a').address, 0xc00002);
  });

  it('replaces registers and mnemonics by #define', () => {
    assert.equal(wordsOf('#define P %r2\n#define MOV ld.w\nMOV %r1,[P]+'), '3121');
  });

  it('finds includes beside their includer, then on the search path', () => {
    const sources = {
      'main.s': '#include "sub\\a.inc"',
      'sub/a.inc': '#include "b.inc"\n#include "c.inc"',
      'sub/b.inc': '.byte 1',
      'lib/b.inc': '.byte 9',
      'lib/c.inc': '.byte 2',
    };
    assert.deepEqual([...programOf(sources, [pathOf('lib')]).segments[0].bytes], [1, 2]);
  });
});
