import assert from 'node:assert/strict';
import fc from 'fast-check';
import { forAll } from '../../rig';
import {
  ASYNC8,
  BASES,
  Bench,
  BIT,
  EVEN,
  MASTER,
  PERIOD,
  RXEN,
  SCLK,
  SIN,
  SOUT,
  SRDY,
  startTimer,
  TWO_STOPS,
  TXEN,
} from './bench';

describe('the terminal on a serial channel', () => {
  it('holds paced bytes until the receiver is enabled, clocked and empty', () => {
    const bench = new Bench(ASYNC8, { timer: false, pins: 0 }).feed([1, 2]).wait(20 * BIT);
    assert.equal(
      bench
        .control(RXEN | ASYNC8)
        .wait(20 * BIT)
        .serial.backlog(0),
      2,
    );
    startTimer(bench.rig).wait(40 * BIT);
    assert.deepEqual([bench.flags(), bench.serial.backlog(0), bench.read()], ['RDBF', 1, 1]);
    assert.deepEqual([bench.wait(10 * BIT).read(), bench.serial.backlog(0)], [2, 0]);
  });

  it('spaces bytes by a whole frame', () => {
    const bench = new Bench(RXEN | ASYNC8 | EVEN | TWO_STOPS).feed([1, 2]);
    bench.until('RDBF0');
    assert.deepEqual([bench.read(), bench.until('RDBF0'), bench.flags()], [1, 12 * BIT, 'RDBF']);
  });

  it('sends a paced byte again after a disable or a reset in mid-frame', () => {
    const bench = new Bench(RXEN | ASYNC8).feed([7]).wait(5 * BIT);
    bench
      .control(ASYNC8)
      .wait(20 * BIT)
      .control(RXEN | ASYNC8)
      .wait(5 * BIT);
    bench.rig.machine.apply({ kind: 'reset', hot: false });
    bench.rig.runFor(1000);
    startTimer(bench.rig);
    assert.deepEqual(
      [
        bench
          .control(RXEN | ASYNC8)
          .wait(11 * BIT)
          .flags(),
        bench.read(),
      ],
      ['RDBF', 7],
    );
  });

  it('sends unpaced bytes back to back, whatever the firmware does', () => {
    const bench = new Bench(ASYNC8).feed([1, 2, 3, 4], true).wait(15 * BIT);
    assert.equal(
      bench
        .control(RXEN | ASYNC8)
        .wait(10 * BIT)
        .flags(),
      '',
    );
    assert.deepEqual([bench.wait(15 * BIT).flags(), bench.read()], ['OER RDBF', 4]);
  });

  it('shows its bits on SIN, which otherwise rests high', () => {
    const bench = new Bench(RXEN | ASYNC8, { pins: 0 });
    assert.equal(
      bench.rig
        .setFields({ CFP00: 1 })
        .wait(20 * BIT)
        .field('RDBF0'),
      0,
    );
    const edges = bench.rig.record(SIN);
    bench.feed([0x0f]).wait(30 * BIT);
    assert.deepEqual(
      edges.map(([time, level]) => [(time - edges[0][0]) / BIT, level]),
      [
        [0, 0],
        [1, 1],
        [5, 0],
        [9, 1],
      ],
    );
    assert.deepEqual([bench.flags(), bench.read()], ['RDBF', 0x0f]);
  });

  it('serves a synchronous master that has no pins', () => {
    const bench = new Bench(TXEN | MASTER, { pins: 0 }).write(9).wait(10 * PERIOD);
    assert.deepEqual(
      [
        bench.sent,
        bench
          .control(RXEN | MASTER)
          .wait(50 * PERIOD)
          .flags(),
      ],
      [[9], ''],
    );
    bench.feed([5, 6]).wait(50 * PERIOD);
    assert.deepEqual([bench.read(), bench.wait(50 * PERIOD).flags(), bench.read()], [5, 'RDBF', 6]);
  });

  it('lists the bytes that are still on their way out', () => {
    const bench = new Bench(TXEN | ASYNC8).write(1).wait(BIT).write(2);
    const unsent = [0, 10, 10].map((bits) => bench.wait(bits * BIT).serial.sending(0));
    assert.deepEqual(unsent, [[1, 2], [2], []]);
  });

  it('runs the same after a restore, with or without observers on the pins', () => {
    const benches = [new Bench(RXEN | TXEN | ASYNC8), new Bench(RXEN | TXEN | ASYNC8)];
    for (const pin of [SIN, SOUT, SCLK, SRDY]) benches[1].rig.record(pin);
    const start = benches[0].feed([1, 2, 3]).write(4).wait(BIT).rig.machine.snapshot();
    const action = fc.tuple(fc.nat(9), fc.nat(255), fc.oneof(fc.nat(PERIOD), fc.nat(6 * BIT)));
    forAll({ actions: fc.array(action, { minLength: 30, maxLength: 40 }) }, ({ actions }) => {
      const [plain, observed] = benches.map((bench, index) => {
        const { rig } = bench;
        rig.machine.restore(start);
        bench.sent.length = 0;
        return actions.map(([kind, value, clocks]) => {
          if (kind < 5) rig.write(BASES[0] + [0, 0, 2, 3, 4][kind], value, 1);
          else if (kind === 5) bench.read();
          else if (kind === 6) bench.feed([value], value > 127);
          else rig.drive([SIN, SCLK, SRDY][kind - 7], ([0, 1, null] as const)[value % 3]);
          if (index === 1 && value % 8 === 0) rig.machine.restore(rig.machine.snapshot());
          rig.wait(clocks);
          return [rig.read(BASES[0]), rig.field('P00D'), bench.serial.backlog(0), ...bench.sent];
        });
      });
      assert.deepEqual(observed, plain);
    });
  });
});
