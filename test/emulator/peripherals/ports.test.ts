import assert from 'node:assert/strict';
import { haltedRig, IE, Rig } from '../rig';

const [K5, K6, P0, P1, P3] = [0x402c1, 0x402c4, 0x402d1, 0x402d5, 0x402dd];
const functionOf = (rig: Rig, pin: string) => rig.machine.chip.pins.pin(pin).function.name;

/** Reads a flag and clears it. */
function take(rig: Rig, flag: string): number {
  const value = rig.field(flag);
  rig.setFields({ [flag]: 1 });
  return value;
}

describe('The ports', () => {
  it('read the K pins, of which only K5 is pulled up, and ignore writes', () => {
    const rig = haltedRig().write(K5, 0, 1).write(K6, 0xff, 1);
    assert.deepEqual([rig.read(K5, 1), rig.read(K6, 1), rig.read(P0, 1)], [0x1f, 0, 0]);
    rig.drive('K53', 0).drive('K66', 1);
    assert.deepEqual([rig.read(K5, 1), rig.read(K6, 1)], [0x17, 0x40]);
  });

  it('read 0 from a pin given to the A/D converter', () => {
    assert.equal(haltedRig().drive('K60', 1).drive('K61', 1).setFields({ CFK60: 1 }).read(K6, 1), 2);
  });

  it('read the pins and not the latch, so that a read-modify-write copies inputs', () => {
    const rig = new Rig().drive('P03', 1).execute(`xld.w %r0,${P0} / bset [%r0],0`);
    assert.equal(rig.read(P0, 1), 0x08);
    assert.equal(rig.drive('P03', null).setFields({ IOC00: 1, IOC03: 1 }).read(P0, 1), 0x09);
  });

  it('latch data until the pin is an output, and read 0 from missing bits', () => {
    const rig = haltedRig().write(0x402df, 0, 1).write(P1, 0xff, 1).write(P3, 0xff, 1);
    assert.deepEqual([rig.pin('P16'), rig.pin('P35')], [0, 0]);
    rig.write(P1 + 1, 0xff, 1).write(P3 + 1, 0xff, 1);
    assert.deepEqual([rig.read(P1, 1), rig.read(P3, 1), rig.pin('P16')], [0x7f, 0x3f, 1]);
  });

  it('put the extended function before the alternate, and start with the debug outputs', () => {
    const rig = haltedRig();
    const p1 = () => [0, 1, 2, 3, 4].map((n) => functionOf(rig, `P1${n}`)).join(' ');
    assert.equal(p1(), 'DST0 DST1 DST2 DPCO DCLK');
    rig.setFields({ CFP10: 1, CFP12: 1, CFEX1: 0 });
    assert.equal(p1(), 'EXCL0 P11 DST2 P13 DCLK');
    rig.setFields({ CFEX0: 0 });
    assert.equal(p1(), 'EXCL0 P11 EXCL2 P13 P14');
  });

  it('choose between two alternate functions by direction', () => {
    const rig = haltedRig().write(0x402df, 0, 1).write(0x402d4, 0x7f, 1).write(0x402dc, 0x3f, 1);
    const functions = () =>
      ['P10', 'P11', 'P12', 'P13', 'P15', 'P16', 'P30', 'P34'].map((pin) => functionOf(rig, pin)).join(' ');
    assert.equal(functions(), 'EXCL0 EXCL1 EXCL2 EXCL3 EXCL4 EXCL5 #WAIT #BUSREQ');
    rig.write(P1 + 1, 0xff, 1).write(P3 + 1, 0xff, 1);
    assert.equal(functions(), 'T8UF0 T8UF1 T8UF2 T8UF3 #DMAEND0 #DMAEND1 #CE4+5 #CE6');
  });
});

describe('Port input interrupts', () => {
  it('listen to the selected one of four pins', () => {
    const rig = haltedRig();
    ['K50', 'K51', 'K52', 'K53', 'K54', 'P31', 'P32', 'P33'].forEach((second, n) => {
      const pins = [`K6${n}`, second, `P0${n}`, `P2${n}`];
      for (const pin of pins) rig.drive(pin, 0);
      for (const choice of [0, 1, 2, 3]) {
        rig.setFields({ [`SPT${n}`]: choice });
        const raised = pins.filter((pin) => take(rig.drive(pin, 1).drive(pin, 0), `FP${n}`));
        assert.deepEqual(raised, [pins[choice]]);
      }
    });
  });

  it('fire once on the selected edge, which is the rising one after a cold start', () => {
    const rig = haltedRig();
    const fired = () => ([1, 1, 0, 0] as const).map((level) => take(rig.drive('K60', level), 'FP0'));
    assert.deepEqual(fired(), [1, 0, 0, 0]);
    rig.setFields({ SPPT0: 0, FP0: 1 });
    assert.deepEqual(fired(), [0, 0, 1, 0]);
  });

  it('hold the flag set for as long as the selected level lasts', () => {
    const rig = haltedRig().setFields({ SEPT5: 0 });
    for (const SPPT5 of [1, 0] as const) {
      rig.setFields({ SPPT5 }).drive('K65', SPPT5);
      assert.deepEqual([take(rig, 'FP5'), take(rig, 'FP5')], [1, 1]);
      rig.drive('K65', SPPT5 ? 0 : 1);
      assert.deepEqual([take(rig, 'FP5'), take(rig, 'FP5')], [1, 0]);
    }
  });

  it('take a change of setting or of an output for an edge', () => {
    const rig = haltedRig();
    assert.equal(take(rig.setFields({ SPT0: 1 }), 'FP0'), 1);
    assert.equal(take(rig.setFields({ SPT0: 2, IOC00: 1 }), 'FP0'), 0);
    assert.equal(take(rig.setFields({ P00D: 1 }), 'FP0'), 1);
  });

  it('leave a pin unobserved while its flag is set', () => {
    const rig = haltedRig().setFields({ SPT2: 3 });
    const { changed } = rig.machine.chip.pins.pin('P22');
    assert.equal(changed.wanted, true);
    rig.drive('P22', 1);
    assert.equal(changed.wanted, false);
    rig.drive('P22', 0).drive('P22', 1).setFields({ FP2: 1 });
    assert.deepEqual([changed.wanted, rig.field('FP2')], [true, 0]);
  });

  it('see no edge in a reset or a restore', () => {
    const rig = haltedRig().setFields({ SPT0: 2 }).drive('K60', 1);
    rig.machine.apply({ kind: 'reset', hot: false });
    const snapshot = rig.machine.snapshot();
    rig.drive('K60', 0).machine.restore(snapshot);
    assert.equal(rig.setFields({ IOC00: 1 }).field('FP0'), 0);
    assert.equal(rig.drive('K60', 0).drive('K60', 1).field('FP0'), 1);
  });

  it('end SLEEP and HALT2, but not HALT, on the level that follows the edge', () => {
    const modeAfter = (source: string, HLT2OP: number, level: 0 | 1) => {
      const rig = new Rig(source, { registers: { psr: IE }, vectors: { 16: 'end' } }).drive('K60', level);
      return rig.setFields({ CLGP: 0x96, HLT2OP, FP0: 1, PP0L: 1, EP0: 1 }).wait(200).machine.cpu.mode;
    };
    assert.deepEqual(
      [modeAfter('slp', 0, 1), modeAfter('halt', 1, 1), modeAfter('halt', 0, 1), modeAfter('slp', 0, 0)],
      ['running', 'running', 'halt', 'sleep'],
    );
  });
});

describe('Key input interrupts', () => {
  it('listen to the selected group of pins', () => {
    const rig = haltedRig();
    const pins = ['K5', 'K6', 'P0', 'P2'].flatMap((port) =>
      Array.from({ length: port === 'K5' ? 5 : 8 }, (_, bit) => `${port}${bit}`),
    );
    for (const pin of pins) rig.drive(pin, 0);
    rig.setFields({ SMPK0: 0x1f, SMPK1: 0xf });
    const groups = [0, 1].map((n) =>
      [0, 1, 2, 3].map((choice) => {
        rig.setFields({ [`SPPK${n}`]: choice, [`FK${n}`]: 1 });
        return pins.filter((pin) => take(rig.drive(pin, 1).drive(pin, 0), `FK${n}`)).join(' ');
      }),
    );
    assert.deepEqual(groups, [
      ['K50 K51 K52 K53 K54', 'K60 K61 K62 K63 K64', 'P00 P01 P02 P03 P04', 'P20 P21 P22 P23 P24'],
      ['K60 K61 K62 K63', 'K64 K65 K66 K67', 'P04 P05 P06 P07', 'P24 P25 P26 P27'],
    ]);
  });

  it('fire when an unmasked pin leaves its comparison value', () => {
    const rig = haltedRig().setFields({ SCPK0: 0x1f, SMPK0: 0x1e });
    assert.equal(take(rig.drive('K50', 0), 'FK0'), 0);
    assert.equal(take(rig.drive('K53', 0), 'FK0'), 1);
  });

  it('fire again only after pins and comparison value have agreed', () => {
    const rig = haltedRig().setFields({ SCPK0: 0x1f, SMPK0: 0x1f });
    const keys = [
      ['K51', 0],
      ['K52', 0],
      ['K51', 1],
      ['K52', 1],
      ['K52', 0],
    ] as const;
    const fired = keys.map(([pin, level]) => take(rig.drive(pin, level), 'FK0'));
    assert.deepEqual(fired, [1, 0, 0, 0, 1]);
    assert.equal(take(rig.setFields({ SCPK0: 0x1b }), 'FK0'), 0);
    assert.equal(take(rig.drive('K52', 1), 'FK0'), 1);
  });
});
