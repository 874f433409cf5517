import assert from 'node:assert/strict';
import { EXTERNAL_DATA, INTERNAL_RAM, Rig } from '../rig';

const port = (offset: number) => 0x60000 + offset;

describe('the semihosting ports', () => {
  let rig: Rig;
  let log: string;
  beforeEach(() => {
    rig = new Rig('', { at: INTERNAL_RAM });
    log = '';
    rig.machine.onLog = (text) => (log += `${text}\n`);
  });
  const text = (value: string) => rig.machine.load(EXTERNAL_DATA + 0x10, Buffer.from(value, 'latin1'));

  it('print the low byte of a byte or halfword', () => {
    rig.execute('ld.b [%r2],%r1 / ld.h [%r2],%r3', { r1: 0x4241, r2: port(0), r3: 0x43e9 });
    assert.equal(rig.console, 'A\xe9');
  });

  const ways = {
    'two halfwords': ['ld.h [%r2]+,%r1 / xsrl %r1,16 / ld.h [%r2],%r1', 2],
    'a misaligned word at 0x060002': ['ld.w [%r2],%r1', 2],
    'a word at 0x060004': ['ld.w [%r2],%r1', 4],
  } as const;
  for (const [way, [source, offset]] of Object.entries(ways)) {
    it(`print a string whose address comes as ${way}`, () => {
      text('Hello\0junk');
      rig.execute(source, { r1: EXTERNAL_DATA + 0x10, r2: port(offset) });
      assert.deepEqual([rig.console, rig.machine.cpu.trapCount], ['Hello', 0]);
    });
  }

  it('print at most 4096 bytes of a string', () => {
    text('x'.repeat(5000));
    assert.equal(
      rig.execute('ld.w [%r2],%r1', { r1: EXTERNAL_DATA + 0x10, r2: port(4) }).console.length,
      4096,
    );
  });

  for (const [name, r1, code] of [
    ['ld.w', 0, 0],
    ['ld.h', 3, 3],
    ['ld.w', 0x10000, 0],
    ['ld.w', -1, 0xffff],
  ] as const) {
    it(`exit at once with code ${code} on ${name} of ${r1}`, () => {
      rig.load(`${name} [%r2],%r1 / ld.w %r3,1`, { r1, r2: port(8), r3: 0 });
      assert.deepEqual(rig.runFor(), { reason: 'exit', code });
      rig.expect({ r3: 0 });
    });
  }

  it('count CPU clocks since the last reset', () => {
    rig.runFor(5000);
    rig.machine.apply({ kind: 'reset', hot: false });
    rig.runFor(1000);
    const before = rig.machine.cyclesSinceReset;
    const source = 'ld.w %r1,[%r2] / ext 4 / ld.w %r3,[%r2] / later: ld.w %r4,[%r2]';
    const apart = rig.load(source, { r2: port(0x0c), r3: -1 }).clocksTo('later');
    assert.ok(before < 1100 && rig.get('r1') >= before && rig.get('r1') <= before + 7, `${rig.get('r1')}`);
    rig.run().expect({ r3: 0, r4: rig.get('r1') + apart });
  });

  it('latch the count when the CPU reads its lowest half, and not when the debugger does', () => {
    rig.execute('ld.uh %r1,[%r2]', { r2: port(0x0c) }).runFor(0x11000);
    rig.read(port(0x0c));
    rig.execute('ext 2 / ld.uh %r1,[%r2]').expect({ r1: 0 });
    rig.execute('ld.uh %r1,[%r2] / ext 2 / ld.uh %r1,[%r2]').expect({ r1: 1 });
  });

  it('count emulated milliseconds', () => {
    const now = () => rig.execute('ld.w %r1,[%r2]', { r2: port(0x24) }).get('r1');
    const before = now();
    rig.runFor(25 * 20_000);
    assert.equal(now() - before, 25);
  });

  it('log the registers, apart from the console', () => {
    rig.execute('ld.w [%r2],%r1', { r1: 0x1234abcd, r2: port(0x14) });
    assert.equal(log.match(/1234abcd/gi)?.length, 1);
    assert.equal(rig.console, '');
  });

  it('trace instructions only while switched on', () => {
    rig.execute('nop / ld.w [%r2],%r1 / on: nop / ld.h [%r2],%r3 / nop / off: nop', {
      r1: 1,
      r2: port(0x18),
      r3: 0,
    });
    const traced = (label: string) => log.toLowerCase().includes(`0${rig.address(label).toString(16)}`);
    assert.deepEqual(['start', 'on', 'off'].map(traced), [false, true, false]);
  });

  it('trace each instruction once, even a mac or one that had a breakpoint', () => {
    rig.load('ld.w [%r2],%r1 / paused: nop / sum: mac %r4', { r1: 1, r2: port(0x18), r4: 5, r5: 0, r6: 0 });
    rig.run('paused').run();
    const times = (label: string) =>
      log.toLowerCase().split(`0${rig.address(label).toString(16)}`).length - 1;
    assert.deepEqual({ paused: times('paused'), sum: times('sum') }, { paused: 1, sum: 1 });
  });

  it('set and clear a breakpoint', () => {
    rig
      .load('ld.w [%r2],%r1 / nop / spot: add %r3,1', { r2: port(0x1c), r3: 0 })
      .set({ r1: rig.address('spot') });
    assert.deepEqual(rig.runFor(100), { reason: 'brk' });
    rig.expect({ pc: rig.address('spot'), r3: 0 });
    assert.deepEqual(rig.runFor(100), { reason: 'limit' });
    assert.deepEqual(rig.set({ pc: INTERNAL_RAM, r2: port(0x20) }).runFor(100), { reason: 'limit' });
    rig.expect({ r3: 2 });
  });

  it('read 0 from the write ports', () => {
    rig.execute('ld.h [%r2],%r1', { r1: 0x1234, r2: port(2) });
    for (const offset of [0, 4, 8, 0x14, 0x18, 0x1c, 0x20]) {
      rig.execute('ld.w %r1,[%r2]', { r1: -1, r2: port(offset) }).expect({ r1: 0 });
    }
  });
});
