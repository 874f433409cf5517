import assert from 'node:assert/strict';
import { enablePort0, raise, reset, setKeyed, startSleepTimer, startTimer16 } from '../power-rig';
import { DATA, IE, NMI, Rig, ROM, STACK } from '../rig';

type Mode = 'halt' | 'halt2' | 'sleep';
const MODES = ['halt', 'halt2', 'sleep'] as const;
const SECOND = 20_000_000;

/** About to enter `mode`, with port input 0 enabled and one handler for all. */
function before(mode: Mode) {
  const vectors = Object.fromEntries([NMI, 16, 20, 30, 57, 64, 65].map((vector) => [vector, 'handler']));
  const rig = new Rig(`${mode === 'sleep' ? 'slp' : 'halt'} / end: jp 0 / handler: jp 0`, {
    vectors,
    registers: { psr: IE },
  });
  return enablePort0(setKeyed(rig, { HLT2OP: mode === 'halt2' ? 1 : 0 }));
}

function wakes(rig: Rig, clocks = 200) {
  return rig.wait(clocks).get('pc') === rig.address('handler');
}

function enableOthers(rig: Rig) {
  return rig.setFields({
    P16T0: 1,
    E16TU0: 1,
    PSIO0: 1,
    ESRX0: 1,
    PAD: 1,
    EADE: 1,
    PK0L: 1,
    EK0: 1,
    PCTM: 1,
    ECTM: 1,
  });
}

/** Lets 16-bit timer 0 make HSDMA channel 0 copy one byte, and tells whether it did. */
function dmaRunsIn(mode: Mode) {
  const rig = before(mode)
    .write(DATA, 0x5a, 1)
    .write(DATA + 4, 0, 1);
  rig
    .write(0x48220, 0x80000001)
    .write(0x48224, DATA)
    .write(0x48228, DATA + 4)
    .setFields({ HSD0S: 6, HS0_EN: 1 });
  return (
    startTimer16(rig, 100)
      .step()
      .wait(300)
      .read(DATA + 4, 1) === 0x5a
  );
}

describe('standby', () => {
  it('chooses HALT or HALT2 by HLT2OP, and SLEEP whatever that holds', () => {
    const rig = new Rig();
    const modeAfter = (instruction: string) => rig.load(instruction).step().machine.cpu.mode;
    assert.deepEqual([modeAfter('halt'), modeAfter('slp')], ['halt', 'sleep']);
    setKeyed(rig, { HLT2OP: 1 });
    assert.deepEqual([modeAfter('halt'), modeAfter('slp')], ['halt2', 'sleep']);
  });

  it('keeps timers and DMA going in HALT, which any interrupt ends', () => {
    const rig = startTimer16(enableOthers(before('halt')).step(), 100);
    assert.equal(rig.wait(60).field('TC0'), 60);
    assert.ok(wakes(rig));
    assert.ok(dmaRunsIn('halt'));
  });

  it('keeps timers going in HALT2, but not DMA', () => {
    assert.equal(startTimer16(before('halt2').step()).wait(60).field('TC0'), 60);
    assert.ok(!dmaRunsIn('halt2'));
  });

  it('stops the prescaler in SLEEP, but not the clock timer', () => {
    const rig = startTimer16(before('sleep')).setFields({ TCRST: 1, TCRUN: 1 }).step();
    const count = rig.field('TC0');
    rig.wait(3.5 * SECOND);
    assert.deepEqual([rig.field('TC0'), rig.field('TCMD')], [count, 3]);
  });

  for (const mode of ['halt2', 'sleep'] as const) {
    it(`ends ${mode.toUpperCase()} only by a port, a key, the clock timer, NMI or reset`, () => {
      const asleep = () => enableOthers(before(mode)).step();
      const rig = raise(asleep(), '16TU0', 'SRX0', 'ADE');
      assert.ok(!wakes(rig));
      assert.ok(wakes(rig.drive('K60', 1)));
      assert.ok(wakes(asleep().setFields({ SMPK0: 1, SCPK0: 1 }).drive('K50', 0)));
      assert.ok(wakes(asleep().setFields({ TCISE: 0, TCRUN: 1 }), SECOND / 16));
      assert.ok(wakes(asleep().drive('NMI', 0)));
      assert.equal(reset(asleep()).machine.cpu.mode, 'running');
    });
  }

  it('is not ended by a timer that has borrowed a port factor', () => {
    assert.ok(!wakes(raise(before('halt2').setFields({ T8CH4S0: 1, PP5L: 1, EP5: 1 }).step(), '8TU4')));
  });

  it('knows that the clock timer cannot end SLEEP without OSC1', () => {
    const rig = before('sleep').setFields({ EP0: 0, PCTM: 1, ECTM: 1, TCISE: 0, TCRUN: 1 });
    assert.ok(!wakes(setKeyed(rig, { SOSC1: 0 }).step(), SECOND));
    assert.ok(rig.machine.asleepButFor([]));
  });

  it('ends only for an interrupt that the CPU would take', () => {
    for (const mode of MODES) {
      const rig = raise(before(mode).setFields({ EP0: 0 }).step(), 'P0');
      assert.ok(!wakes(rig), mode);
      assert.ok(!wakes(rig.set({ psr: IE | 0x300 }).setFields({ EP0: 1 })), mode);
      assert.ok(!wakes(rig.set({ psr: 0 })), mode);
      assert.notEqual(rig.machine.cpu.mode, 'running');
      assert.ok(wakes(rig.nmi()), mode);
    }
  });

  it('wakes through a trap that returns behind the instruction, with registers and outputs kept', () => {
    for (const mode of MODES) {
      const rig = before(mode).set({ r7: 77 }).setFields({ IOC00: 1, P00D: 1, CR0A: 123 }).step();
      assert.equal(rig.wait(100).pin('P00'), 1);
      assert.ok(wakes(raise(rig, 'P0')));
      rig.expect({ r7: 77, sp: STACK - 8, psr: 0x300 });
      assert.deepEqual([rig.read(STACK - 4), rig.field('CR0A'), rig.pin('P00')], [ROM + 2, 123, 1]);
    }
  });

  it('resumes on the clock that it had, with OSC3 as it was', () => {
    for (const mode of MODES) {
      const rig = setKeyed(before(mode), { CLKCHG: 0, SOSC3: 0, '8T1ON': 0 }).step();
      assert.ok(wakes(raise(rig, 'P0')));
      assert.deepEqual([rig.machine.cpuHz, rig.read(0x40180, 1)], [32768, 0x21]);
    }
    const rig = startTimer16(setKeyed(before('sleep'), { CLKDT: 1 })).step();
    assert.ok(wakes(raise(rig, 'P0')));
    assert.equal(rig.machine.cpuHz, 10e6);
    assert.ok(rig.field('TC0') >= 400);
  });

  it('holds the CPU after SLEEP until 8-bit timer 1 underflows, if 8T1ON is 0', () => {
    const woken = (mode: Mode, skip: number) =>
      raise(
        startSleepTimer(setKeyed(before(mode), { '8T1ON': skip }), 50)
          .step()
          .wait(SECOND),
        'P0',
      );
    const rig = woken('sleep', 0);
    assert.ok(!wakes(rig, 49 * 4096));
    assert.ok(wakes(rig, 4096 + 100));
    assert.ok(wakes(woken('sleep', 1)));
    assert.ok(wakes(woken('halt2', 0)));
  });
});
