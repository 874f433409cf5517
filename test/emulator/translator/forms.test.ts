import assert from 'node:assert/strict';
import { encode } from '../../../emulator/isa/form';
import { INSTRUCTIONS } from '../../../emulator/isa/instructions';
import { DATA, DS, EXTERNAL_DATA, ROM, ZERO_DIVISION } from '../rig';
import { Twins } from './twins';

const EDGES = [0, 1, 2, 7, 9, 0x80, 0x8000, 0xffff, 0xffffff, 0x7fffffff, -0x80000000, -0x7fffffff, -7, -1];
const PAIRS = EDGES.flatMap((left) => EDGES.map((right) => [left, right]));
const CONDITIONS = ['gt', 'ge', 'lt', 'le', 'ugt', 'uge', 'ult', 'ule', 'eq', 'ne'];
const bytesOf = (words: number[]) => [...new Uint8Array(Int32Array.from(words).buffer)];

describe('translated instructions, on every pair of edge values', () => {
  let twins: Twins;
  let origin = ROM + 0x100;
  before(() => {
    twins = new Twins('reti', { vectors: { [ZERO_DIVISION]: 'start' } });
    twins.each((rig) =>
      rig.setWaits(0).machine.apply({ kind: 'memory', address: DATA, bytes: bytesOf(PAIRS.flat()) }),
    );
  });

  /** Runs `body` with each pair in %r1 and %r2, and records what it leaves. */
  function compare(body: string, psr = 0, share = 0.25) {
    const at = (origin += 0x200);
    const source = `.org ${at}
      first: xld.w %r4,${psr} / ld.w %psr,%r4 / jp again
      again: ld.w %r1,[%r8]+ / ld.w %r2,[%r8]+ / ld.w %r3,0 / ${body}
      ld.w %r4,%psr / ld.w %r5,%alr / ld.w %r6,%ahr / ${[1, 3, 4, 5, 6].map((n) => `ld.w [%r9]+,%r${n}`).join(' / ')}
      sub %r10,1 / xjrne again`;
    const before = [twins.translated.machine.instructions, twins.statistics.instructions];
    twins.each(
      (rig) => rig.load(source, { pc: at, r8: DATA, r9: EXTERNAL_DATA, r10: PAIRS.length }).run(),
      body,
    );
    assert.doesNotThrow(() => twins.snapshot(), body);
    const all = twins.translated.machine.instructions - before[0];
    assert.ok(twins.statistics.instructions - before[1] >= share * all, `${body} did not run translated.`);
  }

  const computes = INSTRUCTIONS.filter(
    ({ slot, operation }) =>
      (slot !== 'forbidden' || /^(multiply|div)/.test(operation)) && !/Sp$|^write/.test(operation),
  );
  for (const form of computes) {
    it(`agree on ${form.syntax}`, () => {
      for (const immediate of form.operands.some(({ kind }) => kind === 'immediate')
        ? [0, 1, 8, 31, 32, 63]
        : [0]) {
        const fields = form.operands.map(({ kind }, index) => (kind === 'immediate' ? immediate : index + 1));
        const word = `.half ${encode(form, fields)}`;
        // The comparison varies the flags that go in.
        compare(`ld.w %alr,%r2 / cmp %r2,%r1 / ${word}`);
        if (form.ext !== 'none' && immediate % 63 === 0)
          compare(`ext 0x1000 / ${word} / ld.w %r3,%psr / ext 0xfff / ext 0x1fff / ${word}`);
      }
    });
  }

  const setters = [
    'cmp %r1,%r2',
    'add %r1,%r2',
    'adc %r1,%r2',
    'sbc %r1,%r2',
    'scan1 %r1,%r2',
    'ld.w %psr,%r1',
  ];
  const partial = ['xor %r1,%r2', 'btst [%r8],0', 'div0s %r2'].map((second) => `cmp %r1,%r2 / ${second}`);
  for (const setter of [...setters, ...partial]) {
    it(`agree on every condition after ${setter}`, () => {
      compare(
        `${setter} / ${CONDITIONS.map((name, n) => `jr${name}.d 3 / ld.w %r0,${n} / mirror %r3,%r0 / ld.b [%r9]+,%r3`).join(' / ')} / ld.h [%r9]+,%r3`,
      );
      for (const name of CONDITIONS) compare(`${setter} / jr${name} 2 / add %r3,1 / add %r3,%r3`);
    });
  }

  const steps = (count: number) => 'div1 %r2 / '.repeat(count);
  for (const count of [31, 32, 33]) {
    it(`agree on divisions of ${count} steps`, () => {
      compare(`ld.w %alr,%r1 / div0u %r2 / ${steps(count)} nop`);
      compare(`ld.w %alr,%r1 / div0s %r2 / ${steps(count)} nop`);
      compare(`ld.w %alr,%r1 / div0s %r2 / ${steps(count)} div2s %r2 / div3s`);
    });
  }

  it('agree on 32 steps from a state that no division began', () => {
    for (const psr of [0, DS]) {
      for (const high of [0, -1, 5]) {
        for (const sign of [0, -1])
          compare(
            `ld.w %alr,%r1 / ld.w %r3,${high} / ld.w %ahr,%r3 / not %r3,${sign} / ${steps(32)} nop`,
            psr,
            0.1,
          );
      }
    }
  });
});
