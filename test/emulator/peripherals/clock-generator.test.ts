import assert from 'node:assert/strict';
import { GENERIC_BOARD } from '../../../emulator/boards/built-in';
import { ON_OSC1, ON_OSC3, setKeyed, startTimer16 } from '../power-rig';
import { haltedRig, IE, Rig } from '../rig';

const [POWER, OPTIONS, KEY] = [0x40180, 0x40190, 0x4019e];

/** The CPU's frequency, from the time that its clocks take. */
function measuredHz(rig: Rig) {
  const { seconds } = rig.wait(1).machine;
  return Math.round(4096 / (rig.wait(4096).machine.seconds - seconds));
}

function writePower(rig: Rig, value: number) {
  return rig.write(KEY, 0x96, 1).write(POWER, value, 1).read(POWER, 1);
}

describe('clock generator', () => {
  it("multiplies OSC3 as the board's PLL pins say", () => {
    const rates = ([1, 2, 4] as const).map((pll) =>
      measuredHz(haltedRig({ board: { ...GENERIC_BOARD, osc3Hz: 12e6, pll } })),
    );
    assert.deepEqual(rates, [12e6, 24e6, 48e6]);
  });

  it('divides OSC3 for the CPU, but never OSC1', () => {
    const rig = haltedRig();
    assert.deepEqual(
      [0, 1, 2, 3].map((CLKDT) => measuredHz(setKeyed(rig, { CLKDT }))),
      [20e6, 10e6, 5e6, 2.5e6],
    );
    assert.equal(measuredHz(setKeyed(rig, { CLKCHG: 0 })), 32768);
  });

  it('drops writes that come without the key', () => {
    const rig = new Rig().write(POWER, 0x67, 1).write(OPTIONS, 0x09, 1);
    assert.deepEqual([rig.read(POWER, 1), rig.read(OPTIONS, 1)], [0x27, 0x04]);
    assert.equal(writePower(rig, 0x67), 0x67);
  });

  it('lets the key serve one write, and another value cancel it', () => {
    const rig = new Rig().write(KEY, 0x96, 1);
    assert.equal(rig.read(KEY, 1), 0x96);
    rig.write(OPTIONS, 0x0c, 1).write(POWER, 0x67, 1);
    assert.deepEqual(
      [KEY, OPTIONS, POWER].map((address) => rig.read(address, 1)),
      [0, 0x0c, 0x27],
    );
    assert.equal(rig.write(KEY, 0x96, 1).write(KEY, 0x97, 1).write(POWER, 0x67, 1).read(POWER, 1), 0x27);
  });

  it("keeps the CPU's own oscillator on", () => {
    const rig = new Rig();
    assert.equal(writePower(rig, 0x25), ON_OSC3);
    assert.equal(writePower(rig, 0x21), ON_OSC1);
    assert.equal(writePower(rig, 0x20), 0x21);
  });

  it('switches the CPU clock only while both oscillators are on', () => {
    const rig = new Rig();
    const written = [0x26, 0x22, 0x23, 0x23, 0x21, 0x25];
    assert.deepEqual(
      written.map((value) => writePower(rig, value)),
      [0x26, 0x26, 0x27, 0x23, 0x21, 0x21],
    );
  });

  it('freezes a timer with its oscillator, and lets it go on from there', () => {
    const rig = startTimer16(haltedRig()).wait(100);
    const count = setKeyed(rig, { CLKCHG: 0, SOSC3: 0 }).field('TC0');
    assert.equal(count, 100);
    assert.equal(rig.wait(10).field('TC0'), count);
    // The switch falls between two edges, so the first of the 50 clocks may be a short one.
    const counted = setKeyed(rig, { SOSC3: 1, CLKCHG: 1 }).wait(50).field('TC0') - count;
    assert.ok(counted === 49 || counted === 50, `${counted} counts`);
  });

  it('puts the CPU, bus, OSC3 or PLL clock on BCLK, or holds it high', () => {
    const rig = setKeyed(new Rig('', { board: { ...GENERIC_BOARD, pll: 2, busRatio: 2 } }), { CLKDT: 2 });
    const edges = rig.record('BCLK');
    const periods = [0, 1, 2, 3].map((BCLKSEL) => {
      rig.setFields({ BCLKSEL }).runFor(20);
      return edges.at(-1)![0] - edges.at(-3)![0];
    });
    assert.deepEqual(periods, [2, 4, 1, 0.5]);
    rig.setFields({ RBCLK: 1 });
    edges.length = 0;
    rig.runFor(20);
    assert.deepEqual([edges, rig.pin('BCLK')], [[], 1]);
  });

  it('stops BCLK in HALT2 but not in HALT', () => {
    const rig = new Rig('', { registers: { psr: IE } });
    const edges = rig.record('BCLK');
    const edgesWhileHalted = (HLT2OP: number, BCLKSEL: number) => {
      setKeyed(rig, { HLT2OP }).setFields({ BCLKSEL }).load('halt').step();
      edges.length = 0;
      rig.wait(10);
      return edges.length;
    };
    assert.deepEqual([edgesWhileHalted(0, 1), edgesWhileHalted(1, 1), edgesWhileHalted(1, 2)], [20, 0, 0]);
  });
});
