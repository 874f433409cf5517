import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { assemble } from '../../../toolchain/assembler/assemble';
import { bytesOf, pathOf, programOf, run, wordsOf } from './sources';

/** `|` between blanks separates lines. */
const lines = (text) => text.replaceAll(' | ', '\n');
const gas = (text) => `; s1c33: gnu33\n${lines(text)}`;
const ascii = (text) => [...Buffer.from(text)];

describe('assembler: pp33 macros', () => {
  it('replaces parameters, and makes new labels for each call', () => {
    const source = '#macro WAIT $1,$2 | ld.w $1,$2 | $$1: | jrne $$1 | #endm | WAIT %r1,2 | a: WAIT %r2,3';
    assert.equal(wordsOf(lines(source)), wordsOf(lines('ld.w %r1,2 | jrne 0 | ld.w %r2,3 | jrne 0')));
  });

  it('decides conditions in the body at each call', () => {
    const source = '#macro M | #ifdef A | .byte A | #else | .byte 1 | #endif | #endm | M | #define A 2 | M';
    assert.deepEqual(bytesOf(lines(source)), [1, 2]);
  });

  it('reports a fault in a body with the call', () => {
    const [{ line, message }] = run(lines('#macro M $1 | add %r0,$1 | #endm | M 1 | M 99')).diagnostics;
    assert.equal(line, 2);
    assert.match(message, /99 does not fit.*main\.s:5/);
  });
});

describe("assembler: gas macros and C's preprocessor", () => {
  // prettier-ignore
  for (const [title, source, bytes] of [
    ['defaults and named arguments', '.macro m a=1, b=2 | .byte \\a,\\b | .endm | m | M 3 | m ,4 | m b=5 | m 6 + 1 8', [1, 2, 3, 2, 1, 4, 1, 5, 7, 8]],
    ['pasting', '.set x1y,7 | .macro m n | .byte x\\n\\()y | .ascii "<\\n>" | .endm | m 1', [7, ...ascii('<1>')]],
    ['the call counter', '.macro m | l\\@: .byte \\@ | .endm | m | m', [0, 1]],
    ['recursion and .exitm', '.macro m n | .if \\n == 0 | .exitm | .endif | .byte \\n | m \\n-1 | .endm | m 3', [3, 2, 1]],
    ['varargs', '.macro m a, r:vararg | .byte \\r,\\a | .endm | m 1,2,3', [2, 3, 1]],
    ['a macro made by a macro', '.macro a n | .macro \\n v | .byte \\v\\()0 | .endm | .endm | a b | b 1', [10]],
    ['repeats', '.set i,0 | .rept 2 | .irp v,1,2 | .byte \\v+i | .endr | .set i,i+10 | .endr | .irpc c,78 | .byte \\c | .endr', [1, 2, 11, 12, 7, 8]],
    ['conditions', 'a: | .if 0 | .if ? | .endif | .elseif 1 | .byte 1 | .else | ? | .endif | .ifdef a | .byte 2 | .endif | .ifnc a,b | .byte 3 | .endif | .ifb | .byte 4 | .endif', [1, 2, 3, 4]],
    ['a define as plain text', '#define A B+2 | #define B 1 | .byte A*3', [7]],
    ['defines with parameters', '#define F(a, b) \\ | ((a)*(b)) | .byte F(F(1,2),(1+2))', [6]],
    ['# and ##', '#define S(x) #x | #define X(x) S(x) | #define J(a,b) a##b | #define N 4 | .ascii S(N), X(N) | .byte J(1,2), J(,3)', [...ascii('N4'), 12, 3]],
    ['variadic defines', '#define B(a, ...) .byte a, ##__VA_ARGS__ | B(1) | B(2,3,4)', [1, 2, 3, 4]],
    ['a define that names itself', '.set a,1 | #define a a+1 | .byte a', [2]],
    ['#if by the precedence of C', '#define A | #undef A | #if defined(A) && 1/0 | ? | #elif 1+2<<3 == 24 && !B | .byte 1 | #else | ? | #endif', [1]],
    ['comments', '# a remark | #APP | /* a | /* b */ .byte 1 // c | .byte 2 ; d', [1, 2]],
  ]) {
    it(`reads ${title}`, () => assert.deepEqual(bytesOf(gas(source)), bytes));
  }

  it('pastes register names', () => {
    const source = '#define P(r) pushn %r | P(r3) | .irp n,1 | popn %r\\n | .endr';
    assert.equal(wordsOf(gas(source)), '0203 0241');
  });

  it('follows line markers to files that exist', () => {
    const { lines } = programOf({ 'main.s': gas('# 7 "a.S" | nop | # 1 "<built-in>" | nop'), 'a.S': '' });
    assert.deepEqual(
      lines.map(({ file, line }) => [file, line]),
      [
        [pathOf('a.S'), 7],
        [pathOf('main.s'), 5],
      ],
    );
  });

  it('takes defines from the options', () => {
    const { program } = assemble(['a.s'], {
      readText: () => gas('.ifdef N | .byte N | .endif'),
      defines: { N: '5' },
    });
    assert.deepEqual([...program.segments[0].bytes], [5]);
  });

  // prettier-ignore
  for (const [source, message] of [
    ['#error no board', /no board/],
    ['.macro m', /no \.endm/],
    ['.if 1', /no \.endif/],
    ['.macro m a:req | .endm | m', /needs a value for 'a'/],
    ['.macro m | m | m | .endm | m', /100 deep/],
    ['.rept 200000 | .rept 200000 | .endr | .endr', /250000 lines/],
    ['.macro m a | m \\a\\a | .endm | m x', /65536 characters/],
    [`#define D(x) x x | ${'D('.repeat(30)}1${')'.repeat(30)}`, /20000 tokens/],
    ['/* open', /never closed/],
  ]) {
    it(`says ${message.source}`, () => {
      const { diagnostics } = run(gas(source));
      assert.equal(diagnostics.length, 1);
      assert.match(diagnostics[0].message, message);
    });
  }
});

describe('assembler: the built-in include', () => {
  for (const dialect of ['cc33', 'gnu33', 'llvm']) {
    for (const include of ['#include <s1c33.h>', '.include "s1c33.h"']) {
      it(`gives the manual's values to ${include} in ${dialect}`, () => {
        const data = '.byte (T16_0_CTL-0x48100), F16TU0_MASK, F16TU0_SHIFT, VECTOR_16TU0, VECTOR_NMI';
        const source = `; s1c33: ${dialect}\n${include}\n${data}`;
        assert.deepEqual(run(source).diagnostics, []);
        assert.deepEqual(bytesOf(source), [0x86, 4, 2, 30, 7]);
      });
    }
  }
});

describe('assembler: files as they are saved', () => {
  let folder;
  before(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), 's1c33-'))));
  after(() => fs.rmSync(folder, { recursive: true }));

  function bytesFrom(content) {
    fs.writeFileSync(path.join(folder, 'a.s'), content);
    const { program, diagnostics } = assemble([path.join(folder, 'a.s')]);
    assert.deepEqual(diagnostics, []);
    return [...program.segments[0].bytes];
  }

  const clean = '.macro m\nld.w %r1,2\n.endm\nm\n';
  for (const [title, content] of Object.entries({
    'a byte-order mark': `\ufeff${clean}`,
    'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
    'CR LF': clean.replaceAll('\n', '\r\n'),
    'an end-of-file mark': `${clean}\x1ajunk`,
    'upper case and no final newline': clean.toUpperCase().trim(),
    'a 0x5C trail byte at the end of a line': Buffer.from(`#define A // \x95\x5c\n${clean}`, 'latin1'),
  })) {
    it(`reads ${title}`, () => assert.deepEqual(bytesFrom(content), [0x21, 0x6c]));
  }

  it('keeps the bytes of Shift_JIS strings', () => {
    const bytes = [0x95, 0x5c, 0x31, 0xb1, 0x87, 0x90];
    assert.deepEqual(bytesFrom(Buffer.from([...ascii('.ascii "'), ...bytes, 0x22])), bytes);
  });

  it('includes part of a binary file', () => {
    fs.writeFileSync(path.join(folder, 'a.bin'), Buffer.from([1, 0xff, 0x1a, 4]));
    assert.deepEqual(bytesFrom('.incbin "a.bin",1,2'), [0xff, 0x1a]);
  });
});
