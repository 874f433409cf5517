/** Adds a vector table and a stack. NMI and `int 0` go to `handler`, which counts in r9. */
export function firmware(body) {
  const vectors = Array.from({ length: 16 }, (_, vector) => `  .word ${vector === 0 ? 'boot' : 'handler'}`);
  return `  .code
${vectors.join('\n')}
handler:
  add %r9,1 ; handler
  reti ; reti
boot:
  xld.w %r0,0x2000 ; boot
  ld.w %sp,%r0 ; set sp
${body}
`;
}

export function exitWith(code) {
  return `  xld.w %r4,0x60008\n  ld.w %r5,${code}\n  ld.w [%r4],%r5\n  halt`;
}

/** `sum` adds 3 + 2 + 1 into r2 by recursion. */
export const CALLS = firmware(`
  ld.w %r1,3 ; first
  ; blank
  xld.w %r3,0x12345678 ; wide
  call sum ; call
  call.d leaf ; delayed call
  ld.w %r6,7 ; slot
  int 0 ; int
  nop ; after int
${exitWith(0)}
sum:
  add %r2,%r1 ; sum
  sub %r1,1
  jreq done
  call sum ; recurse
done:
  ret ; done
leaf:
  ld.w %r7,%r6 ; leaf
  ret
  .data
total:
  .word 1234
`);

export const SPIN = firmware(`
spin:
  add %r1,1 ; spin
  jp spin`);
