import assert from 'node:assert/strict';
import { wordsOf } from './sources';

// Each extended instruction, and the plain ones that Epson's compiler manual gives for it.
// prettier-ignore
const EXPANSIONS = [
  ['xadd %r1,%r1,0x3f', 'add %r1,0x3f'],
  ['xadd %r1,%r1,0x40', 'ext 1 / add %r1,0'],
  ['xsub %r1,%r1,0x80000', 'ext 1 / ext 0 / sub %r1,0'],
  ['xadd %r1,%r1,-1', 'ext 0x1fff / ext 0x1fff / add %r1,0x3f'],
  ['xadd %r1,%r2,0', 'ext 0 / add %r1,%r2'],
  ['xadd %r1,%r2,0x1fff', 'ext 0x1fff / add %r1,%r2'],
  ['xadd %r1,%r2,0x2000', 'ext 1 / ext 0 / add %r1,%r2'],
  ['xsub %r1,%r2,0x3ffffff', 'ext 0x1fff / ext 0x1fff / sub %r1,%r2'],
  ['xsub %r1,%r2,0x4000000', 'ld.w %r1,%r2 / ext 0x80 / ext 0 / sub %r1,0'],
  ['xsub %sp,%sp,0xffc', 'sub %sp,0x3ff'],
  ['xadd %sp,%sp,0x1000', 'ld.w %r9,%sp / ext 0x40 / add %r9,0 / ld.w %sp,%r9'],
  ['xadd %r1,%sp,8', 'ld.w %r1,%sp / add %r1,8'],
  ['xsub %r1,%r1,%sp', 'ld.w %r9,%sp / sub %r1,%r9'],
  ['xadd %sp,%sp,%r3', 'ld.w %r9,%sp / add %r9,%r3 / ld.w %sp,%r9'],
  ['xcmp %r1,-32', 'cmp %r1,0x20'],
  ['xcmp %r1,32', 'ext 0 / cmp %r1,0x20'],
  ['xcmp %r1,-0x40000', 'ext 0x1000 / cmp %r1,0'],
  ['xnot %r1,0x40000', 'ext 0 / ext 0x1000 / not %r1,0'],
  ['xcmp %r1,%sp', 'ld.w %r9,%sp / cmp %r1,%r9'],
  ['xcmp %sp,%r1', 'ld.w %r9,%sp / cmp %r9,%r1'],
  ['xand %r1,%r1,0xff', 'ext 3 / and %r1,0x3f'],
  ['xoor %r1,%r2,0xff', 'ext 0xff / or %r1,%r2'],
  ['xxor %r1,%r2,-1', 'ld.w %r1,%r2 / xor %r1,0x3f'],
  ['xsrl %r1,0', 'srl %r1,0'],
  ['xsll %r1,19', 'sll %r1,8 / sll %r1,8 / sll %r1,3'],
  ['xsra %r1,16', 'sra %r1,8 / sra %r1,8'],
  ['xsla %r1,9', 'sla %r1,8 / sla %r1,1'],
  ['xrr %r1,8', 'rr %r1,8'],
  ['xrl %r1,%r2', 'ld.w %r9,%r2 / and %r9,0x1f / cmp %r9,8 / jrle 4 / rl %r1,8 / jp.d -3 / sub %r9,8 / rl %r1,%r9'],
  ['xld.w %r1,0xffffffff', 'ld.w %r1,0x3f'],
  ['a: xld.w %r1,a+1', 'ext 0x18 / ext 0 / ld.w %r1,1'],
  ['.comm v 4 / xld.w %r1,v+4', 'ld.w %r1,4'],
  ['xld.w %r1,[%sp+252]', 'ld.w %r1,[%sp+63]'],
  ['xld.uh %r1,[%sp+126]', 'ld.uh %r1,[%sp+63]'],
  ['xld.b [%sp+64],%r1', 'ext 1 / ld.b [%sp+0],%r1'],
  ['xld.h [%sp+0x80002],%r1', 'ext 1 / ext 0 / ld.h [%sp+2],%r1'],
  ['xbset [%sp],1', 'ld.w %r9,%sp / bset [%r9],1'],
  ['xbclr [%sp+65],1', 'ld.w %r9,%sp / ext 1 / add %r9,1 / bclr [%r9],1'],
  ['xld.ub %r1,[%r2]', 'ld.ub %r1,[%r2]'],
  ['xld.w [%r2+0],%r1', 'ld.w [%r2],%r1'],
  ['xbtst [%r2+5],7', 'ext 5 / btst [%r2],7'],
  ['xld.w %r1,[%r2-4]', 'ext 0x1fff / ext 0x1fff / ld.w %r9,0x3c / add %r9,%r2 / ld.w %r1,[%r9]'],
  ['xld.h %r1,[16]', 'ld.w %r9,16 / ld.h %r1,[%r9]'],
  ['xbnot [0x402d1],0', 'ext 0 / ext 0x100b / ld.w %r9,0x11 / bnot [%r9],0'],
  ['xld.w [%sp+4],%sp', 'ld.w %r9,%sp / ld.w [%sp+1],%r9'],
  ['xld.w [%r2+4],%sp', 'ld.w %r9,%sp / ext 4 / ld.w [%r2],%r9'],
  ['xld.w [8],%sp', 'ld.w %r9,%sp / pushn %r0 / ld.w %r0,8 / ld.w [%r0],%r9 / popn %r0'],
  ['xld.w [%r0+0x4000000],%sp', 'ld.w %r9,%sp / pushn %r1 / ext 0x80 / ext 0 / ld.w %r1,0 / add %r1,%r0 / ld.w [%r1],%r9 / popn %r1'],
  ['xjp -6', 'jp -3'],
  ['xjreq.d 254', 'jreq.d 127'],
  ['xjrule -258', 'ext 0x1fff / jrule 0x7f'],
  ['xcall.d 0x1ffffe', 'ext 0xfff / call.d 0xff'],
  ['xjp 0x200000', 'ext 0 / ext 0x1000 / jp 0'],
  ['xjp -0x400000', 'ext 0x1ff8 / ext 0 / jp 0'],
];

describe('assembler: extended instructions', () => {
  const words = (steps) => wordsOf(steps.replaceAll(' / ', '\n'));
  for (const [extended, plain] of EXPANSIONS) {
    it(`expands ${extended}`, () => assert.equal(words(extended), words(plain)));
  }
});
