import assert from 'node:assert/strict';
import { enablePort0, raise, reset, startTimer16 } from '../power-rig';
import { IE, Rig, STACK, store } from '../rig';

const FLAGS = 'ITC_FLAG_KEY_P03';
const [CLEAR, LEVEL, ENABLE] = [store(FLAGS, 1), store('ITC_PRI_P01', 3), store('ITC_EN_KEY_P03', 1)];
const SET_IE = `ld.w %r0,${IE} / ld.w %psr,%r0`;
const UNLOCK = store('ITC_TTBR_PROT', 0x59);
const moveTable = (base: number) => `xld.w %r10,${base} / xld.w [0x48134],%r10`;
const POINTERS = { r1: 0x40280, r2: 0x40290, r3: 0x40282 };

type Case = [title: string, code: string[], tripped: string[], prepare?: (rig: Rig) => unknown];
const pending =
  (...sources: string[]) =>
  (rig: Rig) =>
    raise(rig, ...sources);
const readWrite = (rig: Rig) => rig.setFields({ RSTONLY: 0 });
const requests = (rig: Rig) => rig.setFields({ RP0: 1, RP1: 1 });
const watchdog = (rig: Rig) => rig.setFields({ WRWD: 1, EWD: 1 });
const IDMA = [store('ITC_IDMA_REQ0', 1), store('ITC_IDMA_EN0', 1)];
const HALVES = [UNLOCK, store('ITC_TTBR_LO', 0x400), store('ITC_TTBR_HI', 0)];
const SLOW_CLEAR = ['ld.ub %r4,[%r3] / xand %r4,%r4,0xbf', ...Array<string>(4).fill('nop'), 'ld.b [%r3],%r4'];
const timerFlagIn = (clocks: number) => (rig: Rig) =>
  startTimer16(raise(readWrite(rig.setWaits(2)), '16TU1').setFields({ CR0A: 0xffff }), clocks);

// prettier-ignore
const CASES: Case[] = [
  ['set-up in any order before IE', [ENABLE, LEVEL, CLEAR, SET_IE], []],
  ['an interrupt whose flag was never cleared', [LEVEL, ENABLE, SET_IE], ['interrupt-flag-undefined']],
  ['an interrupt whose level was never set', [SET_IE, CLEAR, ENABLE], ['interrupt-level-undefined']],
  ['IDMA on a flag that was never cleared', IDMA, ['interrupt-flag-undefined']],
  ['IDMA with no level', [CLEAR, ...IDMA, ENABLE, SET_IE], []],
  ['bset beside another flag', ['bset [%r1],0'], ['interrupt-flags-lost'], pending('P0', 'P1')],
  ['bset on the only flag', ['bset [%r1],0'], [], pending('P0')],
  ['acknowledging all that was read', ['ld.ub %r4,[%r1] / ld.b [%r1],%r4'], [], pending('P0', 'P1')],
  ['bclr in reset-only mode', ['bclr [%r1],0'], ['interrupt-flag-polarity'], pending('P0')],
  ['storing 0 in reset-only mode', [store(FLAGS, 0)], ['interrupt-flag-polarity'], pending('P0')],
  ['the zeros of a wide store', ['xld.w %r4,0x100 / ld.h [%r1],%r4'], [], pending('P0')],
  ['storing ones in read/write mode', [store(FLAGS, 0xff)], ['interrupt-flag-polarity'], readWrite],
  ['raising one flag in read/write mode', [store(FLAGS, 0), store(FLAGS, 1)], [], readWrite],
  ['a flag set between read and write', SLOW_CLEAR, ['interrupt-write-back-race'], timerFlagIn(14)],
  ['a write-back that nothing got in the way of', SLOW_CLEAR, [], timerFlagIn(5000)],
  ['bclr in set-only mode', ['bclr [%r2],0'], ['idma-bit-set-only'], requests],
  ['storing 0 in set-only mode', [store('ITC_IDMA_REQ0', 0)], ['idma-bit-set-only'], requests],
  ['setting bits again in set-only mode', [store('ITC_IDMA_REQ0', 1), 'bset [%r2],2'], [], requests],
  ['bclr once set-only mode is off', [store('ITC_MODE', 1), 'bclr [%r2],0'], [], requests],
  ['TTBR without its key', [moveTable(0xc00400)], ['trap-table-locked']],
  ['TTBR high half first', [HALVES[0], HALVES[2], HALVES[1]], ['trap-table-locked']],
  ['a trap table off its boundary', [UNLOCK, moveTable(0x500)], ['trap-table-address']],
  ['TTBR in halves under the watchdog', HALVES, ['trap-table-in-halves'], watchdog],
  ['TTBR in halves with no watchdog', HALVES, []],
  ['TTBR as one word', [UNLOCK, moveTable(0x400)], [], watchdog],
  ['a reserved priority bit', [store('ITC_PRI_CTM', 0x0f)], ['interrupt-reserved-bit']],
  ["the clock timer's highest level", [store('ITC_PRI_CTM', 7)], []],
];

function serve(handler: string, prepare: (rig: Rig) => unknown = () => {}) {
  const rig = new Rig(`nop / end: jp 0 / handler: ${handler}`, {
    vectors: { 16: 'handler' },
    registers: { psr: IE },
  });
  prepare(enablePort0(rig));
  raise(rig, 'P0').runFor(1000);
  return rig;
}

describe('interrupt checks', () => {
  for (const [title, code, tripped, prepare] of CASES) {
    it(`${tripped.length > 0 ? 'reports' : 'accepts'} ${title}`, () => {
      const rig = new Rig(code.join(' / '), { registers: POINTERS });
      prepare?.(rig);
      assert.deepEqual(rig.run().tripped(), tripped);
    });
  }

  it('wants flags cleared anew after a reset', () => {
    const rig = reset(new Rig(CLEAR).run(), true).execute([LEVEL, ENABLE, SET_IE].join(' / '), { sp: STACK });
    assert.deepEqual(rig.tripped(), ['interrupt-flag-undefined']);
  });

  it('blames the reti of a handler that has not cleared its flag', () => {
    const rig = serve('reti');
    assert.deepEqual(rig.tripped(), ['interrupt-flag-not-cleared']);
    assert.equal(rig.findings[0].address, rig.address('handler'));
    assert.match(rig.findings[0].message, /FP0 .*port input 0/);
  });

  it('reports a handler that lowers IL before clearing its flag', () => {
    assert.deepEqual(serve(`${SET_IE} / ${CLEAR} / reti`).tripped(), ['interrupt-flag-not-cleared']);
  });

  it('reports a handler that acknowledges with 1 in read/write mode', () => {
    assert.deepEqual(serve(`${CLEAR} / reti`, readWrite).tripped(), [
      'interrupt-flag-polarity',
      'interrupt-flag-not-cleared',
    ]);
  });

  it('accepts handlers that nest, or disable their interrupt', () => {
    assert.deepEqual(serve(`xld.w %r0,${IE | 0x300} / ld.w %psr,%r0 / ${CLEAR} / reti`).tripped(), []);
    assert.deepEqual(serve(`${store('ITC_EN_KEY_P03', 0)} / reti`).tripped(), []);
  });

  it('accepts a flag that is set again before the reti', () => {
    const rig = serve(`${CLEAR} / reti`, (rig) => rig.setFields({ SEPT0: 0 }).drive('K60', 1));
    assert.ok(rig.machine.cpu.trapCount > 1);
    assert.deepEqual(rig.tripped(), []);
  });
});
