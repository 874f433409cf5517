import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { isForeignAssembly } from '../../../toolchain/language/foreign';
import { EXAMPLES, FIXTURES } from '../../cli/command';

const FOREIGN = {
  'Arm, by one directive': '.syntax unified',
  Arm: 'main: push {r4, lr}\n ldr r0, =text\n bl puts',
  AArch64: ' stp x29, x30, [sp, -16]!\n add x0, x0, 1\n bl f\n ret',
  'x86-64': ' pushq %rbp\n movq %rsp, %rbp\n add %r8, %r9\n xor %eax, %eax\n ret',
  'x86 as Intel writes it': ' MOV EAX, 1\r\n XOR EBX, EBX\r\n ADD ECX, 2\r\n INT 0x80\r\n',
  'RISC-V': ' addi sp, sp, -16\n sw ra, 12(sp)\n li a0, 1',
  MIPS: ' add $t0, $t1, $t2\n lw $a0, 0($sp)\n jal f',
  AVR: ' ldi r16, 1\n sbi 5, 1\n rjmp loop',
  68000: ' move.l %d0,-(%sp)\n ext.l %d1\n bsr f\n rts',
  6502: ' lda #1\n sta $200\n rts',
  Z80: ' ld a,1\n inc hl\n djnz loop\n jp start',
};
const NOT_FOREIGN = {
  'an empty file': '',
  'data alone': '.data\n.long 1\n.ascii "mov r0, r1"',
  'one slip': ' mov %r0,%r1',
  'registers that lack their sign': ' ld.w %r0,1\n add r0,1\n sub r1,1\n cmp r0,r1',
  'foreign code in comments': '/*\n.thumb\n*/\n; .thumb\n// .thumb',
  'macros with foreign names': '.macro mov a,b\n.endm\n mov 1,2\n mov 3,4\n mov 5,6',
};

describe("Telling other CPUs' sources from ours", () => {
  for (const [title, text] of Object.entries(FOREIGN))
    it(`knows ${title}`, () => assert.equal(isForeignAssembly(text), true));
  for (const [title, text] of Object.entries(NOT_FOREIGN))
    it(`keeps ${title}`, () => assert.equal(isForeignAssembly(text), false));

  it('keeps every example and fixture', () => {
    const sources = [EXAMPLES, FIXTURES]
      .flatMap((root) => fs.readdirSync(root, { recursive: true }).map((name) => path.join(root, name)))
      .filter((file) => /\.s$/i.test(file));
    assert.ok(sources.length > 10);
    assert.deepEqual(
      sources.filter((file) => isForeignAssembly(fs.readFileSync(file, 'latin1'))),
      [],
    );
  });
});
