import assert from 'node:assert/strict';
import { GENERIC_BOARD } from '../../../emulator/boards/built-in';
import { DATA, EXTERNAL_DATA, haltedRig, INTERNAL_RAM, Rig, ROM, store } from '../rig';

const DRAM = 0x400000;
const X2_BOARD = { ...GENERIC_BOARD, busRatio: 2 as const };
/** RAS takes 2 cycles, CAS 3 and precharge 4. */
const DRAM_TIMING = { A7DRA: 1, RASC: 1, CASC: 2, RPRC: 3 };
const [READ, READ_WORD, WRITE, WRITE_WORD] = [
  'ld.h %r1,[%r2]',
  'ld.w %r1,[%r2]',
  'ld.h [%r2],%r1',
  'ld.w [%r2],%r1',
];
const NOPS = Array(64).fill('nop').join(' / ');

function ramRig(fields: Record<string, number> = {}, board = GENERIC_BOARD) {
  return new Rig('', { at: INTERNAL_RAM, board }).setWaits(0).setFields(fields);
}

/** The clocks that an access from code in internal RAM takes, beyond its instruction's one. */
function cost(rig: Rig, access: string, address: number) {
  return rig.load(access, { r2: address }).clocksOfSteps(1) - 1;
}

function eachStep(rig: Rig, count: number) {
  return Array.from({ length: count }, () => rig.clocksOfSteps(1));
}

/** 8-bit timer 0 underflows every 200 clocks. */
function startRefreshTimer(rig: Rig) {
  return rig.setFields({ P8TS0: 0, P8TON0: 1, RLD0: 99, PSET0: 1, PTRUN0: 1 });
}

describe('bus control unit', () => {
  describe('areas', () => {
    it('takes 4 clocks for an I/O register at x2 speed, or 2 with A1X1MD', () => {
      const rig = ramRig({}, X2_BOARD);
      assert.equal(cost(rig, READ, 0x48120), 4);
      assert.equal(cost(rig.setFields({ A1X1MD: 1 }), READ, 0x48120), 2);
    });

    it('doubles external cycles at x2 speed, but not those of internal RAM', () => {
      const rig = ramRig({ A5WT: 2 }, X2_BOARD);
      assert.deepEqual([cost(rig, READ, EXTERNAL_DATA), cost(rig, READ_WORD, DATA)], [6, 1]);
    });

    it('takes 1 clock a halfword in area 3 and 3 in area 2', () => {
      const rig = ramRig();
      assert.deepEqual([cost(rig, READ_WORD, 0x80000), cost(rig, READ, 0x70000)], [2, 3]);
    });

    it('adds the output-disable delay after a read, but not after a write or within one device', () => {
      const rig = ramRig({ A5DF: 2 });
      assert.deepEqual([cost(rig, READ, EXTERNAL_DATA), cost(rig, WRITE, EXTERNAL_DATA)], [1 + 2, 2]);
      assert.equal(cost(rig, READ_WORD, EXTERNAL_DATA), 2 + 2);
    });

    it('puts the most significant byte first in a big-endian area', () => {
      const rig = ramRig({ A5EC: 1 });
      rig.execute(`${WRITE_WORD} / ld.ub %r3,[%r2] / ld.uh %r4,[%r2]`, { r1: 0x11223344, r2: EXTERNAL_DATA });
      rig.expect({ r3: 0x11, r4: 0x1122 });
    });

    it('moves the chip enables with CEFUNC', () => {
      const rig = ramRig().write(EXTERNAL_DATA, 7);
      const seen = () => [EXTERNAL_DATA, 0x1000000, 0x1800000].map((address) => rig.read(address));
      assert.deepEqual(seen(), [7, undefined, undefined]);
      rig.setFields({ CEFUNC: 1 });
      assert.deepEqual(seen(), [undefined, 7, undefined]);
      rig.setFields({ CEFUNC: 2 });
      assert.deepEqual(seen(), [undefined, 7, 7]);
    });

    it('selects areas 4 and 5 with P30', () => {
      const memory = [...GENERIC_BOARD.memory, { kind: 'ram', chipEnable: 'P30', size: 0x1000 } as const];
      const rig = ramRig({ CEFUNC: 1, CFP30: 1 }, { ...GENERIC_BOARD, memory });
      assert.equal(rig.read(EXTERNAL_DATA), undefined);
      assert.equal(rig.setFields({ IOC30: 1 }).write(EXTERNAL_DATA, 7).read(0x200000), 7);
    });

    it('hides the external device of an area set to internal access', () => {
      const rig = ramRig().write(EXTERNAL_DATA, 7).setFields({ A5IO: 1 });
      rig.execute(WRITE_WORD, { r1: 9, r2: EXTERNAL_DATA });
      assert.equal(rig.setFields({ A5IO: 0 }).read(EXTERNAL_DATA), 7);
    });

    it('is configured anew only by writes that change what the settings mean', () => {
      const rig = ramRig();
      let count = 0;
      rig.machine.chip.bus.configured.on(() => count++);
      rig.setFields({ IOC30: 1, IOC31: 1, CFP35: 1, RBCLK: 1, A5WT: 0, RASC: 2, A10IR: 1 });
      assert.equal(count, 0);
      rig.setFields({ A5WT: 1 });
      assert.equal(count, 1);
    });
  });

  describe('burst ROM', () => {
    const BURST = { A10DRA: 1, A10WT: 4, A10BW: 1 };
    const romRig = (source: string) => new Rig(source).setWaits(0).setFields(BURST);

    it('fetches in bursts of four, or of eight with RBST8', () => {
      const rig = romRig(NOPS);
      assert.deepEqual(eachStep(rig, 8), [5, 2, 2, 2, 5, 2, 2, 2]);
      assert.deepEqual(eachStep(rig.setFields({ RBST8: 1 }), 9), [5, 2, 2, 2, 2, 2, 2, 2, 5]);
    });

    it('continues a burst into the word that a jump discards, and starts anew at the target', () => {
      assert.deepEqual(eachStep(romRig('jp over / nop / nop / over: nop'), 2), [5 + 2, 5]);
    });

    it('ends a burst at external data, but not at internal RAM', () => {
      const rig = romRig('');
      const nextFetch = (r2: number) => rig.load(`${WRITE} / nop`, { r2 }).step().clocksOfSteps(1);
      assert.deepEqual([DATA, DATA, EXTERNAL_DATA, EXTERNAL_DATA].map(nextFetch), [2, 2, 5, 5]);
    });

    it('bursts the second half of a word read, and writes as SRAM does', () => {
      const rig = ramRig(BURST);
      const costs = [cost(rig, READ, ROM), cost(rig, READ, ROM + 2), cost(rig, READ_WORD, ROM)];
      assert.deepEqual([...costs, cost(rig, WRITE_WORD, ROM)], [5, 5, 7, 10]);
    });
  });

  describe('DRAM', () => {
    it('takes RAS, CAS and precharge whatever the waits, and one more CAS in page mode', () => {
      const rig = ramRig({ ...DRAM_TIMING, A8WT: 7 });
      const costs = [READ, READ, WRITE, READ_WORD].map((access) => cost(rig, access, DRAM));
      assert.deepEqual(costs, [9, 9, 9, 12]);
    });

    it('moves from areas 7 and 8 to 13 and 14 with CEFUNC', () => {
      const rig = ramRig({ ...DRAM_TIMING, A13DRA: 1 });
      const costs = () => [DRAM, 0x2000000].map((address) => cost(rig, READ, address));
      assert.deepEqual(costs(), [9, 1]);
      rig.setFields({ CEFUNC: 2 });
      assert.deepEqual(costs(), [1, 9]);
    });

    it('keeps a page of 8 + RCA column bits open with CRAS', () => {
      const rig = ramRig({ ...DRAM_TIMING, CRAS: 1 });
      const costs = (...offsets: number[]) => offsets.map((offset) => cost(rig, READ, DRAM + offset));
      assert.deepEqual(costs(0, 0x1fe, 0x200), [2 + 3, 3, 4 + 2 + 3]);
      rig.setFields({ RCA: 1 });
      assert.deepEqual(costs(0, 0x3fe, 0x400), [3, 3, 9]);
    });

    it('idles one cycle on leaving an open page and one on coming back', () => {
      const rig = ramRig({ ...DRAM_TIMING, CRAS: 1 });
      const addresses = [EXTERNAL_DATA, DRAM, EXTERNAL_DATA, EXTERNAL_DATA, DRAM, DATA, DRAM];
      assert.deepEqual(
        addresses.map((address) => cost(rig, READ, address)),
        [1, 5, 1 + 1, 1, 1 + 3, 1, 3],
      );
    });

    it('closes the page for a refresh, a bus request and halt', () => {
      const rig = ramRig({ ...DRAM_TIMING, CRAS: 1, SEMAS: 1, CFP34: 1 }).drive('P34', 1);
      for (const close of [
        () => rig.drive('P34', 0).wait(20).drive('P34', 1).wait(20),
        () => rig.load('halt').wait(20),
        () => startRefreshTimer(rig).setFields({ RPC2: 1 }).wait(250),
      ]) {
        cost(rig, READ, DRAM);
        close();
        assert.equal(cost(rig, READ, DRAM), 2 + 3);
      }
    });

    it('takes a refresh from the CPU at each underflow of 8-bit timer 0', () => {
      const rig = startRefreshTimer(ramRig()).load('again: jp.d again / nop');
      const lost = () => {
        const before = rig.wait(100).machine.instructions;
        return 2000 - (rig.wait(2000).machine.instructions - before);
      };
      assert.equal(lost(), 0);
      rig.setFields({ RPC2: 1 });
      assert.equal(lost(), 10 * (1 + 1 + 2 + 1));
      rig.wait(100).setFields({ RPC0: 1, RRA: 3, RPRC: 2 });
      assert.equal(lost(), 10 * (1 + 2 + 5 + 3));
    });

    it('ignores the timer in self-refresh, and precharges for 6 cycles when either bit ends it', () => {
      const rig = startRefreshTimer(ramRig());
      for (const bit of ['RPC2', 'RPC1']) {
        rig.setFields({ RPC1: 1, RPC2: 1 }).load('again: jp.d again / nop').step();
        assert.equal(rig.clocksOfSteps(400), 400);
        assert.equal(rig.setFields({ [bit]: 0 }).clocksOfSteps(1), 6 + 1);
      }
    });
  });

  describe('#WAIT', () => {
    const WAIT = { CFP30: 1, SWAITE: 1 };

    /** The clocks of an access and a `nop`, with the pin low for the first `low` of them. */
    function stretched(rig: Rig, access: string, address: number, low: number) {
      const { machine } = rig.load(`${access} / nop`, { r2: address }).drive('P30', 0);
      const start = machine.cycles;
      const { scheduler, clocks } = machine.chip;
      const time = scheduler.now + (low * clocks.ticksPerSecond) / machine.cpuHz;
      scheduler.alarm('release', () => machine.chip.pins.pin('P30').driveFromOutside(1)).set(time);
      const taken = rig.clocksTo();
      rig.wait(Math.max(1, start + low - machine.cycles));
      return taken;
    }

    it('ends a read in the cycle that sees it high, and a write one cycle later', () => {
      const rig = ramRig(WAIT);
      assert.equal(stretched(rig, READ, EXTERNAL_DATA, 20), 20 + 1 + 1);
      assert.equal(stretched(rig, WRITE, EXTERNAL_DATA, 20), 20 + 2 + 1);
      assert.equal(stretched(rig, READ_WORD, EXTERNAL_DATA, 20), 20 + 2 + 1);
    });

    it('cannot shorten the programmed waits', () => {
      assert.equal(stretched(ramRig({ ...WAIT, A5WT: 7 }), READ, EXTERNAL_DATA, 3), 1 + 8 + 1);
    });

    it('needs both SWAITE and the pin', () => {
      assert.equal(stretched(ramRig({ CFP30: 1 }), READ, EXTERNAL_DATA, 20), 3);
      assert.equal(stretched(ramRig({ SWAITE: 1 }), READ, EXTERNAL_DATA, 20), 3);
    });

    it('holds writes to burst ROM, but not its reads, DRAM or internal memory', () => {
      const rig = ramRig({ ...WAIT, ...DRAM_TIMING, A10DRA: 1 });
      const reads = [ROM, DRAM, DATA].map((address) => stretched(rig, READ, address, 20));
      assert.deepEqual([...reads, stretched(rig, WRITE, ROM, 20)], [3, 11, 3, 23]);
    });

    it('holds fetches from code that has already run', () => {
      const rig = new Rig('again: jp again').drive('P30', 1).setFields(WAIT).wait(100);
      const { instructions } = rig.machine;
      assert.equal(rig.drive('P30', 0).wait(1000).machine.instructions, instructions + 1);
      assert.ok(rig.drive('P30', 1).wait(1000).machine.instructions > instructions + 50);
    });
  });

  describe('bus release', () => {
    const PINS = { CFP34: 1, CFP35: 1 };
    const releasing = (fields: Record<string, number>) =>
      ramRig().drive('P34', 1).setFields(fields).load(NOPS);

    it('acknowledges a request after a cycle, and resumes a cycle after it ends', () => {
      const rig = releasing({ ...PINS, SEMAS: 1 });
      const edges = rig.record('P35');
      rig.wait(5).drive('P34', 0).wait(100).drive('P34', 1).wait(11);
      assert.deepEqual(edges, [
        [6, 0],
        [106, 1],
      ]);
      assert.equal(rig.machine.instructions, 5 + 10);
    });

    it('ignores a request without SEMAS', () => {
      const rig = releasing(PINS).drive('P34', 0).wait(10);
      assert.deepEqual([rig.machine.instructions, rig.pin('P35')], [10, 1]);
    });

    it('keeps DMA waiting', () => {
      const rig = releasing({ ...PINS, SEMAS: 1 })
        .write(DATA, 0x55, 1)
        .drive('P34', 0)
        .wait(5);
      rig
        .write(0x48220, 0x80000001)
        .write(0x48224, DATA)
        .write(0x48228, DATA + 4);
      rig.setFields({ HS0_EN: 1, HST0: 1 }).wait(50);
      assert.equal(rig.read(DATA + 4, 1), 0);
      assert.equal(
        rig
          .drive('P34', 1)
          .wait(20)
          .read(DATA + 4, 1),
        0x55,
      );
    });

    it('lowers #BUSGET while a refresh or an interrupt waits', () => {
      const rig = haltedRig().setFields({ ...PINS, CFP31: 1, SEMAS: 1, RPC2: 1 });
      assert.equal(startRefreshTimer(rig).wait(100).pin('P31'), 1);
      assert.equal(rig.wait(150).pin('P31'), 0);
      assert.equal(rig.drive('P34', 1).wait(10).pin('P31'), 1);
      assert.equal(rig.setFields({ E8TU0: 1, P8TM: 1 }).pin('P31'), 0);
    });

    it('stops the CPU with SEPD until #BUSREQ rises, even for an NMI, and keeps the bus', () => {
      const rig = releasing({ ...PINS, SEPD: 1 })
        .drive('P34', 0)
        .wait(5)
        .nmi()
        .wait(100);
      const { cpu } = rig.machine;
      assert.deepEqual([rig.machine.instructions, cpu.trapCount, rig.pin('P35')], [0, 0, 1]);
      rig.drive('P34', 1).wait(2);
      assert.equal(cpu.trapCount, 1);
    });
  });

  it('runs alike in one piece, in many and from a snapshot, with every mode on', () => {
    const source = `${store('BCU_CTL', 0x205)} / again: ${WRITE_WORD} / ld.w %r4,[%r3] / add %r2,60 / jp again`;
    const [whole, pieces] = [0, 1].map(() => {
      const rig = new Rig(source, { registers: { r2: DRAM, r3: EXTERNAL_DATA } });
      rig
        .setFields({ ...DRAM_TIMING, CRAS: 1, A10DRA: 1, CFP30: 1, CFP34: 1 })
        .drive('P30', 1)
        .drive('P34', 1);
      const { scheduler, pins } = startRefreshTimer(rig).machine.chip;
      for (let n = 0; n < 40; n++) {
        const pin = pins.pin(n & 2 ? 'P30' : 'P34');
        scheduler.alarm(`edge ${n}`, () => pin.driveFromOutside(n & 1 ? 1 : 0)).set(777 * (n + 1));
      }
      return rig.machine;
    });
    whole.run(5000, true);
    for (let until = 7; until < 5000; until += 7) {
      pieces.run(until, true);
      const snapshot = pieces.snapshot();
      pieces.run(until + 90, true);
      pieces.restore(snapshot);
    }
    pieces.run(5000, true);
    assert.ok(whole.instructions > 100);
    assert.deepEqual(pieces.snapshot().state, whole.snapshot().state);
  });
});
