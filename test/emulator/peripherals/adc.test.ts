import assert from 'node:assert/strict';
import fc from 'fast-check';
import { forAll, haltedRig, Rig } from '../rig';

/** In CPU clocks, with the A/D clock at θ/16. */
const CLOCK = 16;
const CONVERSION = 20 * CLOCK;
const [RESULT, CONTROL] = [0x40240, 0x40244];

const setVolts = (rig: Rig, channel: number, volts: number) =>
  rig.machine.apply({ kind: 'voltage', channel, volts });
/** The middle of a step, with AVDD at 3.3 V. */
const voltsOf = (code: number) => ((code + 0.5) * 3.3) / 1024;

/** Enabled at an edge of the A/D clock. Channel n converts to 100 n + 1. */
function enabled(fields: Record<string, number> = {}, rig = haltedRig()): Rig {
  for (let channel = 0; channel < 8; channel++) setVolts(rig, channel, voltsOf(100 * channel + 1));
  rig.wait(CLOCK - (rig.machine.cycles % CLOCK)).write(0x402c3, 0xff, 1);
  return rig.setFields({ ADE: 0, PSAD: 3, PSONAD: 1, ...fields }).setFields({ ADE: 1 });
}

const started = (fields = {}, rig?: Rig) => enabled(fields, rig).setFields({ ADST: 1 });
const result = (rig: Rig) => rig.read(RESULT, 2);
/** As the CPU or DMA reads, with side effects. */
const takeResult = (rig: Rig) => rig.machine.chip.io.read(RESULT, 2);
const status = (rig: Rig) => ['ADST', 'ADF', 'OWE'].filter((name) => rig.field(name)).join(' ');

describe('The A/D converter', () => {
  it('gives ten read-only bits between ground and AVDD', () => {
    const rig = enabled().write(RESULT, 0xffff, 2);
    assert.equal(result(rig), 0);
    const codes = [1.65, 0, 3.3, -1, 5, 0.825].map((volts) => {
      setVolts(rig, 0, volts);
      return result(rig.setFields({ ADST: 1 }).wait(CONVERSION));
    });
    assert.deepEqual(codes, [512, 0, 1023, 0, 1023, 256]);
  });

  it('takes 20 clocks for a channel, or fewer with shorter sampling', () => {
    const rig = haltedRig();
    [14, 16, 18, 20].forEach((clocks, ST) => {
      assert.equal(
        started({ ST }, rig)
          .wait(clocks * CLOCK - 1)
          .field('ADST'),
        1,
      );
      assert.equal(rig.wait(1).field('ADST'), 0);
    });
  });

  it('stands still without its clock', () => {
    const rig = started({ PSONAD: 0 }).wait(10 * CONVERSION);
    rig.setFields({ CLGP: 0x96, PSCON: 0, PSONAD: 1 }).wait(10 * CONVERSION);
    assert.equal(status(rig), 'ADST');
    assert.equal(status(rig.setFields({ CLGP: 0x96, PSCON: 1 }).wait(CONVERSION)), 'ADF');
  });

  it('converts the voltage at the end of the sampling time', () => {
    const rig = started().wait(9 * CLOCK - 1);
    setVolts(rig, 0, voltsOf(300));
    setVolts(rig.wait(1), 0, voltsOf(900));
    assert.equal(result(rig.wait(CONVERSION)), 300);
  });

  it('accepts no trigger while disabled', () => {
    const rig = enabled().setFields({ ADE: 0, ADST: 1 });
    assert.equal(status(rig), '');
    assert.equal(status(rig.setFields({ TS: 3, CFK52: 1 }).drive('K52', 0)), '');
  });

  it('starts on the selected trigger and on no other', () => {
    const triggers = [
      (rig: Rig) => rig.setFields({ ADST: 1 }),
      (rig: Rig) => rig.setFields({ CR0B: 9, P16TON0: 1, PRUN0: 1 }).wait(50).setFields({ PRUN0: 0 }),
      (rig: Rig) =>
        rig.setFields({ RLD0: 9, PSET0: 1, P8TON0: 1, PTRUN0: 1 }).wait(50).setFields({ PTRUN0: 0 }),
      (rig: Rig) => rig.drive('K52', 0),
    ];
    const rig = haltedRig().setFields({ CFK52: 1 });
    for (const TS of [0, 1, 2, 3]) {
      const starts = triggers.map((trigger) => trigger(enabled({ TS }, rig.drive('K52', 1))).field('ADST'));
      assert.equal(starts.join(''), ['1000', '0100', '0010', '0001'][TS]);
    }
    assert.equal(rig.wait(CONVERSION).drive('K52', 1).field('ADST'), 0);
  });

  it('sweeps upwards from CS to CE, round from 7 to 0', () => {
    const rig = started({ CS: 5, CE: 1 });
    for (const channel of [5, 6, 7, 0, 1]) {
      assert.equal(rig.field('CH'), channel);
      assert.equal(result(rig.wait(CONVERSION)), 100 * channel + 1);
    }
  });

  it('shows ADST until the last channel, and ignores triggers meanwhile', () => {
    const rig = enabled({ CFK52: 1, TS: 3, CE: 1 }).drive('K52', 0).wait(CONVERSION);
    rig.drive('K52', 1).drive('K52', 0);
    assert.equal(rig.wait(CONVERSION - 1).field('ADST'), 1);
    assert.equal(rig.wait(1).field('ADST'), 0);
  });

  it('repeats the sweep in continuous mode, with no alarm while nobody takes the results', () => {
    const rig = started({ MS: 1, CS: 7, CE: 1 }).wait(3_000_001 * CONVERSION);
    assert.deepEqual([result(rig), rig.field('CH'), status(rig)], [701, 0, 'ADST ADF OWE']);
    assert.equal(rig.machine.chip.scheduler.nextDue, Infinity);
  });

  it('gives the same registers whether or not each conversion is listened to', () => {
    const [idle, heard] = [haltedRig(), haltedRig()];
    heard.machine.chip.itc.source('ADE').on(() => {});
    const actions = [
      (rig: Rig, n: number) => rig.wait(n),
      (rig: Rig, n: number) => rig.wait(n >> 3),
      (rig: Rig, n: number) => setVolts(rig, n % 8, voltsOf(n % 1024)),
      (rig: Rig, n: number) =>
        rig.setFields({ [['CS', 'CE', 'ST', 'PSAD', 'OWE', 'FADE'][n % 6]]: (n >> 3) % 4 }),
      takeResult,
    ];
    for (const rig of [idle, heard]) started({ MS: 1 }, rig);
    forAll({ steps: fc.array(fc.tuple(fc.nat(actions.length - 1), fc.nat(4000))) }, ({ steps }) => {
      for (const [action, n] of steps) {
        for (const rig of [idle, heard]) actions[action](rig, n);
        assert.deepEqual(idle.machine.peekBytes(RESULT, 6), heard.machine.peekBytes(RESULT, 6));
        assert.equal(idle.field('FADE'), heard.field('FADE'));
      }
    });
  });

  it('gives no result when stopped by ADST or ADE', () => {
    const rig = haltedRig();
    for (const stop of ['ADST', 'ADE']) {
      started({}, rig)
        .wait(CONVERSION - 1)
        .setFields({ [stop]: 0 })
        .wait(CONVERSION);
      assert.deepEqual([result(rig), status(rig), rig.field('FADE')], [0, '', 0]);
    }
  });

  it('sets ADF and the interrupt flag after every channel', () => {
    const rig = started({ CE: 2 });
    for (const code of [1, 101, 201]) {
      assert.deepEqual([rig.wait(CONVERSION - 1).field('ADF'), rig.field('FADE')], [0, 0]);
      assert.deepEqual([rig.wait(1).field('ADF'), rig.field('FADE'), takeResult(rig)], [1, 1, code]);
      rig.setFields({ FADE: 1 });
    }
  });

  it('clears ADF when either result byte is read, and not by a write or a peek', () => {
    const rig = new Rig();
    for (const address of [RESULT, RESULT + 1]) {
      started({}, rig)
        .wait(2 * CONVERSION)
        .write(CONTROL, 0x04, 1);
      assert.deepEqual([result(rig), status(rig)], [1, 'ADF']);
      assert.equal(status(rig.execute(`xld.ub %r0,[${address}]`)), '');
    }
  });

  it('replaces an unread result and keeps OWE until 0 is written', () => {
    const rig = started({ CE: 1 }).wait(2 * CONVERSION);
    assert.deepEqual([takeResult(rig), status(rig.setFields({ OWE: 1 }))], [101, 'OWE']);
    assert.equal(status(rig.setFields({ OWE: 0 }).setFields({ OWE: 1 })), '');
  });
});
