import assert from 'node:assert/strict';
import fc from 'fast-check';
import { matchesAlarm, ticksToAlarm, timeAfter } from '../../../emulator/peripherals/clock-time';
import { forAll, haltedRig, Rig } from '../rig';

/** In clocks of the 20 MHz CPU. */
const SECOND = 20_000_000;
const TICK = SECOND / 256;
const [MINUTE, HOUR, DAY] = [60 * SECOND, 3600 * SECOND, 86400 * SECOND];
const [CONTROL, SELECTION] = [0x40151, 0x40152];

/** Started at a 256 Hz edge. */
function started(fields: Record<string, number> = {}, rig = haltedRig()): Rig {
  rig.wait(TICK - (rig.machine.cycles % TICK));
  return rig.setFields({ TCRUN: 0, TCRST: 1, TCISE: 7, ...fields, TCIF: 1, FCTM: 1 }).setFields({ TCRUN: 1 });
}

/** Day, hour, minute, second, divider. */
const time = (rig: Rig) => [
  256 * rig.field('TCND_H') + rig.field('TCND_L'),
  ...['TCDD', 'TCHD', 'TCMD', 'TCD'].map((name) => rig.field(name)),
];
const flags = (rig: Rig) => ['TCIF', 'TCAF', 'FCTM'].map((name) => rig.field(name));

function assertEventAfter(rig: Rig, clocks: number, expected: number[]) {
  assert.deepEqual(flags(rig.wait(clocks - 1)), [0, 0, 0]);
  assert.deepEqual(flags(rig.wait(1)), expected);
  rig.setFields({ TCIF: 1, FCTM: 1 });
}

describe('The clock timer', () => {
  it('counts the divider at 256 Hz, even with the prescaler off', () => {
    const rig = started({ CLGP: 0x96, PSCON: 0 });
    assert.equal(rig.wait(TICK - 1).field('TCD'), 0);
    assert.equal(rig.wait(1).field('TCD'), 1);
    assert.equal(rig.wait(127 * TICK).field('TCD'), 0x80);
  });

  it('carries in binary through seconds, minutes, hours and 16 bits of days', () => {
    const rig = started({ TCND_H: 0xfe, TCND_L: 0xff });
    assert.deepEqual(time(rig.wait(DAY - 1)), [0xfeff, 23, 59, 59, 255]);
    assert.deepEqual(time(rig.wait(1)), [0xff00, 0, 0, 0, 0]);
    assert.deepEqual(time(rig.setFields({ TCND_L: 0xff }).wait(DAY)), [0, 0, 0, 0, 0]);
  });

  it('takes presets for minutes, hours and days only', () => {
    const rig = haltedRig();
    for (let address = 0x40153; address <= 0x40158; address++) rig.write(address, 0xff, 1);
    assert.deepEqual([...rig.machine.peekBytes(0x40153, 6)], [0, 0, 0x3f, 0x1f, 0xff, 0xff]);
  });

  it('wraps a preset beyond the range without a carry', () => {
    const rig = started({ TCHD: 62, TCDD: 31 });
    assert.deepEqual(time(rig.wait(2 * MINUTE)), [0, 31, 0, 0, 0]);
    assert.deepEqual(time(rig.wait(HOUR)), [0, 0, 0, 0, 0]);
  });

  it('holds while stopped and goes on from there', () => {
    const rig = started().wait(SECOND + 3 * TICK);
    assert.deepEqual(time(rig.setFields({ TCRUN: 0 }).wait(HOUR)), [0, 0, 0, 1, 3]);
    assert.deepEqual(time(rig.setFields({ TCRUN: 1 }).wait(TICK)), [0, 0, 0, 1, 4]);
  });

  it('clears its counters only while stopped and not starting', () => {
    const rig = started().wait(DAY + HOUR + MINUTE + SECOND + TICK);
    for (const value of [3, 2, 3, 0]) assert.deepEqual(time(rig.write(CONTROL, value, 1)), [1, 1, 1, 1, 1]);
    assert.deepEqual(time(rig.write(CONTROL, 2, 1)), [0, 0, 0, 0, 0]);
    assert.equal(rig.read(CONTROL, 1), 0);
  });

  it('can raise its events by being cleared', () => {
    const rig = started({ TCISE: 3 }).wait(128 * TICK);
    assert.deepEqual(flags(rig.setFields({ TCRUN: 0, TCRST: 1 })), [1, 0, 1]);
    started({ TCHD: 5, TCASE: 1 }, rig);
    assert.deepEqual(flags(rig.setFields({ TCRUN: 0, TCRST: 1 })), [0, 1, 1]);
  });

  it('does not latch the time between two reads', () => {
    const rig = started({}, new Rig('halt').step()).wait(SECOND - 1000);
    rig.machine.apply({ kind: 'reset', hot: true });
    rig.execute('xld.ub %r0,[0x40153] / xld.w %r2,200 / spin: sub %r2,1 / jrne spin / xld.ub %r1,[0x40154]');
    rig.expect({ r0: 0xff, r1: 1 });
  });

  it('raises the selected periodic event on the falling edge of its signal', () => {
    const rig = haltedRig();
    [SECOND / 32, SECOND / 8, SECOND / 2, SECOND, MINUTE, HOUR, DAY].forEach((period, TCISE) => {
      started({ TCISE: 7 }, rig).wait(TICK).setFields({ TCISE });
      assertEventAfter(rig, period - TICK, [1, 0, 1]);
      assertEventAfter(rig, period, [1, 0, 1]);
    });
    assert.deepEqual(flags(started({}, rig).wait(2 * DAY)), [0, 0, 0]);
  });

  it('raises the alarm once when all the picked fields come to match', () => {
    const rig = haltedRig().setFields({ TCCH: 30, TCCD: 10, TCCN: 2 });
    for (const [TCASE, first, next] of [
      [1, 30 * MINUTE, HOUR],
      [2, 10 * HOUR, DAY],
      [3, 10 * HOUR + 30 * MINUTE, DAY],
      [7, 2 * DAY + 10 * HOUR + 30 * MINUTE, 32 * DAY],
    ]) {
      assertEventAfter(started({ TCASE }, rig), first, [0, 1, 1]);
      assertEventAfter(rig, next, [0, 1, 1]);
    }
  });

  it('compares five bits of the day, and stores alarm times that never come', () => {
    const rig = started({ TCND_L: 34, TCCN: 3, TCASE: 4 });
    assertEventAfter(rig, DAY, [0, 1, 1]);
    rig.setFields({ TCCH: 63, TCCD: 31, TCASE: 3 }).wait(40 * DAY);
    assert.deepEqual([rig.field('TCCH'), rig.field('TCCD'), ...flags(rig)], [63, 31, 0, 0, 0]);
  });

  it('finds the same alarm as a search minute by minute', () => {
    const maybe = (max: number) => fc.option(fc.nat(max), { nil: undefined, freq: 2 });
    const model = { minute: fc.nat(63), hour: fc.nat(31), day: fc.nat(40) };
    const alarm = fc.record({ minute: maybe(63), hour: maybe(31), day: maybe(31) });
    forAll({ ...model, alarm }, ({ alarm, ...preset }) => {
      const start = { ...preset, second: 0, divider: 0 };
      const matches = (minutes: number) => matchesAlarm(timeAfter(start, minutes * 15360), alarm);
      let minutes = 1;
      while (minutes < 50_000 && !(matches(minutes) && !matches(minutes - 1))) minutes++;
      assert.equal(ticksToAlarm(start, alarm), minutes < 50_000 ? minutes * 15360 : Infinity);
    });
  });

  it('keeps TCIF and TCAF until 1 is written, apart from FCTM', () => {
    const rig = started({ TCISE: 4, TCCH: 1, TCASE: 1 }).wait(MINUTE).setFields({ RSTONLY: 0 });
    assert.deepEqual(flags(rig.write(SELECTION, 0x84, 1).setFields({ FCTM: 0 })), [1, 1, 0]);
    assert.deepEqual(flags(rig.wait(MINUTE)), [1, 1, 1]);
    assert.deepEqual(flags(rig.write(SELECTION, 0x86, 1)), [0, 1, 1]);
    assert.deepEqual(flags(rig.write(SELECTION, 0x85, 1)), [0, 0, 1]);
  });

  it('sets TCIF with no alarm armed while FCTM is still set', () => {
    const rig = started({ TCISE: 0 }).wait(SECOND).setFields({ TCIF: 1 });
    assert.equal(rig.machine.chip.scheduler.nextDue, Infinity);
    assert.deepEqual(flags(rig.wait(SECOND)), [1, 0, 1]);
    assert.deepEqual(flags(rig.setFields({ FCTM: 1 })), [1, 0, 0]);
  });

  it('keeps its time, settings and flags through both kinds of reset', () => {
    const rig = started({ TCISE: 3, TCCH: 7, TCASE: 1 }).wait(SECOND);
    for (const hot of [true, false]) {
      rig.machine.apply({ kind: 'reset', hot });
      rig.wait(SECOND);
    }
    assert.deepEqual(time(rig), [0, 0, 0, 3, 0]);
    assert.deepEqual([rig.read(CONTROL, 1), rig.read(SELECTION, 1), rig.field('TCCH')], [1, 0x66, 7]);
  });

  it('ends a day of SLEEP on the exact count, with a single alarm', () => {
    const rig = new Rig('slp', { registers: { psr: 0x10 }, vectors: { 65: 'end' } });
    rig.setFields({ TCISE: 6, PCTM: 1, ECTM: 1, TCRUN: 1 }).step(2);
    assert.equal(rig.machine.cycles, DAY);
    assert.deepEqual(time(rig.run()), [1, 0, 0, 0, 0]);
  });
});

describe('OSC1', () => {
  it('runs through every standby mode, and stops only with SOSC1 and the key', () => {
    for (const [source, HLT2OP] of [
      ['halt', 1],
      ['slp', 0],
    ] as const) {
      const rig = started({}, new Rig(source).setFields({ CLGP: 0x96, HLT2OP }).step());
      assert.equal(rig.setFields({ SOSC1: 0 }).wait(SECOND).field('TCMD'), 1);
      assert.equal(rig.setFields({ CLGP: 0x96, SOSC1: 0 }).wait(SECOND).field('TCMD'), 1);
      assert.equal(rig.setFields({ CLGP: 0x96, SOSC1: 1 }).wait(SECOND).field('TCMD'), 2);
    }
  });

  it('comes out on P14 only with all four settings', () => {
    const rig = haltedRig();
    const edges = rig.record('P14');
    const all = { CLGP: 0x96, PF1ON: 1, CFP14: 1, CFEX0: 0, IOC14: 1 };
    const edgesInATick = (change: Record<string, number>) => {
      rig.setFields({ ...all, ...change });
      edges.length = 0;
      rig.wait(TICK);
      return edges.length;
    };
    const changes: Record<string, number>[] = [{}, { PF1ON: 0 }, { CFP14: 0 }, { CFEX0: 1 }, { IOC14: 0 }];
    assert.deepEqual(changes.map(edgesInATick), [256, 0, 0, 0, 0]);
  });
});
