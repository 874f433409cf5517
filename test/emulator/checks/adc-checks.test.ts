import assert from 'node:assert/strict';
import { GENERIC_BOARD } from '../../../emulator/boards/built-in';
import { Rig, store } from '../rig';

const PINS = store('K6_FUNC', 0x03);
const clock = (value: number) => store('PSC_ADC_CTL', value);
const trigger = (value: number) => store('ADC_TRIG', value);
const channels = (first: number, last: number) => store('ADC_CHAN', first | (last << 3));
const [DISABLE, ENABLE, START] = [0, 4, 6].map((value) => store('ADC_CTL', value));
/** θ/16 is 1.25 MHz. */
const SET_UP = `${PINS} / ${clock(0x0b)}`;
const READ = 'xld.w %r1,0x40244 / poll: btst [%r1],3 / jreq poll / xld.uh %r0,[0x40240]';

function run(steps: string[], fields: Record<string, number> = {}, board = GENERIC_BOARD): string[] {
  const rig = new Rig(steps.join(' / '), { board }).setFields(fields).wait(20_000);
  return rig.tripped().filter((id) => id.startsWith('adc-'));
}

const timer8 = (P8TPCK0: number) => ({ P8TPCK0, P8TON0: 1, RLD0: 255, PSET0: 1, PTRUN0: 1 });
const timer16 = (P16TS0: number) => ({ P16TS0, P16TON0: 1, CR0B: 999, PRUN0: 1 });

describe('A/D checks', () => {
  const mistakes: [string, string, string[], Record<string, number>?][] = [
    ['a channel chosen while enabled', 'changed-while-enabled', [SET_UP, ENABLE, channels(1, 1)]],
    ['a setting made with no clock', 'clock-off', [channels(1, 1)]],
    ['a start with no clock', 'clock-off', [PINS, ENABLE, START]],
    ['the clock stopped in a conversion', 'clock-off', [SET_UP, START, clock(0x03)]],
    ['a new divisor in a conversion', 'clock-changed', [SET_UP, START, clock(0x0c)]],
    ['a clock of 2.5 MHz at 3.3 V', 'clock-out-of-range', [PINS, clock(0x0a), START]],
    ['a clock made from OSC1', 'clock-out-of-range', [SET_UP, START], { PSCDT0: 1 }],
    ['a short sampling time', 'short-sampling', [SET_UP, store('ADC_SMPL', 2), START]],
    ['a channel whose pin is a port', 'pin-not-selected', [SET_UP, channels(2, 2), START]],
    ['a trigger pin that is a port', 'pin-not-selected', [SET_UP, trigger(0x18), ENABLE]],
    ['an immediate restart', 'restarted-early', [PINS, clock(0x0f), START, READ, START]],
    [
      '8-bit timer 0 on θ/1',
      'trigger-timer-undivided',
      [SET_UP, trigger(0x10), ENABLE, READ, DISABLE],
      timer8(1),
    ],
    [
      '16-bit timer 0 on θ/1',
      'trigger-timer-undivided',
      [SET_UP, trigger(0x08), ENABLE, READ, DISABLE],
      timer16(0),
    ],
    ['a result lost in a sweep', 'result-overwritten', [SET_UP, channels(0, 1), START]],
    ['the converter enabled in SLEEP', 'enabled-in-sleep', [SET_UP, ENABLE, 'slp']],
  ];
  for (const [what, id, steps, fields] of mistakes) {
    it(`report ${what}`, () => assert.deepEqual(run(steps, fields), [`adc-${id}`]));
  }

  const correct: [string, string[], Record<string, number>?][] = [
    [
      'a sweep that is read, then a new set-up and SLEEP',
      [
        SET_UP,
        channels(0, 1),
        ENABLE,
        START,
        READ,
        READ.replaceAll('poll', 'next'),
        DISABLE,
        channels(1, 1),
        clock(0),
        'slp',
      ],
    ],
    ['a restart after a pause', [SET_UP, START, READ, 'nop / '.repeat(16) + START, DISABLE]],
    ['one channel converted continuously and never read', [SET_UP, trigger(0x20), START]],
    ['the trigger pin once it is selected', [SET_UP, trigger(0x18), ENABLE], { CFK52: 1 }],
    ['8-bit timer 0 on θ/2', [SET_UP, trigger(0x10), ENABLE, READ, DISABLE], timer8(0)],
    ['16-bit timer 0 on θ/2', [SET_UP, trigger(0x08), ENABLE, READ, DISABLE], timer16(1)],
  ];
  for (const [what, steps, fields] of correct)
    it(`accept ${what}`, () => assert.deepEqual(run(steps, fields), []));

  it('accept a clock of 2.5 MHz at 5 V', () => {
    assert.deepEqual(run([PINS, clock(0x0a), START], {}, { ...GENERIC_BOARD, analogVolts: 5 }), []);
  });
});
