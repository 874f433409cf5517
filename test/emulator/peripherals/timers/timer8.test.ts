import assert from 'node:assert/strict';
import { haltedRig, type Rig } from '../../rig';

const CONTROL = [0x40160, 0x40164, 0x40168, 0x4016c, 0x40174, 0x40178];
const [RUN, PRESET, OUTPUT] = [1, 2, 4];

/** Starts a timer on the undivided clock. */
function start(n: number, reload: number, control = RUN | PRESET, rig: Rig = haltedRig()): Rig {
  rig.setFields({ [`P8TPCK${n}`]: 1, [`P8TON${n}`]: 1 });
  return rig.write(CONTROL[n] + 1, reload, 1).write(CONTROL[n], control, 1);
}

describe('8-bit timers', () => {
  it('count down, and reload and underflow on the step after 0', () => {
    const rig = start(0, 2);
    const seen = [1, 2, 3, 4].map(() => `${rig.wait(1).field('PTD0')}/${rig.field('F8TU0')}`);
    assert.deepEqual(seen, ['1/0', '0/0', '2/1', '1/1']);
    assert.equal(start(2, 0, RUN | PRESET | OUTPUT, rig).wait(7).machine.chip.timers.baudClocks[0].count, 7);
  });

  it('preset at once, stopped or running, through a bit that reads 0', () => {
    const rig = start(0, 50, PRESET);
    assert.deepEqual([rig.field('PTD0'), rig.read(CONTROL[0], 1)], [50, 0]);
    assert.equal(rig.setFields({ PTRUN0: 1 }).wait(9).setFields({ PSET0: 1 }).field('PTD0'), 50);
  });

  it('use a new reload value only from the next underflow', () => {
    const rig = start(0, 10).wait(3).setFields({ RLD0: 200 });
    assert.deepEqual([rig.field('PTD0'), rig.wait(7).field('PTD0'), rig.wait(1).field('PTD0')], [7, 0, 200]);
  });

  it('hold the count while stopped and go on from it', () => {
    const rig = start(0, 10).wait(3).setFields({ PTRUN0: 0 }).wait(100);
    assert.deepEqual([rig.field('PTD0'), rig.setFields({ PTRUN0: 1 }).wait(2).field('PTD0')], [7, 5]);
  });

  it('show a read-only count, and keep it and the reload value over a reset', () => {
    const rig = haltedRig();
    CONTROL.forEach((_, n) => start(n, 100 + n, RUN | PRESET, rig));
    rig.wait(10);
    for (const address of CONTROL) rig.write(address + 2, 0, 1);
    rig.machine.boot();
    CONTROL.forEach((address, n) =>
      assert.deepEqual([...rig.machine.peekBytes(address, 3)], [0, 100 + n, 90 + n]),
    );
  });

  it('set their own flags, but timers 4 and 5 only borrowed ones', () => {
    const rig = start(5, 3, RUN | PRESET, start(4, 3)).wait(10);
    assert.deepEqual([...rig.machine.peekBytes(0x40280, 8)], [0, 0, 0, 0, 0, 0, 0, 0]);
    rig.setFields({ T8CH4S0: 1, T8CH5S1: 1 }).wait(4);
    assert.deepEqual([rig.field('FP5'), rig.field('F16TC2')], [1, 1]);
    const flags = [0, 1, 2, 3].map((n) =>
      start(n, 3, RUN | PRESET, rig)
        .wait(4)
        .read(0x40285, 1),
    );
    assert.deepEqual(flags, [1, 3, 7, 15]);
  });

  it('clock the serial channels only while PTOUT is 1', () => {
    const rig = haltedRig();
    const { timers, scheduler, clocks } = rig.machine.chip;
    timers.baudClocks.forEach((baud, channel) => {
      const output = `PTOUT${channel + 2}`;
      start(channel + 2, 9, RUN | PRESET, rig).wait(25);
      assert.deepEqual([baud.count, baud.hz, baud.timeOf(1)], [0, 0, Infinity]);
      rig.setFields({ [output]: 1 });
      assert.equal(baud.timeOf(2) - scheduler.now, (15 * clocks.ticksPerSecond) / 20e6);
      rig.wait(25);
      assert.deepEqual([baud.count, baud.hz], [3, 2e6]);
      rig.setFields({ [output]: 0 }).wait(100);
      assert.equal(baud.count, 4, 'the clock rises once more, and stays high');
    });
  });

  it('pulse their pin for one input clock at each underflow while PTOUT is 1', () => {
    const rig = haltedRig().setFields({ CFEX0: 0, CFEX1: 0 });
    for (const n of [0, 1, 2, 3]) {
      rig.setFields({ [`CFP1${n}`]: 1, [`IOC1${n}`]: 1, [`P8TON${n}`]: 1 });
      const divisor = n === 1 ? 32 : 2;
      rig.wait(64 - (rig.machine.cycles % 32));
      const edges = rig.record(`P1${n}`);
      rig.write(CONTROL[n] + 1, 2, 1).write(CONTROL[n], RUN | PRESET | OUTPUT, 1);
      rig
        .wait(8 * divisor)
        .write(CONTROL[n], RUN, 1)
        .wait(500);
      assert.equal(edges.map(([at, level]) => `${at / divisor}:${level}`).join(' '), '3:1 4:0 6:1 7:0');
    }
  });

  it('arm no alarm once the flag is set, and are still exact an hour later', () => {
    const rig = start(0, 6, RUN | PRESET | OUTPUT)
      .setFields({ CFEX1: 0, CFP10: 1, IOC10: 1 })
      .wait(7);
    assert.equal(rig.machine.chip.scheduler.nextDue, Infinity);
    assert.equal(rig.wait(72e9).field('PTD0'), 6 - (72e9 % 7));
  });
});
