import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  ADDRESS_ERROR,
  BOOT,
  DATA,
  EXTERNAL_DATA,
  forAll,
  INT0,
  INTERNAL_RAM,
  NMI,
  Rig,
  ROM,
  STACK,
} from './rig';

/** Meets every kind of state that outlives an instruction: prefixes, slots, interlocks, mac, traps, latches. */
const WORKOUT = `
  ld.w %sp,%r15 / ld.w %r0,6
again:
  xld.w %r2,${EXTERNAL_DATA} / ld.w %r1,[%r2] / add %r1,%r0 / xadd %r1,%r1,0x1234567 / ld.w [%r2],%r1
  ld.w %r4,5 / ld.w %r5,%r2 / ld.w %r6,%r2 / mac %r4
  call.d routine / rl %r1,3
  int 0
  xld.w [0x6000c],%r8 / xld.uh %r7,[0x6000c] / add %r8,%r7 / xld.w %r7,[0x60010] / add %r8,%r7
  xld.h [0x4812a],%r0 / xld.b [0x60000],%r1
  sub %r0,1 / jrne.d again / xor %r10,%r1
  xld.w [0x60008],%r0
end: jp 0
routine: pushn %r1 / xld.w [${DATA}],%r1 / popn %r1 / ret.d / add %r11,1
handler: add %r12,1 / reti`;

const workout = () =>
  new Rig(WORKOUT, { registers: { r15: STACK }, vectors: { [INT0]: 'handler', [NMI]: 'handler' } });

function stateOf(rig: Rig) {
  const { cycles, cyclesSinceReset, instructions, seconds, cpu } = rig.machine;
  const memory = [DATA, EXTERNAL_DATA, STACK - 4, STACK - 8, STACK - 12, 0x48128].map((address) =>
    rig.read(address),
  );
  return {
    ...rig.registers(),
    cycles,
    cyclesSinceReset,
    instructions,
    seconds,
    traps: cpu.trapCount,
    memory,
  };
}

function finish(rig: Rig) {
  assert.deepEqual(rig.runFor(), { reason: 'exit', code: 0 });
  return stateOf(rig);
}

describe('the machine', () => {
  describe('at reset', () => {
    it('starts at the reset vector with PSR clear, or at a given entry', () => {
      const rig = new Rig('', { at: INTERNAL_RAM, registers: null }).expect({ pc: INTERNAL_RAM, psr: 0 });
      rig.machine.boot(EXTERNAL_DATA);
      rig.expect({ pc: EXTERNAL_DATA });
    });

    it('reads the vector through the kept TTBR when hot, and from 0xC00000 when cold', () => {
      const rig = new Rig().moveTrapTable(0x400).write(0x400, INTERNAL_RAM).set({ psr: 0xfdf });
      rig.machine.apply({ kind: 'reset', hot: true });
      rig.expect({ pc: INTERNAL_RAM, psr: 0 }).machine.apply({ kind: 'reset', hot: false });
      assert.equal(rig.expect({ pc: ROM }).read(0x48134), BOOT);
    });

    it('forgets a pending prefix, slot or NMI', () => {
      for (const pending of ['ext 1', 'jp.d end']) {
        const rig = new Rig(`ld.w %r1,1 / next: ld.w %sp,%r15 / ${pending} / nop`, {
          registers: { r15: STACK },
        });
        rig.step(3).nmi().machine.apply({ kind: 'reset', hot: false });
        assert.equal(rig.run('next').expect({ r1: 1 }).run().machine.cpu.trapCount, 0);
      }
    });

    it('keeps counting cycles, and starts the count since reset again', () => {
      const { machine } = new Rig();
      machine.run(160);
      machine.apply({ kind: 'reset', hot: false });
      machine.run(192);
      assert.deepEqual([machine.cycles, machine.cyclesSinceReset], [192, 32]);
    });
  });

  it('keeps time at 20 MHz on the generic board', () => {
    const { machine } = new Rig('', { at: INTERNAL_RAM });
    assert.deepEqual(machine.run(20_000), { reason: 'limit' });
    assert.deepEqual([machine.cpuHz, machine.cycles, machine.instructions], [20e6, 20_000, 10_000]);
    assert.ok(Math.abs(machine.seconds - 0.001) < 1e-12);
    assert.deepEqual([machine.run(20_000), machine.cycles], [{ reason: 'limit' }, 20_000]);
  });

  it('masks what the debugger writes to PC, SP and PSR', () => {
    new Rig()
      .set({ pc: -1, sp: -1, psr: -1, r0: -1 })
      .expect({ pc: 0x0ffffffe, sp: 0x0ffffffc, psr: 0xfdf, r0: -1 });
  });

  describe('breakpoints', () => {
    function looping() {
      const rig = new Rig('nop / again: add %r1,1 / jp again', { registers: { r1: 0 } });
      rig.machine.setBreakpoints([rig.address('again')]);
      return rig;
    }

    it('stop before the word runs, once each time round', () => {
      const rig = looping();
      for (const r1 of [0, 1, 2]) {
        assert.deepEqual(rig.runFor(), { reason: 'breakpoint' });
        rig.expect({ r1, pc: rig.address('again') });
      }
    });

    it('are hit where a step ended, unless skipped, and never by a step', () => {
      const [hit, skipped] = [looping().step(), looping().step()];
      skipped.machine.skipBreakpoint();
      assert.deepEqual(
        [hit.runFor(), skipped.runFor()],
        [{ reason: 'breakpoint' }, { reason: 'breakpoint' }],
      );
      assert.deepEqual([hit.get('r1'), skipped.get('r1'), looping().step(4).get('r1')], [0, 1, 2]);
    });

    it('are hit when the PC is moved onto one from a stop at another', () => {
      const rig = new Rig('nop / first: nop / second: nop');
      rig.run('first').machine.setBreakpoints([rig.address('first'), rig.address('second')]);
      assert.deepEqual(rig.set({ pc: rig.address('second') }).runFor(100), { reason: 'breakpoint' });
    });

    it('are hit when a run ended exactly on one', () => {
      const rig = looping();
      if (rig.runFor(8).reason === 'limit') assert.deepEqual(rig.runFor(), { reason: 'breakpoint' });
      rig.expect({ r1: 0 });
    });

    it('are hit on the first word of a handler', () => {
      const rig = new Rig('ld.w %r1,[%r2] / handler: nop', {
        registers: { r2: 1 },
        vectors: { [ADDRESS_ERROR]: 'handler' },
      });
      rig
        .run('start')
        .run('handler')
        .expect({ sp: STACK - 8 });
    });

    it('change neither results nor clocks, even on every word', () => {
      const rig = workout();
      rig.machine.setBreakpoints(Array.from({ length: 200 }, (_, index) => ROM + 2 * index));
      let stops = 0;
      while (stops < 5000 && rig.runFor().reason === 'breakpoint') stops++;
      assert.ok(stops > 200);
      assert.deepEqual(stateOf(rig), finish(workout()));
    });
  });

  describe('determinism', () => {
    it('ends one long run as it does many short ones', () => {
      const whole = workout();
      const expected = finish(whole);
      whole.expect({ r11: 6, r12: 6 });
      const rig = workout();
      const start = rig.machine.snapshot();
      forAll({ slices: fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1 }) }, ({ slices }) => {
        rig.machine.restore(start);
        rig.console = '';
        for (let turn = 0; turn < 10_000 && rig.runFor(slices[turn % slices.length]).reason === 'limit';)
          turn++;
        assert.deepEqual([stateOf(rig), rig.console], [expected, whole.console]);
      });
    });

    it('ends a run as it does single steps', () => {
      const rig = workout();
      for (let steps = 0; steps < 5000 && rig.machine.step().reason === 'limit';) steps++;
      assert.deepEqual(stateOf(rig), finish(workout()));
    });

    it('is not disturbed by peeking at every I/O address', () => {
      const rig = workout();
      do {
        for (const base of [0x40100, 0x48100, 0x60000]) rig.machine.peekBytes(base, 0x200);
      } while (rig.machine.cycles < 10_000 && rig.runFor(20).reason === 'limit');
      assert.deepEqual(stateOf(rig), finish(workout()));
    });
  });

  describe('snapshots', () => {
    for (const withNmi of [false, true]) {
      it(`replay the same future from every point of a run${withNmi ? ', with an NMI pending' : ''}`, () => {
        const rig = workout();
        while (rig.get('r11') < 2) {
          const clean = rig.machine.snapshot();
          if (withNmi) rig.nmi();
          const [snapshot, then] = [rig.machine.snapshot(), stateOf(rig)];
          const future = finish(rig);
          rig.machine.restore(snapshot);
          assert.deepEqual(stateOf(rig), then);
          assert.deepEqual(finish(rig), future);
          rig.machine.restore(clean);
          rig.runFor(1);
        }
        assert.deepEqual(finish(rig), finish(workout()));
      });
    }

    it('can be restored in any order, any number of times', () => {
      const rig = new Rig();
      const places = [DATA, EXTERNAL_DATA, 0xbffffc, 0xd00000, 0x48180];
      const snapshots = [1, 2, 3].map((value) => {
        for (const address of places) rig.write(address, value);
        return rig.machine.snapshot();
      });
      for (const index of [0, 2, 1, 1, 0]) {
        rig.machine.restore(snapshots[index]);
        for (const address of places) assert.equal(rig.read(address), index + 1);
        rig.execute('ld.w [%r2],%r2', { r2: EXTERNAL_DATA }).write(DATA, 99);
      }
    });

    it('can be restored into another machine of the same board', () => {
      const [first, second] = [workout(), new Rig()];
      first.runFor(700);
      second.machine.restore(first.machine.snapshot());
      assert.deepEqual(finish(second), finish(first));
    });

    it('hold standby and the NMI lock', () => {
      const rig = new Rig('halt / ld.w %sp,%r1', { registers: null });
      rig.runFor();
      const snapshot = rig.machine.snapshot();
      rig.machine.boot(ROM + 2);
      rig.run().machine.restore(snapshot);
      assert.deepEqual([rig.machine.cpu.mode, rig.nmi().runFor()], ['halt', { reason: 'stuck' }]);
    });
  });
});
