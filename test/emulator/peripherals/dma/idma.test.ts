import assert from 'node:assert/strict';
import { BUILT_IN_BOARDS } from '../../../../emulator/boards/built-in';
import { EXTERNAL_DATA, haltedRig, IE, Rig } from '../../rig';
import {
  BLOCK,
  bytes,
  clocksUntil,
  DOWN,
  filled,
  FROM,
  idma,
  progress,
  raise,
  route,
  start,
  SUCCESSIVE,
  TABLE,
  TO,
  UP_AND_BACK,
} from './dma-rig';

const fresh = () => filled(haltedRig());
/** Port input 0 starts channel 1. */
const routed = (descriptor = {}) => route(idma(fresh(), 1, descriptor), 'P0');
const bits = (rig: Rig) => ['FP0', 'RP0', 'DEP0'].map((name) => rig.field(name));

describe('IDMA', () => {
  it('finds a channel 12 bytes apart from the last, from a base that resets to 0xC003A0', () => {
    const rig = fresh();
    assert.equal(rig.read(0x48200), 0xc003a0);
    assert.deepEqual(bytes(start(idma(rig, 127, {}, EXTERNAL_DATA), 127).wait(200), 2), [1, 0]);
  });

  it('keeps the control bits of the three words as it updates them', () => {
    const rig = idma(fresh(), 2);
    [0x02000302, 0xf0001000, 0x90001402].forEach((word, index) => rig.write(TABLE + 4 * index, word));
    start(rig, 0).wait(50);
    assert.deepEqual(
      [0, 4, 8].map((offset) => rig.read(TABLE + offset)),
      [0x02000202, 0xf0001004, 0x900013fe],
    );
    assert.deepEqual(bytes(rig, 4), [3, 4, 1, 2]);
  });

  it('ignores writes to the base while enabled', () => {
    assert.equal(idma(fresh(), 0).write(0x48200, 0x200).read(0x48200), TABLE);
  });

  it('has the three modes, with zero as the maximum and addresses that return after a block', () => {
    const rig = fresh();
    for (const [descriptor, expected] of [
      [{ count: 0 }, [0xffffff, FROM + 1, TO + 1]],
      [{ count: 0x101, mode: SUCCESSIVE, fromStep: UP_AND_BACK, toStep: DOWN }, [0, FROM + 257, TO - 257]],
      [{ count: 0, mode: BLOCK, fromStep: UP_AND_BACK }, [0xffff00, FROM, TO + 256]],
    ] as const) {
      assert.deepEqual(progress(start(idma(rig, 0, descriptor), 0).wait(999), TABLE), expected);
    }
  });

  it('reads its control words anew for each trigger', () => {
    const rig = start(idma(fresh(), 0, { count: 2 }), 0)
      .wait(50)
      .write(TABLE + 4, 8, 1);
    assert.deepEqual(bytes(start(rig, 0).wait(50), 2), [1, 9]);
  });

  it("takes a clock for each step of the manual's flow charts in internal RAM", () => {
    const rig = fresh();
    const clocks = (descriptor: object) => clocksUntil(start(idma(rig, 0, descriptor), 0), 'DSTART', 0);
    assert.equal(clocks({}), 'A B1 B2 B3 C D E F1 F2 F3'.split(' ').length);
    assert.equal(clocks({ count: 5, mode: SUCCESSIVE }), 4 + 5 * 3 + 3);
    assert.equal(clocks({ count: 0x105, mode: BLOCK }), 4 + 5 * 3 + 2 + 3);
  });

  it('gives each factor its channel, whatever its interrupt settings', () => {
    const rig = fresh();
    const timers = [0, 1, 2, 3, 4, 5].map((n) => `16TU${n} 16TC${n}`).join(' ');
    const factors = `P0 P1 P2 P3 HDM0 HDM1 ${timers} 8TU0 8TU1 8TU2 8TU3 SRX0 STX0 SRX1 STX1 ADE P4 P5 P6 P7`;
    factors.split(' ').forEach((factor, index) => {
      raise(route(idma(rig, index + 1, { from: FROM + index }), factor), factor).wait(20);
      assert.deepEqual(bytes(rig, 1), [index + 1], factor);
    });
  });

  it('needs both the request and the enable bit, and leaves the flag set meanwhile', () => {
    const rig = raise(idma(fresh(), 1).setFields({ RP0: 1 }), 'P0').wait(20);
    assert.deepEqual(bytes(rig, 1), [0]);
    assert.deepEqual([bits(rig.setFields({ DEP0: 1 }).wait(7)), bytes(rig, 1)], [[1, 1, 1], [1]]);
  });

  it('clears only the flag while the count remains', () => {
    assert.deepEqual(bits(raise(routed({ count: 2, interrupt: 1 }), 'P0').wait(20)), [0, 1, 1]);
  });

  it("clears the request bit at the end with DINTEN, so that the factor's own interrupt follows", () => {
    const rig = new Rig('loop: jp loop', { vectors: { 16: 'end' }, registers: { psr: IE } });
    route(idma(filled(rig), 1, { interrupt: 1 }), 'P0').setFields({ EP0: 1, PP0L: 1 });
    raise(rig, 'P0').run();
    assert.deepEqual([bits(rig), rig.field('FIDMA'), bytes(rig, 1)], [[1, 0, 1], 0, [1]]);
  });

  it('clears the flag and the enable bit at the end without DINTEN', () => {
    const rig = raise(routed(), 'P0').wait(20);
    assert.deepEqual(bits(rig), [0, 1, 0]);
    assert.deepEqual(bytes(raise(rig, 'P0').wait(20), 2), [1, 0]);
  });

  it('keeps a request until it is enabled', () => {
    const rig = raise(routed().setFields({ IDMAEN: 0 }), 'P0').wait(20);
    assert.deepEqual([bytes(rig, 1), bytes(rig.setFields({ IDMAEN: 1 }).wait(20), 1)], [[0], [1]]);
  });

  it('shows DSTART only during a software start, which writing 0 does not end', () => {
    const rig = raise(routed({ count: 9 }), 'P0').wait(5);
    assert.equal(rig.field('DSTART'), 0);
    start(rig.wait(20), 1).wait(5).setFields({ DSTART: 0 });
    assert.deepEqual([rig.field('DSTART'), rig.wait(20).field('DSTART')], [1, 0]);
  });

  it('sets FIDMA after a software start only on a board that asks for the designed behaviour', () => {
    const flag = (idmaSoftwareInterrupt: boolean, count: number) => {
      const rig = haltedRig({ board: { ...BUILT_IN_BOARDS.get('generic')!, idmaSoftwareInterrupt } });
      idma(idma(rig, 0, { count: 5, link: 9 }), 9, { count, interrupt: 1 });
      return start(rig, 0).wait(50).field('FIDMA');
    };
    assert.deepEqual([flag(false, 1), flag(true, 1), flag(true, 2)], [0, 1, 0]);
  });

  it('follows links whether or not a count has ended', () => {
    const rig = idma(fresh(), 3, { count: 4, mode: SUCCESSIVE, link: 5 });
    idma(idma(rig, 5, { count: 8, link: 7 }), 7, { count: 0x102, mode: BLOCK });
    start(rig, 3).wait(200);
    assert.deepEqual(
      [3, 5, 7].map((channel) => progress(rig, TABLE + 12 * channel)[0]),
      [0, 7, 2],
    );
  });

  it('lets time pass in a circular chain', () => {
    const rig = start(idma(fresh(), 0, { count: 5000, link: 0, fromStep: 0, toStep: 0 }), 0).wait(10_000);
    assert.deepEqual([progress(rig, TABLE)[0], rig.field('DSTART')], [4000, 1]);
  });

  it("ends a chain by the first channel's count, and interrupts only if every link has DINTEN", () => {
    const outcome = (count: number, linked: object) =>
      bits(raise(idma(routed({ count, interrupt: 1, link: 9 }), 9, linked), 'P0').wait(50));
    assert.deepEqual(outcome(2, { interrupt: 1 }), [0, 1, 1]);
    assert.deepEqual(outcome(1, { count: 2, interrupt: 1 }), [1, 0, 1]);
    assert.deepEqual(outcome(1, {}), [0, 1, 0]);
  });

  it('finishes a run, then serves waiting requests, and only then lets an interrupt in', () => {
    const rig = filled(new Rig('loop: jp loop', { vectors: { 20: 'end' }, registers: { psr: IE } }));
    route(idma(idma(rig, 9, { count: 50, mode: SUCCESSIVE }), 1, { from: TO + 49, to: TO + 50 }), 'P0');
    start(rig.setFields({ EK0: 1, PK0L: 7 }), 9).runFor(20);
    assert.deepEqual(bytes(raise(raise(rig, 'K0'), 'P0').run(), 1, TO + 50), [50]);
  });

  it('loses a trigger during its own transfer, or together with a software start', () => {
    const rig = raise(raise(routed({ count: 9 }), 'P0').wait(5), 'P0').wait(50);
    assert.equal(progress(rig, TABLE + 12)[0], 8);
    assert.equal(progress(start(raise(rig, 'P0'), 1).wait(50), TABLE + 12)[0], 7);
  });

  for (const [instruction, HLT2OP] of [
    ['halt', 1],
    ['slp', 0],
  ] as const) {
    it(`runs for a waking factor after ${instruction}, and wakes the CPU only with its interrupt`, () => {
      const rig = filled(new Rig(instruction, { vectors: { 16: 'end' }, registers: { psr: IE } }));
      rig.write(0x4019e, 0x96, 1).setFields({ HLT2OP, EP0: 1, PP0L: 1 });
      route(idma(rig, 1, { count: 2, interrupt: 1 }), 'P0').step();
      raise(rig, 'P0').wait(100);
      assert.deepEqual([bytes(rig, 2), rig.machine.cpu.mode], [[1, 0], HLT2OP ? 'halt2' : 'sleep']);
      assert.deepEqual(bytes(raise(rig, 'P0').run(), 2), [1, 2]);
    });
  }
});
