import assert from 'node:assert/strict';
import {
  ADDRESS_ERROR,
  BOOT,
  DATA,
  describeOnBothEngines,
  DS,
  IE,
  INT0,
  N,
  NMI,
  type Registers,
  Rig,
  STACK,
  ZERO_DIVISION,
} from '../rig';

const PSR = 0x59e;

/** Runs `source` as far as its first instruction, with SP written by software and `vector` handled. */
function trapRig(vector: number, source: string, registers: Registers = {}, handler = 'reti') {
  return new Rig(`ld.w %sp,%r15 / here: ${source} / end: jp 0 / handler: ${handler}`, {
    vectors: { [vector]: 'handler' },
    registers: { r15: STACK, psr: PSR, ...registers },
  }).run('here');
}

function expectFrame(rig: Rig, returnTo: string, psr = PSR) {
  rig.run('handler').expect({ sp: STACK - 8, psr: psr & ~IE });
  assert.deepEqual([rig.read(STACK - 8), rig.read(STACK - 4)], [psr, rig.address(returnTo)]);
  return rig;
}

describeOnBothEngines('traps', () => {
  for (const number of [0, 1, 2, 3]) {
    it(`int ${number} stacks the next address and PSR, clears only IE, and reti undoes it`, () => {
      const rig = trapRig(INT0 + number, `int ${number}`, { r0: 1, alr: 2, ahr: 3 });
      const before = rig.registers();
      expectFrame(rig, 'end');
      assert.deepEqual([rig.machine.cpu.trapCount, rig.machine.cpu.trapAt(STACK - 8)], [1, INT0 + number]);
      assert.equal(rig.machine.cpu.trapAt(STACK - 4), undefined);
      rig.run().expect({ ...before, pc: rig.address('end') });
    });
  }

  it('masks the PSR and the PC that reti pops', () => {
    const rig = new Rig('reti / nop');
    rig.write(STACK, -1).write(STACK + 4, 0xf0000001 + rig.address('end'));
    rig.run().expect({ psr: 0xfdf, sp: STACK + 8 });
  });

  it('drops bit 0 and bits 31-28 of a vector', () => {
    const rig = trapRig(INT0, 'int 0');
    expectFrame(rig.write(BOOT + 4 * INT0, 0xf0000001 + rig.address('handler')), 'end');
  });

  it('reads vectors from where TTBR points', () => {
    expectFrame(
      trapRig(INT0, 'int 0')
        .moveTrapTable(0x400)
        .write(BOOT + 4 * INT0, 0),
      'end',
    );
  });

  it('completes div0s and div0u by zero, then traps to return after them', () => {
    const before = { r1: 0, alr: -5, ahr: 9, psr: IE | N };
    expectFrame(trapRig(ZERO_DIVISION, 'div0s %r1', before), 'end', IE | DS).expect({ alr: -5, ahr: -1 });
    expectFrame(trapRig(ZERO_DIVISION, 'div0u %r1', before), 'end', IE).expect({ alr: -5, ahr: 0 });
  });

  it('does not test for zero in the other division steps', () => {
    const rig = trapRig(ZERO_DIVISION, 'div1 %r1 / div2s %r1 / div3s', { r1: 0 }).run();
    assert.equal(rig.machine.cpu.trapCount, 0);
  });

  describe('address error', () => {
    for (const operand of ['[%r2]', '[%r2]+']) {
      const forms = ['ld.h', 'ld.uh', 'ld.w'].map((name) => `${name} %r1,${operand}`);
      for (const form of [...forms, `ld.h ${operand},%r1`, `ld.w ${operand},%r1`]) {
        it(`cancels a misaligned ${form} and returns to it`, () => {
          for (const offset of form.startsWith('ld.w') ? [1, 2, 3] : [1, 3]) {
            const before = { r1: 0x12345678, r2: DATA + offset };
            const rig = trapRig(ADDRESS_ERROR, form, before)
              .write(DATA, -1)
              .write(DATA + 4, -1);
            expectFrame(rig, 'here').expect(before);
            assert.deepEqual([rig.read(DATA), rig.read(DATA + 4)], [0xffffffff, 0xffffffff]);
          }
        });
      }
    }

    it('returns to the instruction, not its prefix, which is lost', () => {
      const rig = trapRig(ADDRESS_ERROR, 'ext 6 / load: ld.w %r1,[%r2]', { r2: DATA }, 'ld.w %r3,1 / reti');
      expectFrame(rig.write(DATA, 42), 'load').run().expect({ r1: 42, r3: 1 });
    });

    it('is judged on the sum of base and offset', () => {
      const rig = trapRig(ADDRESS_ERROR, 'ext 3 / ld.w %r1,[%r2]', { r2: DATA + 1 }).write(DATA + 4, 42);
      assert.equal(rig.run().expect({ r1: 42 }).machine.cpu.trapCount, 0);
    });
  });

  describe('NMI', () => {
    it('is taken once, before the next instruction, whatever IE and IL hold', () => {
      const rig = trapRig(NMI, 'nop', { psr: 0xf00 }).nmi();
      assert.equal(expectFrame(rig, 'here', 0xf00).run().machine.cpu.trapCount, 1);
    });

    it('is one step', () => {
      const rig = trapRig(NMI, 'nop').nmi().step();
      rig.expect({ pc: rig.address('handler') });
    });

    it('nests', () => {
      const rig = trapRig(NMI, 'nop', {}, 'nop / second: reti').nmi().run('second');
      rig
        .nmi()
        .run('handler')
        .expect({ sp: STACK - 16 });
      assert.equal(rig.read(STACK - 12), rig.address('second'));
      rig.run().expect({ sp: STACK, psr: PSR });
    });

    it('is dropped until software loads SP, again after every reset', () => {
      const source = 'sub %sp,1 / moved: xld.w %r1,0x1f00 / ld.w %sp,%r1 / nop / end: jp 0 / handler: reti';
      const rig = new Rig(source, { registers: null, vectors: { [NMI]: 'handler' } });
      for (const hot of [true, false, true]) {
        const traps = rig.machine.cpu.trapCount;
        rig.nmi().run('moved').nmi().run();
        assert.equal(rig.machine.cpu.trapCount, traps);
        expectFrame(rig.nmi(), 'end', 0);
        rig.machine.apply({ kind: 'reset', hot });
      }
    });

    it('waits for the target of an ext sequence', () => {
      for (const steps of [1, 2]) {
        const rig = trapRig(NMI, 'ext 0x246 / ext 0x1159 / ld.w %r1,0x38 / next: nop').step(steps).nmi();
        expectFrame(rig, 'next').expect({ r1: 0x12345678 });
      }
    });

    for (const [branch, returnTo] of [
      ['jreq.d', 'end'],
      ['jrne.d', 'next'],
    ]) {
      it(`waits for the slot of ${returnTo === 'end' ? 'a taken' : 'an untaken'} branch`, () => {
        for (const steps of [1, 2]) {
          const rig = trapRig(NMI, `ext 0 / ${branch} 3 / ld.w %r1,5 / next: nop`).step(steps).nmi();
          expectFrame(rig, returnTo).expect({ r1: 5 });
        }
      });
    }

    it('comes after an address error that ends an ext sequence', () => {
      const source = 'ext 1 / load: ld.w %r1,[%r2] / error: nop';
      const rig = trapRig(NMI, source, { r2: DATA });
      rig
        .write(BOOT + 4 * ADDRESS_ERROR, rig.address('error'))
        .step()
        .nmi()
        .run('handler');
      assert.deepEqual(
        [rig.read(STACK - 4), rig.read(STACK - 12)],
        [rig.address('load'), rig.address('error')],
      );
    });
  });

  describe('standby', () => {
    for (const [source, HLT2OP, mode] of [
      ['halt', 0, 'halt'],
      ['halt', 1, 'halt2'],
      ['slp', 0, 'sleep'],
      ['slp', 1, 'sleep'],
    ] as const) {
      it(`${source} with HLT2OP = ${HLT2OP} rests in ${mode} until an NMI, and returns after itself`, () => {
        const rig = trapRig(NMI, `${source} / next: ld.w %r1,1`, { r1: 0 });
        rig.write(0x4019e, 0x96, 1).setFields({ HLT2OP });
        assert.deepEqual(rig.runFor(), { reason: 'stuck' });
        const { cycles } = rig.machine;
        assert.deepEqual([rig.runFor(), rig.machine.step()], [{ reason: 'stuck' }, { reason: 'stuck' }]);
        assert.deepEqual([rig.machine.cpu.mode, rig.machine.cycles, rig.get('r1')], [mode, cycles, 0]);
        expectFrame(rig.nmi(), 'next').run().expect({ r1: 1 });
        assert.equal(rig.machine.cpu.mode, 'running');
      });
    }

    it('ends at a reset', () => {
      const rig = new Rig('add %r1,1 / rest: slp');
      rig.runFor();
      rig.machine.apply({ kind: 'reset', hot: false });
      assert.equal(rig.run('rest').machine.cpu.mode, 'running');
    });

    it('does not end at an NMI before SP is loaded', () => {
      const rig = new Rig('halt', { registers: null });
      rig.runFor();
      assert.deepEqual(rig.nmi().runFor(), { reason: 'stuck' });
    });
  });
});
