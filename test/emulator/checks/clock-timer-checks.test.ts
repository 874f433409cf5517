import assert from 'node:assert/strict';
import { Rig, store } from '../rig';

const [STOP, RUN, RESET] = [0, 1, 2].map((value) => store('CTM_CTL', value));
const [DISABLE, ENABLE] = [0, 2].map((value) => store('ITC_EN_P47_CTM_ADC', value));
const CLEAR_FCTM = store('ITC_FLAG_P47_CTM_ADC', 2);
const select = (value: number) => store('CTM_INT', value);
const MINUTE_ALARM = select(0xe4);
/** With the 32 Hz event. */
const SET_UP = [DISABLE, STOP, RESET, select(0x03), CLEAR_FCTM, ENABLE, RUN];
const EVENT_AT = 20_000_000 / 32;

const run = (...steps: string[]) => new Rig().execute(steps.join(' / '));
const clearedAt = (cycle: number) => {
  const rig = run(...SET_UP);
  return rig.wait(cycle - rig.machine.cycles).execute(select(0x02));
};

describe('Clock timer checks', () => {
  const mistakes: [string, string, () => Rig][] = [
    ['a reset while running', 'reset-ignored', () => run(...SET_UP, RESET)],
    ['a reset together with the start', 'reset-ignored', () => run(store('CTM_CTL', 3))],
    ['a new selection with the interrupt on', 'changed-while-enabled', () => run(...SET_UP, select(0x60))],
    [
      'a reset that raises the enabled alarm',
      'changed-while-enabled',
      () => run(store('CTM_MIN', 5), MINUTE_ALARM, ENABLE, RESET),
    ],
    ['enabling over a flag from the set-up', 'stale-flag', () => run(RESET, MINUTE_ALARM, ENABLE)],
    ['counters that were never cleared', 'uninitialised', () => run(RUN)],
    ['an event that was never selected', 'uninitialised', () => run(RESET, RUN, ENABLE)],
    ['minute 60', 'bad-preset', () => run(store('CTM_MIN', 60))],
    ['hour 24', 'bad-preset', () => run(store('CTM_HOUR', 24))],
    ['TCIF cleared at once', 'flag-cleared-early', () => clearedAt(EVENT_AT + 100)],
  ];
  for (const [what, id, make] of mistakes) {
    it(`report ${what}`, () => assert.deepEqual(make().tripped(), [`clock-timer-${id}`]));
  }

  const correct: [string, () => Rig][] = [
    [
      'the manual’s set-up of a daily alarm',
      () => {
        const presets = [store('CTM_MIN', 59), store('CTM_HOUR', 23), store('CTM_ALM_HOUR', 10)];
        return run(DISABLE, STOP, RESET, ...presets, select(0xeb), CLEAR_FCTM, ENABLE, RUN);
      },
    ],
    [
      'the manual’s three-day wait, which resets last',
      () => run(DISABLE, STOP, store('CTM_ALM_DAY', 3), select(0xf3), CLEAR_FCTM, ENABLE, RESET, RUN),
    ],
    ['flags cleared after the set-up', () => run(RESET, MINUTE_ALARM, select(0xe7), CLEAR_FCTM, ENABLE)],
    [
      'an event that falls while masked',
      () =>
        run(...SET_UP, DISABLE)
          .wait(EVENT_AT)
          .execute(ENABLE),
    ],
    ['TCIF cleared after 4 ms', () => clearedAt(EVENT_AT + 80_000)],
  ];
  for (const [what, make] of correct) it(`accept ${what}`, () => assert.deepEqual(make().tripped(), []));
});
