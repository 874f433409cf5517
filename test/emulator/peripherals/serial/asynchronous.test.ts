import assert from 'node:assert/strict';
import { haltedRig } from '../../rig';
import {
  ASYNC7,
  ASYNC8,
  BASES,
  Bench,
  BIT,
  EVEN,
  EXTERNAL,
  fromFirst,
  ODD,
  PERIOD,
  RXEN,
  SCLK,
  SIN,
  SOUT,
  startTimer,
  TWO_STOPS,
  TXEN,
} from './bench';

describe('asynchronous serial transfer', () => {
  it('starts disabled, with an empty transmit buffer', () => {
    const { rig } = new Bench(TXEN | RXEN | ASYNC8).write(1).wait(BIT).write(2);
    rig.machine.apply({ kind: 'reset', hot: true });
    for (const base of BASES)
      assert.deepEqual([rig.read(base + 2, 1), rig.read(base + 3, 1)! & 0xc0], [2, 0]);
  });

  it('has four channels, each with its registers, timer and pins', () => {
    const rig = haltedRig().setFields({ CFP01: 1, CFP05: 1, SSOUT2: 1, SSOUT3: 1 });
    const sent: unknown[] = [];
    rig.machine.chip.serial.sent.on((event) => sent.push(event));
    ['P01', 'P05', 'P26', 'P16'].forEach((pin, channel) => {
      const edges = startTimer(rig, channel).record(pin);
      rig
        .write(BASES[channel] + 3, TXEN | ASYNC8, 1)
        .write(BASES[channel], 0x01, 1)
        .wait(11 * BIT);
      assert.deepEqual(fromFirst(edges), [
        [0, 0],
        [BIT, 1],
        [2 * BIT, 0],
        [9 * BIT, 1],
      ]);
      assert.deepEqual(sent.splice(0), [{ channel, byte: 1 }]);
    });
  });

  it('reaches a pin only through its function bits, whatever IOC says', () => {
    const rig = haltedRig().setFields({ CFP05: 1, SSOUT2: 1, CFP00: 1, IOC00: 1 }).drive(SIN, 1);
    assert.deepEqual([rig.pin('P05'), rig.pin('P26'), rig.pin(SIN)], [1, 1, 1]);
    rig.setFields({ CFEX5: 1, CFP26: 1 });
    const { pins } = rig.machine.chip;
    assert.deepEqual([pins.function('SOUT1').pin, pins.function('SOUT2').pin], [undefined, undefined]);
  });

  it('takes 2112 clocks a bit at the 9600 bps setting, and half that at the 1/8 ratio', () => {
    for (const [irda, clocks] of [
      [0, 2112],
      [0x10, 1056],
    ]) {
      const bench = new Bench(TXEN | ASYNC8, { reload: 32, irda });
      const edges = bench.rig.record(SOUT);
      bench.write(0xff).wait(5000);
      assert.deepEqual(fromFirst(edges), [
        [0, 0],
        [clocks, 1],
      ]);
    }
  });

  it('sends and receives a bit for 16 periods of an external clock', () => {
    const bench = new Bench(TXEN | RXEN | EXTERNAL | ASYNC8, { timer: false }).write(0x35).feed([0x7e]);
    let levels = '';
    for (let period = 0; period <= 160; period++) {
      bench.rig.drive(SCLK, 1).drive(SCLK, 0);
      if (period % 16 === 8) levels += bench.rig.pin(SOUT);
    }
    assert.deepEqual([levels, bench.sent, bench.read()], ['0101011001', [0x35], 0x7e]);
  });

  it('frames 7 or 8 bits, lowest first, with parity and stop bits', () => {
    const bench = new Bench(0);
    for (const [format, bits] of [
      [ASYNC8, '0 11000001 1'],
      [ASYNC7, '0 1100000 1'],
      [ASYNC8 | EVEN, '0 11000001 1 1'],
      [ASYNC8 | ODD | TWO_STOPS, '0 11000001 0 11'],
      [ASYNC7 | EVEN, '0 1100000 0 1'],
    ] as const) {
      const expected = bits.replaceAll(' ', '');
      bench
        .control(TXEN | RXEN | format)
        .write(0x83)
        .until('TEND0');
      assert.equal(bench.sample(SOUT, expected.length - 1), expected.slice(0, -1));
      assert.deepEqual([bench.rig.pin(SOUT), bench.until('TEND0', 0)], [1, BIT]);
      assert.equal(bench.play(bits).flags(), 'RDBF');
      assert.equal(bench.read(), format & 1 ? 0x83 : 0x03);
    }
  });

  it('empties the transmit buffer at the start bit', () => {
    const bench = new Bench(TXEN | ASYNC8).write(0x5a);
    assert.deepEqual([bench.flags('TDBE'), bench.rig.field('TXD0'), bench.rig.pin(SOUT)], ['', 0x5a, 1]);
    assert.ok(bench.until('TDBE0') <= PERIOD);
    assert.deepEqual([bench.rig.pin(SOUT), bench.sent], [0, []]);
  });

  it('sends a second byte with no gap, and stays busy until both are out', () => {
    const bench = new Bench(TXEN | ASYNC8);
    const edges = bench.rig.record(SOUT);
    bench.write(0xff).until('TDBE0');
    assert.equal(bench.write(0xff).until('TEND0', 0), 20 * BIT);
    assert.deepEqual(fromFirst(edges), [
      [0, 0],
      [BIT, 1],
      [10 * BIT, 0],
      [11 * BIT, 1],
    ]);
  });

  it('raises the transmit factor only when a byte moves to the shifter', () => {
    const bench = new Bench(TXEN | ASYNC8).wait(BIT);
    assert.equal(bench.write(1).flags('FSTX'), '');
    assert.equal(bench.wait(PERIOD).flags('FSTX'), 'FSTX');
    bench.rig.setFields({ FSTX0: 1 });
    assert.equal(bench.wait(12 * BIT).flags('FSTX'), '');
  });

  it('holds a byte written while disabled until TXEN is set', () => {
    const bench = new Bench(ASYNC8)
      .write(1)
      .write(2)
      .wait(11 * BIT);
    assert.deepEqual(bench.sent, []);
    assert.deepEqual(bench.control(TXEN | ASYNC8).wait(11 * BIT).sent, [2]);
  });

  it('receives only while enabled, and a read clears RDBF but not the factor', () => {
    const bench = new Bench(ASYNC8).play('0 10000010 1');
    assert.equal(bench.flags('RDBF FSRX'), '');
    assert.equal(
      bench
        .control(RXEN | ASYNC8)
        .play('0 10000010 1')
        .flags('RDBF FSRX FSERR'),
      'RDBF FSRX',
    );
    assert.deepEqual([bench.read(), bench.flags('RDBF FSRX')], [0x41, 'FSRX']);
  });

  it('completes a frame in the middle of the first stop bit', () => {
    const bench = new Bench(RXEN | ASYNC8 | TWO_STOPS).play('0 00000000');
    bench.rig.drive(SIN, 1);
    const clocks = bench.until('RDBF0');
    assert.ok(clocks > 7 * PERIOD && clocks <= 8 * PERIOD, `${clocks}`);
  });

  it('samples in the middle of a bit, and drops a start bit that is gone by then', () => {
    const bench = new Bench(RXEN | ASYNC8);
    const pulse = (periods: number) =>
      bench.rig
        .drive(SIN, 0)
        .wait(periods * PERIOD)
        .drive(SIN, 1);
    pulse(7).wait(11 * BIT);
    assert.equal(bench.flags('RDBF FSERR'), '');
    for (const [periods, byte] of [
      [8, 0xff],
      [23, 0xff],
      [24, 0xfe],
    ]) {
      pulse(periods).wait(11 * BIT);
      assert.deepEqual([bench.flags(), bench.read()], ['RDBF', byte]);
    }
    pulse(1).wait(4 * PERIOD);
    assert.equal(bench.play('0 10101010 1').read(), 0x55);
  });

  it('overwrites an unread byte and flags the overrun', () => {
    const bench = new Bench(RXEN | ASYNC8).play('0 10000000 1 0 01000000 1');
    assert.deepEqual([bench.flags('OER FSERR'), bench.read()], ['OER FSERR', 2]);
  });

  it('delivers bytes with parity and framing errors, and ignores a second stop bit', () => {
    const bench = new Bench(RXEN | ASYNC8 | EVEN | TWO_STOPS);
    for (const [bits, flags] of [
      ['0 10000000 0 11', 'PER RDBF'],
      ['0 10000000 1 01', 'FER RDBF'],
    ]) {
      assert.deepEqual([bench.play(bits).flags(), bench.read()], [flags, 1]);
      bench.rig.write(BASES[0] + 2, 0, 1);
    }
    assert.equal(bench.play('0 10000000 1 10').flags(), 'RDBF');
  });

  it('raises the error factor together with the receive factor', () => {
    const bench = new Bench(RXEN | ASYNC8).play('0 00000000');
    bench.until('FSERR0');
    assert.equal(bench.flags('FER FSRX'), 'FER FSRX');
  });

  const withAllErrors = () => new Bench(TXEN | RXEN | ASYNC8 | ODD).play('0 00000000 0 01 0 00000000 0 01');

  it('clears error flags by writing 0, and no other status bit', () => {
    const { rig } = withAllErrors();
    const status = BASES[0] + 2;
    const after = [0xff, 0x14, 0].map((value) => rig.write(status, value, 1).read(status, 1));
    assert.deepEqual(after, [0x1f, 0x17, 0x03]);
  });

  it('clears error flags when both directions are disabled', () => {
    const bench = withAllErrors();
    assert.equal(bench.control(TXEN | ASYNC8 | ODD).flags(), 'FER PER OER RDBF');
    assert.equal(bench.control(ASYNC8 | ODD).flags(), 'RDBF');
  });

  it('sends and receives IrDA pulses of 3/16 bit for each 0', () => {
    const bench = new Bench(TXEN | RXEN | ASYNC8, { irda: 2 });
    const edges = bench.rig.record(SOUT);
    bench.rig.machine.chip.pins
      .pin(SOUT)
      .changed.on((level) => bench.rig.machine.chip.pins.pin(SIN).driveFromOutside(level));
    bench.write(0xfd).wait(11 * BIT);
    assert.deepEqual(fromFirst(edges), [
      [0, 0],
      [3 * PERIOD, 1],
      [2 * BIT, 0],
      [2 * BIT + 3 * PERIOD, 1],
    ]);
    assert.deepEqual([bench.flags(), bench.read()], ['RDBF', 0xfd]);
  });

  it('inverts the IrDA output and input separately', () => {
    for (const [irda, idleOut, idleIn, pulseIn] of [
      [0x0a, 0, 1, 0],
      [0x06, 1, 0, 1],
    ] as const) {
      const bench = new Bench(TXEN | RXEN | ASYNC8, { irda });
      const edges = bench.rig.record(SOUT);
      bench
        .write(0xff)
        .rig.drive(SIN, pulseIn)
        .wait(3 * PERIOD)
        .drive(SIN, idleIn)
        .wait(11 * BIT);
      assert.deepEqual(fromFirst(edges), [
        [0, 1 - idleOut],
        [3 * PERIOD, idleOut],
      ]);
      assert.deepEqual([bench.flags(), bench.read()], ['RDBF', 0xff]);
    }
  });
});
