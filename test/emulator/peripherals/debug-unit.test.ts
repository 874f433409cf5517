// Expected values: S1C33000 Core CPU Manual, "Debug Mode".
import assert from 'node:assert/strict';
import { DATA, IE, NMI, Rig, STACK } from '../rig';

const [DCR, DSR, IBAR0, IBAR1, DBAR, DCR2, DSR2, IBAR2] = [0, 2, 4, 8, 12, 16, 18, 20].map(
  (n) => 0x78000 + n,
);
const [SAVED_PC, SAVED_R0] = [8, 12];

/** `program` begins with a `brk`, on which the monitor runs `setUp` and returns. Later breaks stop at `monitor`. */
function monitored(program: string, setUp = '') {
  const rig = new Rig(
    `brk / ${program} / end: jp 0
     install: ${setUp || 'nop'} / ld.w %r10,0 / xld.b [${DSR}],%r10 / xld.w %r10,monitor / xld.w [0],%r10 / retd
     monitor: retd
     nmi: reti`,
    { vectors: { [NMI]: 'nmi' } },
  );
  return rig.write(0, rig.address('install'));
}

const set = (address: number, value: number | string, width = 'w') =>
  `xld.w %r10,${value} / xld.${width} [${address}],%r10`;

describe('the debug unit', () => {
  it('saves the PC and R0 at brk, and leaves SP and the PSR alone', () => {
    const rig = monitored('after: nop').set({ r0: 0x1234, psr: IE }).step();
    rig.expect({ pc: rig.address('install'), sp: STACK, psr: IE });
    assert.deepEqual([rig.read(SAVED_PC), rig.read(SAVED_R0)], [rig.address('after'), 0x1234]);
    assert.deepEqual([rig.read(DCR, 1), rig.read(DSR, 1)], [0x01, 0x80]);
  });

  it('restores R0 and user mode at retd', () => {
    const rig = monitored('after: nop', 'ld.w %r0,9').set({ r0: 7 }).run('after').expect({ r0: 7 });
    assert.deepEqual([rig.read(DCR, 1), rig.read(DSR, 1)], [0, 0]);
  });

  it('ignores brk in debug mode', () => {
    const rig = monitored('after: nop', 'brk').run('after');
    assert.equal(rig.read(SAVED_PC), rig.address('after'));
  });

  it('single-steps a whole ext sequence, and a delayed branch with its slot', () => {
    const rig = monitored(
      'xld.w %r1,0x12345678 / a: jp.d b / add %r2,1 / nop / b: nop / c: nop',
      set(DCR, 2, 'b'),
    );
    for (const label of ['a', 'b', 'c']) {
      rig.run('monitor');
      assert.deepEqual([rig.read(SAVED_PC), rig.read(DSR, 1)], [rig.address(label), 0x02]);
    }
  });

  for (const [n, address, control, status, bit] of [
    [0, IBAR0, DCR, DSR, 0x04],
    [1, IBAR1, DCR, DSR, 0x08],
    [2, IBAR2, DCR2, DSR2, 0x01],
  ]) {
    it(`breaks before the instruction at IBAR${n}, and runs it after retd`, () => {
      const enable = n === 2 ? 0x0f : bit;
      const rig = monitored(
        'nop / nop / here: add %r1,1',
        `${set(address, 'here')} / ${set(control, enable, 'b')}`,
      );
      rig.run('monitor').expect({ r1: 0 });
      assert.deepEqual([rig.read(SAVED_PC), rig.read(status, 1)], [rig.address('here'), bit]);
      rig.run().expect({ r1: 1 });
    });
  }

  for (const [kind, control, label, status] of [
    ['read', 0x30, 'afterRead', 0x30],
    ['write', 0x50, 'afterWrite', 0x50],
  ] as const) {
    it(`breaks after a ${kind} that starts at DBAR`, () => {
      const rig = monitored(
        'ld.w %r3,[%r2] / ld.w [%r2],%r3 / ld.ub %r3,[%r1] / afterRead: ld.b [%r1],%r3 / afterWrite: nop',
        `${set(DBAR, DATA + 1)} / ${set(DCR, control, 'b')}`,
      );
      rig.set({ r1: DATA + 1, r2: DATA }).run('monitor');
      assert.deepEqual([rig.read(SAVED_PC), rig.read(DSR, 1)], [rig.address(label), status]);
    });
  }

  it('closes its registers in user mode', () => {
    const rig = monitored(`${set(IBAR0, 0x40)} / xld.w %r1,[${IBAR1}]`, set(IBAR1, 0x80));
    assert.deepEqual([rig.run().read(IBAR0), rig.read(IBAR1), rig.get('r1')], [0, 0x80, 0]);
  });

  it('holds an NMI through debug mode and for one instruction after retd', () => {
    const rig = monitored('add %r1,1 / add %r1,1').step().nmi();
    rig.run('nmi').expect({ r1: 1 });
  });

  it('stops the timers in debug mode', () => {
    const rig = monitored('after: nop', 'nop / nop / nop');
    rig.setFields({ P16TON0: 1, CR0B: 0xffff, PRUN0: 1 }).step();
    const count = rig.field('TC0');
    assert.ok(count > 0);
    assert.equal(rig.run('after').field('TC0'), count);
    assert.ok(rig.step().field('TC0') > count);
  });

  it('runs the CPU from OSC3 in debug mode', () => {
    const rig = monitored('after: nop').setFields({ CLGP: 0x96, CLKCHG: 0 });
    assert.equal(rig.machine.cpuHz, 32_768);
    assert.equal(rig.step().machine.cpuHz, 20_000_000);
    assert.equal(rig.run('after').machine.cpuHz, 32_768);
  });

  it('stops on brk for a debugger, and then goes on after it', () => {
    const rig = new Rig('nop / here: brk / add %r1,1');
    rig.machine.cpu.stopsOnBrk = true;
    assert.deepEqual(rig.runFor(), { reason: 'brk' });
    rig
      .expect({ pc: rig.address('here') })
      .run()
      .expect({ r1: 1 });
  });
});
