import assert from 'node:assert/strict';
import { DATA, Rig } from '../rig';

describe('firmware checks of the CPU', () => {
  const cases = [
    ['ignored-ext', 'ext 1 / here: sll %r1,1', 'ext 1 / add %r1,1'],
    ['too-many-ext', 'ext 1 / ext 2 / here: ext 3 / add %r1,1', 'ext 1 / ext 2 / add %r1,1'],
    [
      'forbidden-delay-slot',
      'jp.d end / here: ld.w %r1,[%r2]',
      'jp.d 2 / nop / jp.d 2 / ld.ub %r1,%r2 / jp.d end / ld.w %r1,%alr',
    ],
    ['sp-in-delay-slot', 'call.d end / here: sub %sp,1', 'jp.d end / sub %sp,1'],
    ['delayed-register-jump', 'xld.w %r1,end / jp.d %r1 / here: nop', 'xld.w %r1,end / call.d %r1 / nop'],
  ];
  for (const [id, wrong, right] of cases) {
    it(`reports ${id} at its instruction`, () => {
      const rig = new Rig(wrong).run();
      assert.deepEqual(rig.tripped(), [id]);
      assert.equal(rig.findings[0].address, rig.address('here'));
    });
    it(`does not report ${id} for ${right}`, () => assert.deepEqual(new Rig(right).run().tripped(), []));
  }

  it('reports once for each place', () => {
    const rig = new Rig('ld.w %r2,3 / again: ext 1 / nop / ext 1 / nop / sub %r2,1 / jrne again').run();
    assert.deepEqual(rig.tripped(), ['ignored-ext', 'ignored-ext']);
  });

  it('can be switched off singly', () => {
    const rig = new Rig('ext 1 / ext 1 / ext 1 / nop');
    rig.machine.chip.checks.configure({ 'ignored-ext': false });
    assert.deepEqual(rig.run().tripped(), ['too-many-ext']);
  });

  for (const use of ['call end', 'ld.w %r1,[%r2] / ld.w %r1,[%sp+1]']) {
    it(`reports ${use} before SP is set`, () => {
      assert.ok(new Rig(use, { registers: null }).run().tripped().includes('stack-before-sp'));
    });
  }

  it('accepts the stack once SP is set', () => {
    assert.deepEqual(
      new Rig('xld.w %r1,0x800 / ld.w %sp,%r1 / call end', { registers: null }).run().tripped(),
      [],
    );
  });

  describe('uninitialised reads', () => {
    const messages = (source: string, on = true) => {
      const rig = new Rig(source).write(DATA + 8, 1);
      if (on) rig.machine.chip.checks.configure({ 'uninitialised-read': true });
      return rig.run().findings.map(({ message }) => message.split(' is read')[0]);
    };
    it('names the register', () => assert.deepEqual(messages('ld.w %r1,1 / add %r1,%r5'), ['%r5']));
    it('names the byte', () =>
      assert.deepEqual(messages(`xld.ub %r1,[${DATA}]`), ['Internal RAM at 0x00001000']));
    it('accepts what was written, loaded, cleared or only saved', () => {
      const source = `pushn %r3 / xor %r4,%r4 / xld.w [${DATA}],%r4 / xld.w %r1,[${DATA}] / xld.w %r2,[${DATA + 8}]`;
      assert.deepEqual(messages(source), []);
    });
    it('is off unless asked for', () => assert.deepEqual(messages('add %r1,%r5', false), []));
  });
});
