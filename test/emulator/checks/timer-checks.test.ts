import assert from 'node:assert/strict';
import { TIMER_CHECKS } from '../../../emulator/checks/timer-checks';
import { fieldMask, fieldNamed } from '../../../emulator/registers/table';
import { Rig, store } from '../rig';

/** Runs firmware in which `NAME=VALUE` writes a field and `WAIT` spins for some 3000 clocks. */
function run(script: string): Rig {
  const statements = script.split(' ').map((step, index) => {
    if (step === 'WAIT') return `xld.w %r1,100 / w${index}: sub %r1,1 / jrne w${index}`;
    const [name, value] = step.split('=');
    if (value === undefined) return step;
    const { register, field } = fieldNamed(name)!;
    if (field.width === 8 * register.size) return store(register.name, Number(value));
    const access = `xld.w %r2,${register.address} / ld.ub %r3,[%r2] / xand %r3,%r3,${0xff & ~fieldMask(field)}`;
    return `${access} / xoor %r3,%r3,${Number(value) << field.lsb} / ld.b [%r2],%r3`;
  });
  const rig = new Rig(statements.join('\n'));
  rig.runFor(30_000);
  return rig;
}

const found = ({ findings }: Rig) =>
  findings.filter(({ check }) => Object.values(TIMER_CHECKS).includes(check)).map(({ check }) => check.id);

const T8 = 'P8TON0=1 RLD0=9 PSET0=1';
const T16 = 'P16TON0=1 CR0A=4 CR0B=9 PRESET0=1';
const INVERTED = 'P16TON0=1 CR0A=0 CR0B=60000 PRESET0=1 OUTINV0=1 CFP22=1 IOC22=1 PTM0=1 PRUN0=1';
const DOG = 'P16TON0=1 CR0B=4000 PRESET0=1 PRUN0=1';
const ARM = 'WRWD=1 EWD=1';
const DISARM = 'WRWD=1 EWD=0';
const EVENTS = 'CR0B=9 PRESET0=1 CKSL0=1 CFP10=1';

// prettier-ignore
const CASES = [
  ['timer-clock-changed-while-running', 'a new divisor', `${T16} PRUN0=1 P16TS0=2`, `${T8} PTRUN0=1 P8TS1=2 P8TON1=1`],
  ['timer-clock-changed-while-running', 'a bypassed divider', `${T8} PTRUN0=1 P8TPCK0=1`, `${T8} P8TPCK0=1 PTRUN0=1`],
  ['timer-mode-changed-while-running', 'fine mode', `${T16} PRUN0=1 SELFM0=1`, `${T16} SELFM0=1 PRUN0=1 PRESET0=1`],
  ['timer-without-clock', 'a clock never turned on', 'RLD0=9 PSET0=1 PTRUN0=1', `${EVENTS} CFEX1=0 PRUN0=1`],
  ['timer-without-clock', 'a stopped prescaler', `${T16} PRUN0=1 CLGP=150 PSCON=0`, `${T16} CLGP=150 PSCON=0`],
  ['timer-input-too-fast', 'a slowed CPU', `${T8} CLGP=150 CLKDT=2 PTRUN0=1`, `${T8} CLGP=150 CLKDT=1 PTRUN0=1`],
  ['timer-not-preset', 'an 8-bit output', 'P8TON0=1 RLD0=9 PTOUT0=1', `${T8} PTOUT0=1 PTRUN0=1`],
  ['timer-not-preset', 'a 16-bit start', 'P16TON0=1 CR0B=9 PRUN0=1', `${T16} PRUN0=1 PRUN0=0 PRUN0=1`],
  ['timer-period-not-set', 'a buffer never loaded', 'P16TON0=1 SELCRB0=1 PRESET0=1 CR0B=9 PRUN0=1', `SELCRB0=1 ${T16} PRUN0=1`],
  ['timer-output-comparison-invalid', 'equal values', `${T16} PTM0=1 PRUN0=1 CR0A=9`, `${T16} CR0A=9 PRUN0=1`],
  ['timer-output-comparison-invalid', 'A above B', `${T16} CR0A=50 PTM0=1 PRUN0=1`, `${T16} PTM0=1 PRUN0=1 CR0A=50 CR0B=99`],
  ['timer-output-comparison-invalid', 'fine mode', `${T16} SELFM0=1 CR0A=18 PTM0=1 PRUN0=1`, `${T16} SELFM0=1 CR0A=17 PTM0=1 PRUN0=1`],
  ['timer-output-stray-pulse', 'PTM cleared first', `${INVERTED} PTM0=0 CFP22=0`, `${INVERTED} CFP22=0 PTM0=0`],
  ['timer-pin-not-routed', 'an event input', `${EVENTS} PRUN0=1`, `${EVENTS} CFEX1=0 PRUN0=1`],
  ['timer-pin-not-routed', 'an underflow output', `${T8} CFEX1=0 CFP10=1 PTOUT0=1 PTRUN0=1`, `${T8} CFEX1=0 CFP10=1 IOC10=1 PTOUT0=1 PTRUN0=1`],
  ['watchdog-write-protected', 'a locked write', 'EWD=1', `EWD=0 ${ARM}`],
  ['watchdog-not-fed', 'enabling', `${DOG} WAIT ${ARM} ${DISARM}`, `${DOG} WAIT PRESET0=1 ${ARM} ${DISARM}`],
  ['watchdog-not-fed', 'SLEEP', `${DOG} ${ARM} WAIT slp`, `${DOG} ${ARM} WAIT PRESET0=1 slp`],
];

describe('timer checks', () => {
  for (const [id, situation, wrong, right] of CASES) {
    it(`${id} reports ${situation}`, () => assert.deepEqual(found(run(wrong)), [id]));
    it(`${id} accepts the correct form of ${situation}`, () => assert.deepEqual(found(run(right)), []));
  }

  it('timer-input-too-fast reports events only when they outrun the CPU', () => {
    for (const [gap, expected] of [
      [8, []],
      [4, ['timer-input-too-fast']],
    ] as const) {
      const rig = run(`${EVENTS} CFEX1=0 CLGP=150 CLKDT=3 PRUN0=1`);
      const { seconds } = rig.machine;
      rig.machine.play(
        ([1, 0, 1] as const).map((level, step) => ({
          seconds: seconds + (100 + (step * gap) / 2) / 20e6,
          input: { kind: 'pin', pin: 'P10', level },
        })),
      );
      rig.runFor(100);
      assert.deepEqual([rig.field('TC0'), found(rig)], [2, expected]);
    }
  });
});
