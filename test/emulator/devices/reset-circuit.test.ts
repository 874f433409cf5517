import assert from 'node:assert/strict';
import { setKeyed } from '../power-rig';
import { IE, NMI, Rig, ROM, STACK } from '../rig';

function pulse(rig: Rig, hot: boolean) {
  return rig
    .drive('NMI', hot ? 0 : 1)
    .drive('RESET', 0)
    .drive('RESET', 1)
    .drive('NMI', 1);
}

describe('reset', () => {
  it('is hot if #NMI is low, which then is no NMI', () => {
    const rig = new Rig('ld.w %sp,%r1 / nop / end: jp 0 / handler: jp 0', { vectors: { [NMI]: 'handler' } });
    pulse(rig.setFields({ A5WT: 2 }), true)
      .set({ r1: STACK })
      .run()
      .expect({ sp: STACK });
    assert.equal(rig.field('A5WT'), 2);
    assert.equal(pulse(rig, false).field('A5WT'), 7);
  });

  it('holds the CPU while #RESET is low', () => {
    const rig = new Rig('nop / nop').step().drive('RESET', 0);
    rig.wait(100).expect({ pc: ROM });
    rig
      .drive('RESET', 1)
      .step()
      .expect({ pc: ROM + 2 });
  });

  it('loads the PC from the reset vector and clears the PSR', () => {
    const rig = new Rig().moveTrapTable(0x400).write(0x400, 0x1234);
    pulse(rig.set({ psr: IE | 0x50f }), true).expect({ pc: 0x1234, psr: 0 });
    pulse(rig.set({ psr: IE | 0x50f }), false).expect({ pc: ROM, psr: 0 });
  });

  it('starts both oscillators and runs the CPU from undivided OSC3', () => {
    const rig = new Rig();
    for (const hot of [false, true]) {
      pulse(setKeyed(rig, { CLKDT: 3, CLKCHG: 0, SOSC3: 0 }).setFields({ PSCDT0: 1, CLGP: 0x96 }), hot);
      assert.deepEqual(
        [0x40180, 0x40181, 0x4019e].map((address) => rig.read(address, 1)),
        [0x27, 0, 0],
      );
      assert.equal(rig.machine.cpuHz, 20e6);
    }
  });

  it('keeps the bus registers over a hot start only, and locks TTBR either way', () => {
    const rig = new Rig().moveTrapTable(0x400).setFields({ A18WT: 1, BCLKSEL: 2 }).write(0x4812d, 0x59, 1);
    const settings = () => [rig.field('A18WT'), rig.field('BCLKSEL'), rig.read(0x48134)];
    pulse(rig, true).write(0x48134, 0x800);
    assert.deepEqual(settings(), [1, 2, 0x400]);
    pulse(rig, false);
    assert.deepEqual(settings(), [7, 0, 0xc00000]);
  });

  it('keeps the ports and their pins over a hot start only', () => {
    const rig = new Rig().setFields({ IOC00: 1, P00D: 1, CFP22: 1, SPT0: 2 });
    const settings = () => [rig.pin('P00'), rig.field('CFP22'), rig.field('SPT0')];
    const edges = rig.record('P00');
    pulse(rig, true);
    assert.deepEqual([settings(), edges], [[1, 1, 2], []]);
    pulse(rig, false);
    assert.deepEqual(settings(), [0, 0, 0]);
  });

  it('resets the other peripherals either way', () => {
    const rig = new Rig();
    const names = ['EP0', 'P16TON0', 'PRUN0', 'PTRUN0', 'EWD', 'TXEN0', 'ADE', 'HS0_EN', 'IDMAEN'];
    for (const hot of [false, true]) {
      for (const name of names)
        assert.equal(rig.setFields({ CFP22: 1, WRWD: 1, [name]: 1 }).field(name), 1, name);
      pulse(rig, hot);
      assert.deepEqual(
        names.filter((name) => rig.field(name) !== 0),
        [],
      );
    }
  });

  it('blocks NMI until SP has been written', () => {
    const rig = new Rig('nop / ld.w %sp,%r1 / end: jp 0 / handler: jp 0', { vectors: { [NMI]: 'handler' } });
    for (const hot of [false, true]) {
      pulse(rig, hot)
        .set({ r1: STACK })
        .drive('NMI', 0)
        .step(3)
        .expect({ pc: rig.address('end') });
      rig
        .drive('NMI', 1)
        .drive('NMI', 0)
        .step()
        .expect({ pc: rig.address('handler') });
    }
  });
});
