import assert from 'node:assert/strict';
import { ASYNC8, Bench, BIT, EVEN, MASTER, PERIOD, SCLK, TXEN } from './bench';

describe('Serial settings written in mid-frame', () => {
  const cases: [string, number, number, Record<string, number>][] = [
    ['synchronous', MASTER, PERIOD, { EPR0: 1, PMD0: 1, STPB0: 1, SSCK0: 1, DIVMD0: 1 }],
    ['plain asynchronous', ASYNC8, BIT, { PMD0: 1, IRTL0: 1, IRRL0: 1 }],
  ];
  for (const [title, mode, bit, fields] of cases) {
    it(`leave a ${title} frame alone if they have no effect in its mode`, () => {
      const bench = new Bench(TXEN | mode, { pins: 0x07 }).write(0x5a).wait(3 * bit);
      bench.rig.setFields(fields);
      assert.deepEqual(bench.wait(10 * bit).sent, [0x5a]);
    });
  }

  it('drop the frame if they change its format', () => {
    const bench = new Bench(TXEN | ASYNC8).write(0x5a).wait(3 * BIT);
    assert.deepEqual(bench.control(TXEN | EVEN | ASYNC8).wait(10 * BIT).sent, []);
  });

  it("hold a master's clock high while the timer's output is off", () => {
    const bench = new Bench(TXEN | MASTER, { pins: 0x07 }).write(0x5a);
    bench.until('TEND0');
    assert.equal(bench.rig.pin(SCLK), 0);
    assert.equal(bench.rig.setFields({ PTOUT2: 0 }).pin(SCLK), 1);
    assert.deepEqual(bench.wait(10 * PERIOD).sent, []);
    bench.rig.setFields({ PTOUT2: 1 });
    assert.deepEqual(bench.wait(8 * PERIOD).sent, [0x5a]);
  });
});
