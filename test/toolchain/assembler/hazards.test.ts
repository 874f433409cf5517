import assert from 'node:assert/strict';
import { assemble } from '../../../toolchain/assembler/assemble';

function warnings(source) {
  const { diagnostics, program } = assemble(['main.s'], {
    dialect: 'cc33',
    readText: () => source.replaceAll(' | ', '\n'),
  });
  assert.ok(program, JSON.stringify(diagnostics));
  return diagnostics.map(({ line, message }) => `${line}: ${message}`).join('\n');
}

describe('Hazards in source', () => {
  for (const [source, expected] of [
    ['a: jp.d a | ld.w %r0,[%r1]', /^2: ld.w %rd,\[%rb\] is not allowed in the delay slot of jp.d.$/],
    ['a: jreq.d a | b: mlt.w %r0,%r1', /^2: .* not allowed/],
    ['ret.d | add %sp,1', /^2: %sp has already moved/],
    ['ret.d | xld.w %r0,0x1234', /^2: This expands to 2 words/],
    ['jp.d %r1 | add %r0,1', /^1: .* can skip its delay slot/],
    ['ext 1 | sll %r0,1', /^1: This ext has no effect on sll %rd,imm4.$/],
    ['ext 1 | ld.w %r0,[%r1]+', /^1: This ext has no effect/],
    ['ext 1 | ext 2 | ext 3 | ld.w %r0,1', /^2: This ext has no effect: only the first and the last/],
    [
      'ld.w %r9,1 | xld.w [0x1000],%r1 | add %r0,%r9',
      /^2: .* overwrites %r9, whose value line 3 still needs.$/,
    ],
  ] as const) {
    it(`warns of ${source}`, () => assert.match(warnings(source), expected));
  }

  for (const source of [
    'a: jp.d a | add %r0,1',
    'ret.d | ld.ub %r10,%r10',
    'ext 1 | ext 2 | ld.w %r0,[%r1]',
    'xld.w [0x1000],%r1 | ld.w %r2,[%r9]',
    'ld.w %r9,1 | xld.w [0x1000],%r1 | ld.w %r9,2 | add %r0,%r9',
    'ld.w %r9,1 | xld.w [0x1000],%r1 | ret | other: add %r0,%r9',
  ]) {
    it(`accepts ${source}`, () => assert.equal(warnings(source), ''));
  }
});
