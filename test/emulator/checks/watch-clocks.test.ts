import assert from 'node:assert/strict';
import {
  enablePort0,
  keyed,
  ON_OSC1,
  ON_OSC3,
  raise,
  reset,
  setKeyed,
  startSleepTimer,
  startTimer16,
} from '../power-rig';
import { IE, Rig, store } from '../rig';

type Case = [title: string, code: string[], tripped: string[], prepare?: (rig: Rig) => unknown];

const power = (...values: number[]) => values.map((value) => keyed('CLG_PWR', value));
const [OSC1_OUT, HALT2, WAIT] = [0x05, 0x0c, 0x00].map((value) => keyed('CLG_OPT', value));
const START_CLOCK_TIMER = `${store('CTM_CTL', 2)} / ${store('CTM_CTL', 1)}`;
const ROUTE_P14 = [store('P1_FUNC', 0x10), store('P1_DIR', 0x10), 'xld.w %r10,0 / xld.b [0x402df],%r10'];
const DELAY = 'xld.w %r1,30 / again: sub %r1,1 / jrne again';

const port = (rig: Rig) => enablePort0(rig).set({ psr: IE });
const timerInterrupt = (rig: Rig) => rig.setFields({ F16TU0: 1, P16T0: 1, E16TU0: 1 }).set({ psr: IE });
const waitOf = (pulses: number) => (rig: Rig) => startSleepTimer(port(rig), pulses);
const timerLeftOnOsc3 = (rig: Rig) => startTimer16(setKeyed(rig, { CLKCHG: 0 }));

// prettier-ignore
const CASES: Case[] = [
  ['a write with no key', [store('CLG_PWR', 0x67)], ['clock-register-locked']],
  ['a second write on one key', [...power(ON_OSC3), store('CLG_OPT', 0x0c)], ['clock-register-locked']],
  ['reserved bits', [...power(0x2f), keyed('CLG_OPT', 0x06)], ['clock-reserved-bit', 'clock-reserved-bit']],
  ["stopping the CPU's oscillator", power(0x25), ['cpu-oscillator-stopped']],
  ['switching to a stopped oscillator', power(0x26, 0x22), ['clock-switch-ignored']],
  ['switching and stopping at once', power(0x21), ['clock-switch-and-stop']],
  ["the manual's way to OSC1 and back", [...power(ON_OSC1, 0x21, ON_OSC1), DELAY, ...power(ON_OSC3)], []],
  ['switching to OSC3 too soon', power(ON_OSC1, 0x21, ON_OSC1, ON_OSC3), ['oscillator-unsettled'], (rig) => rig.setWaits(0)],
  ['switching to OSC1 too soon', power(0x26, ON_OSC3, ON_OSC1), ['oscillator-unsettled']],
  ['starting the clock timer too soon', [...power(0x26, ON_OSC3), START_CLOCK_TIMER], ['oscillator-unsettled']],
  ['OSC1 just after a reset started it', [START_CLOCK_TIMER], ['oscillator-unsettled'], (rig) => reset(setKeyed(rig, { SOSC1: 0 }))],
  ['OSC1 at power-on', [START_CLOCK_TIMER], []],
  ['stopping OSC3 under a timer', power(0x21), ['osc3-stopped-in-use'], timerLeftOnOsc3],
  ['debug mode with OSC3 off', [...power(ON_OSC1, 0x21), 'brk'], ['osc3-stopped-in-use'], (rig) => rig.write(0, rig.address('end'))],
  ['switching under a running timer', power(ON_OSC1), ['clock-switch-with-prescaler'], startTimer16],
  ['switching with the prescaler off', [...power(0x07, 0x03), store('PSC_SRC', 1), ...power(ON_OSC1, 0x21), store('T16_0_CTL', 1)], [], (rig) => startTimer16(rig).setFields({ PRUN0: 0 })],
  ['a timer on the other oscillator', [store('PSC_SRC', 1)], ['prescaler-source-differs'], startTimer16],
  ['FOSC1 on a pin that is still DCLK', [...ROUTE_P14.slice(0, 2), OSC1_OUT], ['fosc1-not-routed']],
  ['FOSC1 routed just after it is switched on', [OSC1_OUT, ...ROUTE_P14], []],
  ['SLEEP with no wait', ['slp'], ['sleep-wait-too-short'], port],
  ['SLEEP with a wait of 9.8 ms', [WAIT, 'slp'], ['sleep-wait-too-short'], waitOf(48)],
  ['SLEEP with a wait of 10.2 ms', [WAIT, 'slp'], [], waitOf(50)],
  ['SLEEP on OSC1 with no wait', [...power(ON_OSC1), 'slp'], [], port],
  ['a wait on a stopped timer', [WAIT, 'slp'], ['sleep-timer-stopped'], port],
  ['a wait that interrupts', [WAIT, 'slp'], ['sleep-timer-interrupt'], (rig) => waitOf(50)(rig).setFields({ E8TU1: 1 })],
  ['halt with IE at 0', ['halt'], ['standby-without-wake-up'], enablePort0],
  ['halt with IL too high', ['halt'], ['standby-without-wake-up'], (rig) => port(rig).set({ psr: IE | 0x300 })],
  ['HALT2 with only a timer', [HALT2, 'halt'], ['standby-without-wake-up'], timerInterrupt],
  ['HALT with only a timer', ['halt'], [], timerInterrupt],
  ['halt after the program has exited', ['xld.w %r10,0 / xld.h [0x60008],%r10 / halt'], []],
  ['HALT2 with an edge port at rest', [HALT2, 'halt'], [], port],
];

describe('clock and standby checks', () => {
  for (const [title, code, tripped, prepare] of CASES) {
    it(`${tripped.length > 0 ? 'reports' : 'accepts'} ${title}`, () => {
      const rig = new Rig(code.join(' / '));
      prepare?.(rig);
      if (rig.runFor(20_000).reason === 'exit') rig.runFor(100);
      assert.deepEqual(rig.tripped(), tripped);
    });
  }

  it('reports HALT2 with an edge port at its active level', () => {
    const rig = new Rig(`${HALT2} / halt / end: jp 0`, { vectors: { 16: 'end' } }).drive('K60', 1);
    assert.deepEqual(port(rig).run().tripped(), ['standby-ends-at-once']);
  });

  it('reports a switch to OSC3 right after SLEEP has restarted it', () => {
    const source = `slp / handler: ${keyed('CLG_PWR', ON_OSC3)}`;
    const rig = port(
      setKeyed(new Rig(source, { vectors: { 16: 'handler' } }).setWaits(0), { CLKCHG: 0 }),
    ).step();
    assert.deepEqual(raise(rig.wait(1000), 'P0').run().tripped(), ['oscillator-unsettled']);
  });
});
