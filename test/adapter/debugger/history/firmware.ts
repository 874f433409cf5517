import { exitWith } from '../../programs';

/** 16-bit timer 0 interrupts every `period` clocks, and `tick` counts in r10. */
export function ticking(period, body, handler = '') {
  return `  .code
  .word boot
  .org 0xc00000 + 4 * 7
  .word nmi
  .org 0xc00000 + 4 * 30
  .word tick
nmi:
  reti
tick:
  pushn %r9
  add %r10,1 ; tick
${handler}
  ld.w %r14,4
  xld.b [0x40282],%r14
  popn %r9
  reti
boot:
  xld.w %r0,0x2000
  ld.w %sp,%r0
  ld.w %r0,8
  xld.b [0x40147],%r0
  xld.w %r0,${period - 1}
  xld.h [0x48180],%r0
  xld.h [0x48182],%r0
  ld.w %r0,-1
  xld.b [0x40282],%r0
  ld.w %r0,4
  xld.b [0x40266],%r0
  xld.b [0x40272],%r0
  xbset [0x48186],1
  xbset [0x48186],0
  ld.w %r0,0x10
  ld.w %psr,%r0
${body}
${exitWith(0)}
`;
}

/** HSDMA channel 0 copies eight half-words from 0x100000 to 0x100100. */
export const COPY = `
  xld.w %r0,0x80000108
  xld.w [0x48220],%r0
  xld.w %r0,0x70100000
  xld.w [0x48224],%r0
  xld.w %r0,0xb0100100
  xld.w [0x48228],%r0
  ld.w %r0,1
  xld.h [0x4822e],%r0
  xld.h [0x4822c],%r0
  xld.b [0x4029a],%r0
  nop
  nop`;

/** Adds what serial channel 0 receives into r8, prints, copies by DMA, calls, multiplies and halts, for ever. */
export const BUSY = ticking(
  700,
  `  xld.w %r0,0x0f
  xld.b [0x402d0],%r0
  ld.w %r0,8
  xld.b [0x4014e],%r0
  ld.w %r0,1
  xld.b [0x40169],%r0
  ld.w %r0,7
  xld.b [0x40168],%r0
  xld.w %r0,0xc3
  xld.b [0x401e3],%r0
again:
  xbtst [0x401e2],0
  jreq quiet
  xld.ub %r0,[0x401e1]
  add %r8,%r0
quiet:
  add %r7,1
  xld.w [0x100000],%r7
  xld.w %r0,0x2e
  xld.b [0x60000],%r0
${COPY}
  call work
  halt
  xjp again
work:
  ld.w %r1,6
  xld.w %r2,0x100000
  xld.w %r3,0x100100
  mac %r1
  ld.w %r1,20
inner:
  sub %r1,1
  jrne inner
  ret`,
);
