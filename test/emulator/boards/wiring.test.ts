import assert from 'node:assert/strict';
import { GENERIC_BOARD } from '../../../emulator/boards/built-in';
import { describeOnBothEngines, EXTERNAL_DATA, haltedRig, INTERNAL_RAM, Rig, store } from '../rig';

const P07_LOW = { P07D: 0, IOC07: 1 };

describeOnBothEngines("The P/ECE's clock switch", () => {
  const piece = () => new Rig('', { board: 'piece', at: INTERNAL_RAM }).setWaits(2);
  /** The CPU's MHz, and the clocks of a halfword read with two waits. */
  function measure(rig) {
    // The first clock at a new rate may be a short one.
    const { seconds, cycles } = rig.execute('nop').machine;
    const clocks = rig.load('ld.h %r1,[%r2]', { r2: EXTERNAL_DATA }).clocksTo() - 1;
    return [Math.round((rig.machine.cycles - cycles) / (rig.machine.seconds - seconds) / 1e6), clocks];
  }

  it('doubles the CPU clock and keeps the bus clock while firmware holds P07 low', () => {
    const rig = piece();
    assert.deepEqual(measure(rig), [24, 3]);
    assert.deepEqual(measure(rig.execute(store('P0_DIR', 0x80))), [48, 6]);
    assert.deepEqual(measure(rig.execute(store('P0_DATA', 0x80))), [24, 3]);
  });

  it('follows a snapshot in both directions, and a reset', () => {
    const rig = piece();
    const slow = rig.machine.snapshot();
    const fast = rig.setFields(P07_LOW).machine.snapshot();
    rig.machine.restore(slow);
    assert.deepEqual(measure(rig), [24, 3]);
    rig.machine.restore(fast);
    assert.deepEqual(measure(rig), [48, 6]);
    rig.machine.boot();
    assert.deepEqual(measure(rig.setWaits(2)), [24, 3]);
  });
});

describe("A board's wiring", () => {
  const piece = () => haltedRig({ board: 'piece', at: INTERNAL_RAM });

  it("pulls the P/ECE's buttons, P07 and data bus up", () => {
    const rig = new Rig('ld.w %r1,[%r2]', { board: 'piece', at: INTERNAL_RAM, registers: { r2: 0x1000000 } });
    rig.run().expect({ r1: -1 });
    assert.deepEqual([rig.read(0x402c1, 1), rig.read(0x402c4, 1), rig.field('P07D')], [0x1f, 0x3f, 1]);
  });

  it('leads P20 to P32', () => {
    const rig = piece().setFields({ IOC20: 1 });
    for (const level of [1, 0, 1]) assert.equal(rig.setFields({ P20D: level }).field('P32D'), level);
  });

  it('measures the battery, and the diode only while P00 feeds it', () => {
    const rig = piece().setFields({ CFK66: 1, CFK67: 1, PSONAD: 1, PSAD: 3, ADE: 1 });
    const convert = (CS) => rig.setFields({ CS, CE: CS, ADST: 1 }).wait(2000).read(0x40240, 2);
    // 1024 x 1.5 V / 3.3 V, and 1024 x 0.45 V / 3.3 V.
    assert.deepEqual([convert(6), convert(7)], [465, 0]);
    rig.setFields({ P00D: 1, IOC00: 1 });
    assert.equal(convert(7), 139);
  });

  for (const to of [0, 1]) {
    it(`carries a byte from serial channel 0 to channel ${to}`, () => {
      const rig = haltedRig({ board: { ...GENERIC_BOARD, serial: { links: [{ from: 0, to }] } } });
      for (const n of [2, 3])
        rig.setFields({
          [`P8TON${n}`]: 1,
          [`RLD${n}`]: 3,
          [`PSET${n}`]: 1,
          [`PTOUT${n}`]: 1,
          [`PTRUN${n}`]: 1,
        });
      rig.setFields({ CFP00: 1, CFP04: 1, SMD0: 3, SMD1: 3, [`RXEN${to}`]: 1 }).wait(5000);
      assert.equal(rig.field(`RDBF${to}`), 0);
      rig.setFields({ CFP01: 1, TXEN0: 1, TXD0: 0xa6 }).wait(5000);
      assert.deepEqual(
        [`RDBF${to}`, `RXD${to}`, `FER${to}`].map((name) => rig.field(name)),
        [1, 0xa6, 0],
      );
    });
  }
});
