import assert from 'node:assert/strict';
import fc from 'fast-check';
import { forAll, haltedRig, type Rig } from '../../rig';

const [RUN, PRESET, OUTPUT, EXTERNAL, INVERT, BUFFERED, FINE] = [1, 2, 4, 8, 16, 32, 64];
const CONTROL = 0x48186;

/** Starts a timer from 0 on the undivided clock, with its output on a pin. */
function start(a: number, b: number, mode = 0, rig: Rig = haltedRig(), n = 0): Rig {
  const base = 0x48180 + 8 * n;
  rig.setFields({ [`P16TON${n}`]: 1, [`CFP2${2 + n}`]: 1 }).write(base + 6, mode, 1);
  return rig
    .write(base, a, 2)
    .write(base + 2, b, 2)
    .write(base + 6, mode | RUN | PRESET, 1);
}

function edges(rig: Rig, clocks: number, pin = 'P22'): string {
  const seen = rig.record(pin);
  rig.wait(clocks);
  return seen.map((edge) => edge.join(':')).join(' ');
}

const flags = (rig: Rig) => (rig.field('F16TC0') ? 'A' : '') + (rig.field('F16TU0') ? 'B' : '');
const trace = (rig: Rig, clocks: number) =>
  Array.from({ length: clocks }, () => `${rig.wait(1).field('TC0')}${flags(rig)}`).join(' ');
const clearFlags = (rig: Rig) => rig.write(0x40282, 0xff, 1);

describe('16-bit timers', () => {
  it('count from 0 to B and start again', () => {
    const rig = haltedRig();
    for (let n = 0; n < 6; n++) {
      start(0, 2, 0, rig, n);
      assert.deepEqual(
        [1, 2, 3, 4].map(() => rig.wait(1).read(0x48184 + 8 * n, 2)),
        [1, 2, 0, 1],
      );
    }
  });

  it('raise A on leaving that count and B on returning to 0', () => {
    assert.equal(trace(start(3, 5), 7), '1 2 3 4A 5A 0AB 1AB');
  });

  it('never raise A above B, and raise both when they are equal', () => {
    const rig = start(3, 2, OUTPUT);
    assert.deepEqual([edges(rig, 100), flags(rig)], ['', 'B']);
    assert.equal(trace(clearFlags(start(2, 2, 0, rig)), 3), '1 2 0AB');
  });

  it('clear on PRESET, running or stopped, with no event', () => {
    const rig = start(20, 30).wait(9).setFields({ PRESET0: 1 });
    assert.deepEqual([rig.field('TC0'), rig.read(CONTROL, 1)], [0, RUN]);
    rig.wait(9).setFields({ PRUN0: 0 }).setFields({ PRESET0: 1 });
    assert.equal(trace(rig, 1), '0');
  });

  it('hold the count while stopped, and clear first when started with PRESET', () => {
    const rig = start(20, 30).wait(5).write(CONTROL, 0, 1).wait(50);
    assert.equal(trace(rig.write(CONTROL, RUN, 1), 1), '6');
    assert.equal(trace(rig.write(CONTROL, 0, 1).write(CONTROL, RUN | PRESET, 1), 1), '1');
  });

  it('ignore writes to the count, and lose only the control byte in a reset', () => {
    const rig = start(20, 30, OUTPUT).wait(5).write(0x48184, 99, 2);
    rig.machine.boot();
    assert.deepEqual([...rig.machine.peekBytes(0x48180, 7)], [20, 0, 30, 0, 5, 0, 0]);
  });

  it('apply unbuffered comparison values within the period', () => {
    assert.equal(trace(start(20, 30).wait(2).setFields({ CR0A: 3, CR0B: 4 }), 3), '3 4A 0AB');
  });

  it('wrap through 0xffff when B is lowered below the count', () => {
    const rig = start(2000, 3000).wait(10).setFields({ CR0B: 1 });
    assert.equal(trace(rig.wait(0xfffe - 10), 4), '65535A 0A 1A 0AB');
  });

  it('read and write the buffers while the old values are compared', () => {
    const rig = start(1, 2, BUFFERED).setFields({ CR0A: 7, CR0B: 0x109 }).write(0x48183, 2, 1);
    assert.deepEqual([rig.field('CR0A'), rig.field('CR0B'), trace(rig, 2)], [7, 0x209, '1 2A']);
    rig.setFields({ SELCRB0: 0 });
    assert.deepEqual([rig.field('CR0A'), rig.field('CR0B')], [1, 2]);
  });

  it('load the buffers at comparison B and at PRESET only', () => {
    const rig = start(1, 3, BUFFERED | OUTPUT).setFields({ CR0A: 0, CR0B: 1, PRUN0: 0 });
    assert.equal(edges(rig.setFields({ PRUN0: 1 }), 6), '2:1 4:0 5:1 6:0');
    assert.equal(edges(rig.setFields({ CR0A: 4, CR0B: 6, PRESET0: 1 }), 7), '5:1 7:0');
  });

  it('keep the output off for A + 1 clocks and active for B - A', () => {
    const rig = start(3, 5, OUTPUT);
    assert.equal(edges(rig, 12), '4:1 6:0 10:1 12:0');
    assert.equal(edges(start(0, 1, OUTPUT, rig), 4), '1:1 2:0 3:1 4:0');
  });

  it('invert the output, and rest it while PTM is 0', () => {
    const rig = haltedRig();
    for (let n = 0; n < 6; n++)
      assert.equal(edges(start(3, 5, OUTPUT | INVERT, rig, n), 6, `P2${2 + n}`), '4:0 6:1');
    clearFlags(start(3, 5, INVERT, rig));
    assert.deepEqual([edges(rig, 20), rig.pin('P22'), flags(rig)], ['', 1, 'AB']);
  });

  it('compare half of A in fine mode', () => {
    const rig = start(4, 3, FINE);
    assert.equal(trace(rig, 4), '1 2 3A 0AB');
    assert.equal(flags(clearFlags(start(7, 3, FINE, rig)).wait(20)), 'AB');
    assert.equal(flags(clearFlags(start(8, 3, FINE, rig)).wait(20)), 'B');
  });

  it('move the edge by half a clock for an odd A in fine mode', () => {
    const rig = start(3, 5, FINE | OUTPUT);
    assert.equal(edges(rig, 12), '2.5:1 6:0 8.5:1 12:0');
    assert.equal(edges(start(2, 5, FINE | OUTPUT, rig), 6), '2:1 6:0');
  });

  it('count rising edges on their event pins, with no prescaler clock', () => {
    const rig = haltedRig().setFields({ CFEX0: 0, CFEX1: 0 });
    ['P10', 'P11', 'P12', 'P13', 'P15', 'P16'].forEach((pin, n) => {
      start(0, 2, EXTERNAL | OUTPUT, rig, n).setFields({ [`P16TON${n}`]: 0, [`CF${pin}`]: 1 });
      const seen = [1, 2, 3].map(() => {
        rig.drive(pin, 0).wait(5).drive(pin, 1).wait(5);
        return [`TC${n}`, `F16TC${n}`, `F16TU${n}`, `P2${2 + n}D`].map((name) => rig.field(name)).join('');
      });
      assert.deepEqual(seen, ['1101', '2101', '0110']);
    });
  });

  it('arm no alarm for an unobserved 10 MHz output, and are still exact an hour later', () => {
    const rig = start(0, 1, OUTPUT).wait(2);
    assert.equal(rig.machine.chip.scheduler.nextDue, Infinity);
    assert.deepEqual([rig.wait(72e9 + 1).pin('P22'), rig.wait(1).pin('P22')], [1, 0]);
  });

  it('announce every edge that polling sees, and run the same unobserved, whatever is written', () => {
    const [watched, polled] = [start(0, 0), start(0, 0)];
    const snapshots = [watched, polled].map(({ machine }) => machine.snapshot());
    const announced = watched.record('P22');
    const write = fc.oneof(
      fc.tuple(fc.constantFrom(0x48180, 0x48182), fc.nat(9)),
      fc.tuple(
        fc.constant(CONTROL),
        fc.nat(127).map((bits) => (bits & ~EXTERNAL) | OUTPUT),
      ),
      fc.tuple(fc.constant(0x40147), fc.constantFrom(1, 9, 10)),
      fc.constant([0x40282, 0xff]),
    );
    forAll({ steps: fc.array(fc.tuple(write, fc.nat(40)), { minLength: 8 }) }, ({ steps }) => {
      [watched, polled].forEach(({ machine }, index) => machine.restore(snapshots[index]));
      for (const rig of [watched, polled]) rig.setFields({ P16TS0: 1 });
      for (const [[address, value], clocks] of steps) {
        for (const rig of [watched, polled]) rig.write(address, value, 1);
        announced.length = 0;
        watched.wait(clocks);
        const levels = [polled.pin('P22')];
        for (let done = 0; done < clocks; done++) levels.push(polled.wait(1).pin('P22'));
        assert.deepEqual(
          announced.map(([, level]) => level),
          levels.filter((level, index) => index > 0 && level !== levels[index - 1]),
        );
        assert.deepEqual([watched.field('TC0'), flags(watched)], [polled.field('TC0'), flags(polled)]);
      }
    });
  });
});
