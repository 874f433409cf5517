import assert from 'node:assert/strict';
import fc from 'fast-check';
import { DATA, EXTERNAL_DATA, forAll, haltedRig, IE, Rig, store } from '../../rig';
import {
  BLOCK,
  bytes,
  clocksUntil,
  DOWN,
  filled,
  fire,
  FIXED,
  FROM,
  hsdma,
  idma,
  progress,
  raise,
  route,
  start,
  SUCCESSIVE,
  TO,
  UP,
  UP_AND_BACK,
} from './dma-rig';

const CHANNEL_0 = 0x48220;
const DRAM = 0x400000;
const fresh = () => filled(haltedRig());

describe('HSDMA', () => {
  it('copies bytes or halfwords on each channel, ignoring bit 0 of a halfword address', () => {
    const rig = fresh();
    for (const channel of [0, 1, 2, 3]) {
      const half = channel & 1;
      fire(hsdma(rig, channel, { half, from: FROM + 1, to: TO + 2 * channel }), channel).wait(9);
    }
    assert.deepEqual(bytes(rig, 8), [2, 0, 1, 2, 2, 0, 1, 2]);
  });

  it('moves one unit for each trigger in single mode', () => {
    const rig = fire(hsdma(fresh(), 0, { count: 3 })).wait(50);
    assert.deepEqual(bytes(rig, 3), [1, 0, 0]);
    assert.deepEqual(bytes(fire(rig).wait(50), 3), [1, 2, 0]);
  });

  it('moves the whole count in successive mode, across pages and in either direction', () => {
    const rig = fresh();
    fire(hsdma(rig, 0, { count: 600, mode: SUCCESSIVE, to: TO + 599, toStep: DOWN })).wait(2000);
    assert.deepEqual(bytes(rig, 602, TO - 1), [0, ...bytes(rig, 600, FROM).reverse(), 0]);
  });

  it('moves a block for each trigger, then restores its length and counts it', () => {
    const rig = fire(hsdma(fresh(), 0, { count: 0x10003, mode: BLOCK })).wait(50);
    assert.deepEqual(bytes(rig, 4), [1, 2, 3, 0]);
    assert.deepEqual(progress(rig, CHANNEL_0), [0xff03, FROM + 3, TO + 3]);
  });

  it('borrows through all 24 bits of the count outside block mode', () => {
    assert.equal(progress(fire(hsdma(fresh(), 0, { count: 0x10000 })).wait(9), CHANNEL_0)[0], 0xffff);
  });

  it('takes zero as the largest count and block length', () => {
    const rig = fire(hsdma(fresh(), 0, { count: 0 })).wait(9);
    assert.deepEqual([progress(rig, CHANNEL_0)[0], rig.field('HS0_EN')], [0xffffff, 1]);
    fire(hsdma(rig, 0, { count: 0, mode: BLOCK })).wait(999);
    assert.deepEqual(progress(rig, CHANNEL_0), [0xffff00, FROM + 256, TO + 256]);
    fire(hsdma(rig, 0, { count: 0, mode: SUCCESSIVE, fromStep: FIXED, toStep: FIXED })).wait(2 ** 25 - 2);
    assert.equal(clocksUntil(rig, 'HS0_EN', 0), 2);
  });

  it('steps addresses by the unit size, and rewinds them only after a block', () => {
    const rig = fresh();
    // prettier-ignore
    for (const [mode, step, moved] of [
      [BLOCK, FIXED, 0], [BLOCK, DOWN, -6], [BLOCK, UP_AND_BACK, 0], [BLOCK, UP, 6], [SUCCESSIVE, UP_AND_BACK, 6],
    ]) {
      const count = mode === BLOCK ? 0x103 : 3;
      fire(hsdma(rig, 0, { count, mode, half: 1, fromStep: step, toStep: step })).wait(50);
      assert.deepEqual(progress(rig, CHANNEL_0).slice(1), [FROM + moved, TO + moved]);
    }
  });

  it('carries on from the working addresses when enabled again, and ignores settings while enabled', () => {
    const rig = fire(hsdma(fresh(), 0, { count: 2, mode: SUCCESSIVE })).wait(50);
    rig.setFields({ BLKLEN0: 2, HS0_EN: 1, S0ADRL: 0 });
    assert.deepEqual(bytes(fire(rig).wait(50), 5), [1, 2, 3, 4, 0]);
  });

  it('disables itself, sets its flag and pulses #DMAEND during the last write', () => {
    const rig = hsdma(fresh(), 0, { count: 2 }).setFields({ CFP15: 1, IOC15: 1 });
    const edges = rig.record('P15');
    fire(rig).wait(10);
    assert.deepEqual([rig.field('HS0_EN'), rig.field('FHDM0')], [1, 0]);
    fire(rig).wait(10);
    assert.deepEqual([rig.field('HS0_EN'), rig.field('FHDM0')], [0, 1]);
    assert.equal(edges.join(' '), '11,0 12,1');
  });

  it('is triggered by the selected factor and no other', () => {
    const rig = fresh();
    const table = [
      'P0 P4 8TU0 16TU0 16TC0 16TU4 16TC4 SRX0 STX0 ADE',
      'P1 P5 8TU1 16TU1 16TC1 16TU5 16TC5 SRX1 STX1 ADE',
      'P2 P6 8TU2 16TU2 16TC2 16TU4 16TC4 SRX0 STX0 ADE',
      'P3 P7 8TU3 16TU3 16TC3 16TU5 16TC5 SRX1 STX1 ADE',
    ].map((row) => row.split(' '));
    table.forEach((row, channel) => {
      row.forEach((factor, offset) => {
        const flag = `HS${channel}_TF`;
        rig.setFields({ [`HSD${channel}S`]: 3 + offset, [flag]: 1 });
        for (const other of table.flat()) if (other !== factor) raise(rig, other);
        assert.deepEqual([rig.field(flag), raise(rig, factor).field(flag)], [0, 1], factor);
      });
    });
  });

  it('is triggered by the selected edge of #DMAREQ', () => {
    const rig = fresh();
    ['K50', 'K51', 'K53', 'K54'].forEach((pin, channel) => {
      const flag = `HS${channel}_TF`;
      rig.setFields({ [`CF${pin}`]: 1, [`HSD${channel}S`]: 2 });
      assert.deepEqual([rig.drive(pin, 0).field(flag), rig.drive(pin, 1).field(flag)], [0, 1]);
      rig.drive(pin, 0).setFields({ [`HSD${channel}S`]: 1, [flag]: 1 });
      assert.deepEqual([rig.drive(pin, 1).field(flag), rig.drive(pin, 0).field(flag)], [0, 1]);
    });
  });

  it('follows every period of a timer whose flag stays set', () => {
    const rig = hsdma(fresh(), 0, { count: 9, trigger: 6 });
    rig.setFields({ P16TON0: 1, P16TS0: 0, CR0B: 99, PRUN0: 1 }).wait(450);
    assert.deepEqual([bytes(rig, 5), rig.field('F16TU0')], [[1, 2, 3, 4, 0], 1]);
  });

  it('takes the software trigger only when that is selected', () => {
    const rig = fire(hsdma(fresh(), 0, { trigger: 12 })).wait(9);
    assert.deepEqual([bytes(rig, 1), rig.field('HS0_TF'), rig.read(0x4029a, 1)], [[0], 0, 0]);
  });

  it('keeps a trigger until it is enabled, or told to discard it', () => {
    const rig = fire(hsdma(fresh(), 0, { count: 5, enable: 0 })).wait(9);
    assert.deepEqual([bytes(rig, 1), rig.setFields({ HS0_TF: 0 }).field('HS0_TF')], [[0], 1]);
    rig.setFields({ HS0_EN: 1 }).wait(9).setFields({ HS0_EN: 0 });
    fire(rig).setFields({ HS0_TF: 1, HS0_EN: 1 }).wait(9);
    assert.deepEqual(bytes(rig, 2), [1, 0]);
  });

  it('queues one trigger during a transfer', () => {
    const rig = fire(hsdma(fresh(), 0, { count: 0x510, mode: BLOCK })).wait(4);
    assert.equal(rig.field('HS0_TF'), 0);
    assert.equal(progress(fire(fire(rig)).wait(500), CHANNEL_0)[0], 0x310);
  });

  it('moves data between memory and a device under #DMAACK in single-address mode', () => {
    const rig = fresh().setWaits(2).setFields({ CFP32: 1 });
    const settings = { dual: 0, writes: 1, half: 1, from: EXTERNAL_DATA };
    const edges = rig.record('P32');
    fire(hsdma(rig, 0, settings)).wait(9);
    assert.equal(edges.join(' '), '0,0 3,1');
    assert.equal(rig.read(EXTERNAL_DATA, 2), rig.machine.board.openBus * 0x101);
    const accepted: number[] = [];
    rig.machine.chip.dma.attach(0, { supply: () => 0x1234, accept: (value) => accepted.push(value) });
    fire(hsdma(rig, 0, settings)).wait(9);
    fire(hsdma(rig, 0, { ...settings, writes: 0, half: 0, count: 2, mode: SUCCESSIVE })).wait(9);
    assert.deepEqual(accepted, [0x34, 0x12]);
    assert.deepEqual(progress(rig, CHANNEL_0), [0, EXTERNAL_DATA + 2, TO]);
  });

  it("pays each area's wait states and output-disable delay", () => {
    const rig = fresh().setWaits(2).setFields({ A5DF: 1 });
    const copy = { count: 50, mode: SUCCESSIVE, half: 1, from: EXTERNAL_DATA, to: EXTERNAL_DATA + 0x100 };
    fire(hsdma(rig, 0, copy));
    assert.equal(clocksUntil(rig, 'FHDM0', 1), 50 * (3 + 1 + 3));
  });

  it('goes before IDMA and higher channels, but waits for IDMA that has begun', () => {
    const rig = fresh();
    const order: string[] = [];
    const { bus } = rig.machine.chip;
    bus.addObserver({
      covers: () => true,
      notify: ({ address }) => address === TO && order.push(bus.master!),
    });
    start(idma(rig, 9), 9);
    for (const channel of [3, 1]) fire(hsdma(rig, channel), channel);
    fire(hsdma(rig.wait(6), 0)).wait(50);
    assert.deepEqual(order, ['HSDMA channel 1', 'HSDMA channel 3', 'IDMA channel 9', 'HSDMA channel 0']);
  });

  it('reads DRAM in random cycles, or in page mode with CRAS', () => {
    const [ras, cas, precharge, write] = [2, 3, 4, 1];
    const rig = filled(haltedRig().setWaits(0), DRAM);
    rig.setFields({ A7DRA: 1, RASC: ras - 1, CASC: cas - 1, RPRC: precharge - 1 });
    const clocks = (from: number) =>
      clocksUntil(fire(hsdma(rig, 0, { count: 4, mode: SUCCESSIVE, half: 1, from })), 'HS0_EN', 0);
    assert.equal(clocks(DRAM), 4 * (ras + cas + precharge + write));
    rig.setFields({ CRAS: 1 });
    assert.equal(clocks(DRAM), ras + 4 * (cas + write));
    const acrossTwoPages = DRAM + 0x1fc;
    assert.equal(clocks(acrossTwoPages), precharge + ras + 4 * (cas + write));
    assert.deepEqual(bytes(rig, 8), [0xfd, 0xfe, 0xff, 0, 1, 2, 3, 4]);
  });

  it('is known as the bus master when its external cycles begin', () => {
    const rig = fresh();
    const { bus } = rig.machine.chip;
    const cycles: string[] = [];
    bus.externalCycle.on(({ kind }) => cycles.push(`${kind} by ${bus.master}`));
    fire(hsdma(rig, 2, { from: DRAM, to: EXTERNAL_DATA }), 2).wait(50);
    assert.deepEqual(cycles, ['read by HSDMA channel 2', 'write by HSDMA channel 2']);
  });

  it('stalls the CPU, and interrupts it after the last unit', () => {
    const source = `${store('HSDMA_SWTRIG', 1)} / loop: jp loop / handler: xld.ub %r0,[${TO + 99}]`;
    const rig = filled(new Rig(source, { vectors: { 22: 'handler' }, registers: { psr: IE } }));
    hsdma(rig, 0, { count: 100, mode: SUCCESSIVE }).setFields({ EHDM0: 1, PHSD0L: 1 });
    rig.run().expect({ r0: 100 });
  });

  it('starts IDMA channels 5 and 6 at the end of channels 0 and 1', () => {
    const rig = fresh();
    for (const channel of [0, 1]) {
      route(idma(rig, 5 + channel, { from: TO + channel, to: TO + 2 + channel }), `HDM${channel}`);
      fire(hsdma(rig, channel, { from: FROM + channel, to: TO + channel }), channel).wait(50);
    }
    assert.deepEqual(bytes(rig, 4), [1, 2, 1, 2]);
  });

  it('abandons a transfer at a reset', () => {
    const rig = fire(hsdma(fresh(), 0, { count: 500, mode: SUCCESSIVE })).wait(10);
    rig.machine.boot();
    assert.deepEqual(bytes(rig.step().wait(2000), 6), [1, 2, 3, 4, 5, 0]);
  });

  it('runs any transfers alike in one piece, in slices and from a snapshot', () => {
    const rig = filled(new Rig('loop: add %r0,1 / jp loop'));
    const { machine } = rig;
    const initial = machine.snapshot();
    const address = fc.constantFrom(DATA + 0xf1, TO, EXTERNAL_DATA, 0x48220, 0x48200, 0x100, 0xfffffff);
    const [bits, bit] = [fc.nat(3), fc.nat(1)];
    // prettier-ignore
    const transfer = fc.record({
      count: fc.nat(0x300), mode: bits, half: bit, from: address, to: address, fromStep: bits, toStep: bits,
      dual: bit, writes: bit, link: fc.constantFrom(undefined, 0),
    });
    const outcome = () => [machine.cycles, machine.snapshot().state, bytes(rig, 0x2000, 0).join()];
    forAll(
      { fast: transfer, linked: transfer, slice: fc.integer({ min: 1, max: 300 }) },
      ({ fast, linked, slice }) => {
        machine.restore(initial);
        fire(hsdma(start(idma(rig, 0, linked), 0), 0, fast));
        const end = machine.cycles + 1500;
        rig.runFor(slice);
        const middle = machine.snapshot();
        while (machine.cycles < end) machine.run(Math.min(end, machine.cycles + slice));
        const sliced = outcome();
        machine.restore(middle);
        machine.run(end);
        assert.deepEqual(outcome(), sliced);
      },
    );
  });
});
