import assert from 'node:assert/strict';
import { haltedRig, type Rig } from '../rig';

const KEY = { CLGP: 0x96 };
const LONGEST_PERIOD = 4096;

function counting(): Rig {
  return haltedRig().setFields({ CR0B: 0xffff, PRUN0: 1, P16TON0: 1, RLD0: 255, PTRUN0: 1, P8TON0: 1 });
}

/** How far 16-bit timer 0 and 8-bit timer 0 get in some CPU clocks. */
function progress(rig: Rig, clocks: number): number[] {
  rig.setFields({ PRESET0: 1, PSET0: 1 }).wait(clocks);
  return [rig.field('TC0'), 255 - rig.field('PTD0')];
}

describe('prescaler', () => {
  it('divides OSC3 or OSC1, whatever clock the CPU has', () => {
    const rig = counting()
      .setFields({ ...KEY, CLKDT: 3 })
      .wait(1);
    assert.deepEqual(progress(rig, 10), [80, 40]);
    rig.setFields({ ...KEY, CLKDT: 0, PSCDT0: 1 }).wait(1);
    assert.equal(progress(rig, 20e6)[0], 32768);
    rig.setFields({ PSCDT0: 0, P16TS0: 4, ...KEY, CLKCHG: 0 }).wait(1);
    assert.equal(progress(rig, 32768)[0], (20e6 / 64) % 0x10000);
  });

  it('stops every output while PSCON is 0', () => {
    const rig = counting().setFields({ PSONAD: 1, ...KEY, PSCON: 0 });
    assert.deepEqual([...progress(rig, 100), rig.machine.chip.prescaler.adc.hz], [0, 0, 0]);
    assert.deepEqual(progress(rig.setFields({ ...KEY, PSCON: 1 }), 100), [100, 50]);
  });

  it('clocks a timer only while its own bit is on', () => {
    const rig = haltedRig().setFields({ CR0B: 0xffff, PRUN0: 1, RLD0: 255, PTRUN0: 1 });
    assert.deepEqual(progress(rig, 100), [0, 0]);
    assert.deepEqual(progress(rig.write(0x40147, 8, 1), 100), [100, 0]);
    assert.deepEqual(progress(rig.write(0x4014d, 8, 1), 100), [100, 50]);
  });

  it('divides by 1 to 4096 for the 16-bit timers', () => {
    const rig = haltedRig();
    for (let n = 0; n < 6; n++) {
      rig.setFields({ [`CR${n}B`]: 0xffff, [`PRUN${n}`]: 1, [`P16TON${n}`]: 1 });
      [1, 2, 4, 16, 64, 256, 1024, 4096].forEach((divisor, code) => {
        rig.setFields({ [`P16TS${n}`]: code, [`PRESET${n}`]: 1 }).wait(LONGEST_PERIOD);
        assert.equal(rig.field(`TC${n}`), LONGEST_PERIOD / divisor);
      });
    }
  });

  it('has three series of divisors for the 8-bit timers and the A/D converter', () => {
    const plain = [2, 4, 8, 16, 32, 64, 128, 256];
    const slow = [32, 64, 128, 256, 512, 1024, 2048, 4096];
    const split = [2, 4, 8, 16, 32, 64, 2048, 4096];
    const rig = haltedRig().setFields({ PSONAD: 1 });
    [plain, slow, split, plain, split, plain].forEach((divisors, n) => {
      rig.setFields({ [`RLD${n}`]: 255, [`PTRUN${n}`]: 1, [`P8TON${n}`]: 1 });
      divisors.forEach((divisor, code) => {
        rig.setFields({ [`P8TS${n}`]: code, [`PSET${n}`]: 1 }).wait(100 * divisor);
        assert.equal(rig.field(`PTD${n}`), 155);
      });
    });
    plain.forEach((divisor, PSAD) =>
      assert.equal(rig.setFields({ PSAD }).machine.chip.prescaler.adc.hz, 20e6 / divisor),
    );
  });

  it('can bypass the divider of an 8-bit timer, but not its clock-on bit', () => {
    const rig = haltedRig().write(0x40146, 15, 1).write(0x40140, 3, 1);
    for (let n = 0; n < 6; n++) {
      rig.setFields({ [`RLD${n}`]: 255, [`PSET${n}`]: 1, [`PTRUN${n}`]: 1, [`P8TS${n}`]: 7 }).wait(50);
      assert.equal(
        rig
          .setFields({ [`P8TON${n}`]: 1 })
          .wait(100)
          .field(`PTD${n}`),
        155,
      );
    }
  });
});
