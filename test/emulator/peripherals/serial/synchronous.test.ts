import assert from 'node:assert/strict';
import {
  Bench,
  EXTERNAL,
  fromFirst,
  MASTER,
  ODD,
  PERIOD,
  RXEN,
  SCLK,
  SIN,
  SLAVE,
  SOUT,
  SRDY,
  startTimer,
  TWO_STOPS,
  TXEN,
} from './bench';

describe('clock-synchronized serial transfer', () => {
  it('clocks 8 bare bits at half the underflow rate, whatever the asynchronous settings', () => {
    const bench = new Bench(TXEN | MASTER | ODD | TWO_STOPS | EXTERNAL, { irda: 0x10 });
    const edges = bench.rig.record(SCLK);
    bench.write(0x12).wait(20 * PERIOD);
    assert.deepEqual(
      fromFirst(edges),
      Array.from({ length: 16 }, (_, edge) => [(edge * PERIOD) / 2, edge % 2]),
    );
    assert.deepEqual(bench.sent, [0x12]);
  });

  it('waits for #SRDY as a master, and changes SOUT on falling edges', () => {
    const bench = new Bench(TXEN | MASTER);
    const [clock, data] = [bench.rig.record(SCLK), bench.rig.record(SOUT)];
    bench.rig.drive(SRDY, 1);
    assert.deepEqual(
      [
        bench
          .write(0x86)
          .wait(20 * PERIOD)
          .flags('TDBE'),
        clock,
      ],
      ['', []],
    );
    bench.rig.drive(SRDY, 0).wait(10 * PERIOD);
    assert.deepEqual(data, [
      [clock[0][0], 0],
      [clock[2][0], 1],
      [clock[6][0], 0],
      [clock[14][0], 1],
    ]);
  });

  it('starts receiving as a master on RXEN alone, and samples on rising edges', () => {
    const bench = new Bench(MASTER);
    const { pins } = bench.rig.machine.chip;
    let bit = 0;
    pins.pin(SCLK).changed.on((level) => {
      if (level === 0) pins.pin(SIN).driveFromOutside((0xc5a3 >> bit++) & 1 ? 1 : 0);
    });
    bench.control(RXEN | MASTER).until('RDBF0');
    assert.deepEqual([bench.read(), bench.until('RDBF0'), bench.read()], [0xa3, 8 * PERIOD, 0xc5]);
  });

  it('shifts out on the external clock as a slave, with #SRDY high until the eighth bit', () => {
    const bench = new Bench(TXEN | SLAVE).write(0x35).wait(20 * PERIOD);
    assert.deepEqual([bench.rig.pin(SRDY), bench.flags('TDBE')], [0, '']);
    assert.equal(bench.clock(0, () => bench.rig.pin(SRDY)).low, '11111110');
    assert.equal(bench.write(0x35).clock(0, () => bench.rig.pin(SOUT)).high, '10101100');
  });

  it('drops TEND after each byte as a slave', () => {
    const bench = new Bench(TXEN | SLAVE).write(1);
    bench.clock(0, undefined, 1);
    assert.equal(bench.write(2).clock(0, () => bench.rig.field('TEND0'), 8).high, '11111101');
  });

  it('receives as a slave, with #SRDY high from the first bit to the last', () => {
    const bench = new Bench(SLAVE);
    assert.deepEqual([bench.rig.pin(SRDY), bench.control(RXEN | SLAVE).rig.pin(SRDY)], [1, 0]);
    assert.equal(bench.clock(0x6c, () => bench.rig.pin(SRDY)).high, '11111110');
    assert.deepEqual([bench.flags(), bench.read()], ['RDBF', 0x6c]);
  });

  it('suspends a slave after an overrun until RXD is read', () => {
    const bench = new Bench(RXEN | SLAVE);
    for (const byte of [1, 2, 3]) bench.clock(byte);
    assert.deepEqual(
      [bench.flags(), bench.rig.pin(SRDY), bench.read(), bench.rig.pin(SRDY)],
      ['OER RDBF', 1, 2, 0],
    );
    bench.clock(4);
    assert.equal(bench.read(), 4);
  });

  it('sends 0xFF first if a master is written to before its timer has underflowed', () => {
    const bench = new Bench(TXEN | MASTER, { timer: false }).write(0x42);
    startTimer(bench.rig).wait(20 * PERIOD);
    assert.deepEqual(bench.write(0x43).wait(10 * PERIOD).sent, [0xff, 0x42, 0x43]);
  });
});
