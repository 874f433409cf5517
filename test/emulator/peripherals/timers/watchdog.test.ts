import assert from 'node:assert/strict';
import { haltedRig, NMI, Rig } from '../../rig';

/** An interval of 1000 clocks. */
function guarded(source: string, fields = {}): Rig {
  const rig = new Rig(`${source} / end: jp 0 / nmi: reti`, { vectors: { [NMI]: 'nmi' } });
  rig.setFields({ CLGP: 0x96, ...fields }).step();
  return rig.setFields({ P16TON0: 1, CR0B: 999, PRESET0: 1, PRUN0: 1, WRWD: 1, EWD: 1 });
}

describe('watchdog', () => {
  it('raises an NMI at every comparison B, without a reset', () => {
    const rig = guarded('nop');
    const traps: number[] = [];
    rig.machine.cpu.trapped.on((vector) => traps.push(vector));
    rig.runFor(3900);
    assert.deepEqual([traps, rig.field('F16TU0'), rig.field('EWD')], [[NMI, NMI, NMI], 1, 1]);
  });

  it('takes one write to EWD for each unlocking', () => {
    const rig = haltedRig();
    const after = (fields: Record<string, number>) =>
      `${rig.setFields(fields).field('WRWD')}${rig.field('EWD')}`;
    assert.deepEqual(
      [{ EWD: 1 }, { WRWD: 1 }, { EWD: 1 }, { EWD: 0 }, { WRWD: 1 }, { WRWD: 0, EWD: 0 }].map((fields) =>
        after(fields as Record<string, number>),
      ),
      ['00', '10', '01', '01', '11', '01'],
    );
  });

  it('is fed by PRESET0 and not by EWD', () => {
    const rig = guarded('halt').wait(600).setFields({ WRWD: 1, EWD: 0 }).wait(100);
    assert.equal(rig.setFields({ WRWD: 1, EWD: 1 }).field('TC0'), 700);
    assert.equal(rig.setFields({ PRESET0: 1 }).wait(999).machine.cpu.state.nmiLatched, false);
    assert.equal(rig.wait(1).machine.cpu.state.nmiLatched, true);
  });

  it('ends HALT and HALT2, but pauses in SLEEP', () => {
    for (const HLT2OP of [0, 1]) {
      const rig = guarded('halt', { HLT2OP }).wait(999);
      assert.equal(rig.machine.cpu.mode, HLT2OP ? 'halt2' : 'halt');
      assert.ok(rig.clocksTo('nmi') < 100);
    }
    const rig = guarded('nop / nop / slp').step(2);
    const held = rig.field('TC0');
    assert.deepEqual([rig.wait(5000).field('TC0'), rig.machine.cpu.mode], [held, 'sleep']);
    const awake = rig.nmi().clocksTo('end');
    assert.equal(rig.field('TC0'), held + awake);
  });
});
