import assert from 'node:assert/strict';
import { C, DATA, describeOnBothEngines, N, Rig, ROM, STACK, V, Z } from '../rig';

describeOnBothEngines('branches and delay slots', () => {
  let rig: Rig;
  beforeEach(() => (rig = new Rig()));

  const conditions: Record<string, (flags: Record<'n' | 'z' | 'v' | 'c', boolean>) => boolean> = {
    jrgt: ({ n, z, v }) => !z && n === v,
    jrge: ({ n, v }) => n === v,
    jrlt: ({ n, v }) => n !== v,
    jrle: ({ n, z, v }) => z || n !== v,
    jrugt: ({ z, c }) => !z && !c,
    jruge: ({ c }) => !c,
    jrult: ({ c }) => c,
    jrule: ({ z, c }) => z || c,
    jreq: ({ z }) => z,
    jrne: ({ z }) => !z,
    jp: () => true,
  };
  for (const [name, holds] of Object.entries(conditions)) {
    it(`${name} follows its condition under all flags, and ${name}.d always runs its slot`, () => {
      for (let psr = 0; psr < 16; psr++) {
        const skipped = holds({ n: !!(psr & N), z: !!(psr & Z), v: !!(psr & V), c: !!(psr & C) }) ? 0 : 1;
        const [rest, before] = ['end / ld.w %r1,1 / ld.w %r2,1', { r1: 0, r2: 0, psr }];
        rig.execute(`${name} ${rest}`, before).expect({ r1: skipped, r2: skipped, psr });
        rig.execute(`${name}.d ${rest}`, before).expect({ r1: 1, r2: skipped, psr });
      }
    });
  }

  for (const call of ['call routine', 'call %r2', 'call.d routine', 'call.d %r2']) {
    const delayed = call.includes('.d');
    it(`${call} pushes the address after ${delayed ? 'its slot' : 'itself'}, and ret goes there`, () => {
      rig
        .load(`${call} / add %r1,1 / end: jp 0 / routine: ret`, { r1: 0 })
        .set({ r2: rig.address('routine') });
      rig.run('routine').expect({ sp: STACK - 4, r1: delayed ? 1 : 0 });
      assert.equal(rig.read(STACK - 4), ROM + (delayed ? 4 : 2));
      rig.run().expect({ sp: STACK, r1: 1 });
    });
  }

  it('drops bit 0 and bits 31-28 of a target', () => {
    const target = 0xf0000001 + ROM + 0x20;
    for (const jump of ['jp %r1', 'call %r1', 'ret', 'jp.d %r1', 'call.d %r1', 'ret.d']) {
      rig.write(STACK, target).load(`${jump} / nop`, { r1: target, sp: STACK });
      rig.run(ROM + 0x20).expect({ pc: ROM + 0x20, r1: target });
    }
  });

  it('decides on the flags from before the slot', () => {
    rig
      .execute('jrne.d end / ld.w %psr,%r2 / ld.w %r1,1', { psr: 0, r1: 0, r2: Z })
      .expect({ r1: 0, psr: Z });
    rig.execute('jrne.d end / cmp %r1,1 / ld.w %r1,1', { psr: Z }).expect({ r1: 1, psr: N | C });
  });

  it('takes a register target from before the slot', () => {
    for (const jump of ['jp.d', 'call.d']) {
      rig.execute(`xld.w %r2,end / ${jump} %r2 / ld.w %r2,0 / ld.w %r2,1`).expect({ r2: 0 });
    }
  });

  it('pushes and pops before the slot runs', () => {
    rig.execute('call.d routine / ld.w %r1,%sp / end: jp 0 / routine: ret.d / ld.w %r2,%sp');
    rig.expect({ r1: STACK - 4, r2: STACK });
  });

  it("returns a quotient from the slot of ret.d, as Epson's division routines do", () => {
    rig
      .execute('call routine / end: jp 0 / routine: ret.d / ld.w %r10,%alr', { alr: 14 })
      .expect({ r10: 14 });
  });

  it('runs a slot again as an ordinary instruction when it is also the target', () => {
    rig.execute('jp.d 1 / add %r1,1', { r1: 0 }).expect({ r1: 2 });
  });

  it('shows the target only while the PC is in the slot', () => {
    rig
      .load('jp.d end / nop / nop')
      .step()
      .expect({ pc: ROM + 2 });
    assert.equal(rig.machine.cpu.delayedTarget, rig.address('end'));
    assert.equal(rig.step().machine.cpu.delayedTarget, undefined);
  });

  it('runs a load or a long multiply in a slot, though the manual does not allow them', () => {
    rig.write(DATA, 7).execute('jp.d end / .half 0x3021 / ld.w %r1,0', { r2: DATA }).expect({ r1: 7 });
    rig.execute('jp.d end / .half 0xaa11 / ld.w %r1,0').expect({ r1: 7, alr: 49 });
  });

  const forbidden = {
    ext: 'c001',
    jp: '1e02',
    'jp.d': '1f02',
    jreq: '1802',
    call: '1c02',
    'call %rb': '0601',
    'jp %rb': '0681',
    ret: '0640',
    int: '0480',
    reti: '04c0',
    halt: '0080',
    slp: '0040',
    mac: 'b210',
  };
  for (const [name, word] of Object.entries(forbidden)) {
    it(`stops at ${name} in a slot, taken or not, naming its address and word`, () => {
      for (const psr of [0, Z]) {
        const slot = new Rig(`jreq.d end / .half 0x${word}`, { registers: { psr } });
        const stop = slot.runFor();
        assert.ok(stop.reason === 'fault', stop.reason);
        assert.deepEqual([stop.kind, stop.address], ['delay-slot', ROM + 2]);
        assert.match(stop.message, /c00402/i);
        assert.match(stop.message, new RegExp(`0x${word}`, 'i'));
        slot.expect({ pc: ROM + 2, sp: STACK });
        assert.deepEqual(slot.runFor(), stop);
      }
    });
  }
});
