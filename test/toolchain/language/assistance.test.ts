import assert from 'node:assert/strict';
import fc from 'fast-check';
import { costHints, evaluatableAt, registersNear } from '../../../toolchain/language/annotations';
import { complete } from '../../../toolchain/language/completion';
import { hover } from '../../../toolchain/language/hover';
import { quickFixes } from '../../../toolchain/language/quick-fixes';
import { project } from './project';

const open = (source, dialect = 'cc33') => project({ 'a.s': source }, { dialect });

describe('Quick fixes', () => {
  /** The line after each fix for the first problem. */
  function fixed(source, dialect?) {
    const { workspace, problems } = open(source, dialect);
    const [{ file, line, column, message }] = problems('a.s');
    return quickFixes(workspace, { file, line, column }, message).map(({ span, text }) => {
      const old = source.split('\n')[span.line - 1];
      return old.slice(0, span.column - 1) + text + old.slice(span.column - 1 + span.length);
    });
  }

  for (const [source, expected, dialect] of [
    ['CALL far\n.space 400\nfar: ret', 'XCALL far'],
    ['add %r1, -1 ; down', 'sub %r1, 1 ; down'],
    ['add %r1, 1000', 'xadd %r1, %r1, 1000'],
    ['add %r1, 1000', 'xadd %r1, 1000', 'gnu33'],
    ['jp.d %r1\nnop', 'jp %r1'],
    ['ret.d\n; why\nld.w %r0,[%r1]', 'ret'],
    ['a: ext 1\nnop', 'a: '],
    ['start: jp strat', 'start: jp start'],
    ['ld %r0,[%r1]+', 'ld.b %r0,[%r1]+'],
    [' pushm %r3', ' pushn %r3'],
    ['.wrod 1', '.word 1'],
    ['ld.w %r0, r1', 'ld.w %r0, %r1'],
  ]) {
    it(`turns ${JSON.stringify(source)} into "${expected}"`, () =>
      assert.equal(fixed(source, dialect)[0], expected));
  }

  it('offers nothing that would change the unit of an operand', () => {
    assert.deepEqual(fixed('ld.w %r0,[%sp+100]'), []);
    assert.deepEqual(fixed('jp 300'), []);
  });
});

describe('Hovers', () => {
  function shown(source, text) {
    const { workspace, at } = open(source);
    return hover(workspace, at('a.s', text))?.markdown;
  }

  it('gives operation, flags, clocks and encoding, whatever errors other lines have', () => {
    assert.match(shown('ld.w %r0,\nadd %r1,%r2', 'add'), /Add[^]*C V Z N[^]*1 clock[^]*0x2221/);
  });
  it('lists the forms of a half-typed instruction', () => {
    assert.match(shown('add %r1,', 'add'), /add %rd,%rs[^]*add %sp,imm10/);
  });
  it('lists an expansion', () => {
    assert.match(shown('xld.w %r1,0x12345678', 'xld'), /ext 0x246[^]*ext 0x1159[^]*ld.w %r1,0x38[^]*6 bytes/);
  });
  it('gives the effective value anywhere in an ext sequence', () => {
    for (const text of ['ext 0x246', 'ext 0x1159', 'ld.w']) {
      assert.match(shown('ext 0x246\next 0x1159\nld.w %r1,0x38', text), /Effective.*0x12345678/);
    }
  });
  it("gives a symbol's value and an I/O register's fields", () => {
    assert.match(shown('nop\nnext: jp next', 'next'), /0x00c00002/);
    assert.match(shown('.set STATUS, 0x401e2', 'STATUS'), /TDBE0[^]*RDBF0/);
    assert.match(shown('xld.w %r0,0x401e2', '0x4'), /TDBE0/);
  });
  it('explains the names of the built-in include', () => {
    const source = '#include "s1c33.h"\nand %r0, TDBE0_MASK';
    assert.match(shown(source, 'TDBE0'), /0x00000002[^]*0x000401e2/);
  });
  it("keeps the user's text inside its code block", () => {
    assert.match(shown('a: nop ; ``` [x](y)', 'a:'), /^````s1c33\n.*\n````\n/);
  });
  it('says nothing in a comment', () => assert.equal(shown('nop ; add', 'add'), undefined));
});

describe('Completion', () => {
  function offered(line) {
    const { workspace, pathOf } = open(`#define SIZE 4\nboot: nop\n${line}`);
    const { column, items } = complete(workspace, { file: pathOf('a.s'), line: 3, column: line.length + 1 });
    return { column, labels: items.map(({ label }) => label) };
  }

  for (const [line, column, present, absent] of [
    ['a: xld.', 4, 'xld.w', 'boot'],
    ['.', 1, '.word', 'SIZE'],
    [' ld.w %', 7, '%r15', 'boot'],
    [' ld.w %r0,[%sp+S', 16, 'SIZE', 'nop'],
    [' jp ', 5, 'boot', 'nop'],
    [' ext boot@', 10, '@rm', 'boot'],
  ] as const) {
    it(`offers ${present} after "${line}"`, () => {
      const found = offered(line);
      assert.deepEqual(
        [found.column, found.labels.includes(present), found.labels.includes(absent)],
        [column, true, false],
      );
    });
  }

  it('stays out of comments, strings and numbers', () => {
    for (const line of ['nop ; bo', 'nop ; ', '.ascii "bo', 'ext 0x'])
      assert.deepEqual(offered(line).labels, []);
  });
});

describe('Annotations', () => {
  const { workspace, pathOf, at } = open('a: pushn %r3\nxld.w %R4,0x12345678\njreq a\nadd %r4,%r3\n.word 1');

  it('gives sizes and clocks', () => {
    assert.deepEqual(
      costHints(workspace, pathOf('a.s'), 1, 5).map(({ text }) => text),
      ['2 bytes, 4 clocks', '6 bytes, 3 clocks', '2 bytes, 1 clock, 2 if taken', '2 bytes, 1 clock'],
    );
  });
  it('shows each register at its last mention up to the stop', () => {
    const lines = (stop) => registersNear(workspace, pathOf('a.s'), stop).map(({ line }) => line);
    assert.deepEqual(
      [lines(3), lines(4)],
      [
        [1, 2],
        [4, 4],
      ],
    );
  });
  it('evaluates registers and symbols, but not mnemonics', () => {
    const expressions = ['R4', 'a:', 'pushn'].map(
      (text) => evaluatableAt(workspace, at('a.s', text))?.expression,
    );
    assert.deepEqual(expressions, ['%r4', 'a', undefined]);
  });
});

describe('Half-typed lines', () => {
  it('never make a feature throw', () => {
    const pieces =
      'a : , [ ] ( ) " \\ = - 1 %r9 %sp ext add xld.w jp.d .set .macro .endm #define #include #else /*'.split(
        ' ',
      );
    const lines = fc.array(fc.constantFrom(...pieces, ' ', ' ', '\n'), { maxLength: 12 });
    const property = fc.property(lines, fc.constantFrom('cc33', 'gnu33', 'llvm'), (parts, dialect) => {
      const source = parts.join('');
      const { workspace, problems, pathOf } = open(source, dialect);
      for (const { file, line, column, message } of problems('a.s'))
        quickFixes(workspace, { file, line, column }, message);
      for (let column = 1; column <= source.split('\n')[0].length + 1; column++) {
        const place = { file: pathOf('a.s'), line: 1, column };
        hover(workspace, place);
        assert.ok(complete(workspace, place).column <= column);
      }
    });
    fc.assert(property, { seed: 33, numRuns: 200 });
  });
});
