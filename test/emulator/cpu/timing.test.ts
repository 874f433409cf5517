import assert from 'node:assert/strict';
import {
  ADDRESS_ERROR,
  DATA,
  describeOnBothEngines,
  EXTERNAL_DATA,
  EXTERNAL_RAM,
  INT0,
  INTERNAL_RAM,
  NMI,
  Rig,
  ROM,
  ZERO_DIVISION,
} from '../rig';

interface Layout {
  board?: string;
  at: number;
  data: number;
  waits?: number;
}

/** Base counts are those of code in one-clock internal ROM with data in internal RAM. */
const BASE = { board: 'generic-221', at: ROM, data: DATA };
const INTERNAL = { at: INTERNAL_RAM, data: DATA };
const CODE_EXTERNAL = { at: ROM, data: DATA };
const BOTH_EXTERNAL = { at: ROM, data: EXTERNAL_DATA };

/** The stack is with the data and the trap table with the code; returns and traps lead to `end`. */
function timingRig(source: string, { board, at, data, waits = 2 }: Layout) {
  const sp = data + 0x100;
  const registers = { sp, r2: data, r4: 8, r5: data, r6: data, r7: 0, r8: 1, r15: sp };
  const vectors = { [INT0]: 'end', [NMI]: 'end', [ADDRESS_ERROR]: 'end', [ZERO_DIVISION]: 'end' };
  const rig = new Rig(source, { board, at, registers, vectors }).setWaits(waits).moveTrapTable(at - 0x400);
  const end = rig.address('end');
  return rig
    .write(sp, end)
    .write(sp + 4, end)
    .set({ r10: end });
}

const clocks = (source: string, layout: Layout) => timingRig(source, layout).clocksTo();

describeOnBothEngines('clock counts', () => {
  const division = `ld.w %alr,%r1 / div0s %r4 / ${'div1 %r4 / '.repeat(32)}div2s %r4 / div3s`;
  const worked: [string, ...number[]][] = [
    ['add %r1,%r2', 1, 1, 3, 3],
    ['jreq end', 1, 1, 3, 3],
    ['ext 1 / ext 1 / ld.w %r1,1', 3, 3, 9, 9],
    ['ld.w %r1,[%r2]', 1, 2, 3, 9],
    ['ld.w %r1,[%r2] / add %r3,%r1', 3, 4, 7, 13],
    ['ld.ub %r1,[%r2]+', 2, 3, 4, 7],
    ['ld.h [%r2],%r1', 1, 2, 3, 6],
    ['bset [%r2],0', 3, 5, 5, 11],
    ['jrne end / nop', 2, 2, 6, 6],
    ['jrne.d end / nop / nop', 2, 2, 6, 6],
    ['call end', 3, 4, 7, 13],
    ['ret', 4, 5, 8, 14],
    ['pushn %r3', 4, 8, 6, 30],
    ['mlt.w %r1,%r2', 5, 5, 7, 7],
    ['mac %r4', 20, 36, 22, 70],
    ['int 0', 10, 13, 18, 30],
    ['reti', 5, 7, 9, 21],
    [division, 36, 36, 108, 108],
  ];
  // By the same rules, for the forms that have no worked count.
  const derived: typeof worked = [
    ['btst [%r2],0', 3, 4, 5, 8],
    ['bclr [%r2],0', 3, 5, 5, 11],
    ['bnot [%r2],0', 3, 5, 5, 11],
    ['popn %r1', 2, 4, 4, 16],
    ['ld.w [%r2]+,%r1', 1, 2, 3, 9],
    ['ld.w %r1,[%sp+1]', 1, 2, 3, 9],
    ['ld.b [%sp+1],%r1', 1, 2, 3, 6],
    ['mltu.w %r1,%r2', 5, 5, 7, 7],
    ['mlt.h %r1,%r2 / mltu.h %r1,%r2', 2, 2, 6, 6],
    ['mac %r7', 4, 4, 6, 6],
    ['jp end', 2, 2, 6, 6],
    ['jp %r10', 2, 2, 6, 6],
    ['jp.d %r10 / nop', 2, 2, 6, 6],
    ['jreq.d end / nop', 2, 2, 6, 6],
    ['call %r10', 3, 4, 7, 13],
    ['call.d end / nop', 3, 4, 7, 13],
    ['call.d %r10 / nop', 3, 4, 7, 13],
    ['ret.d / nop', 4, 5, 8, 14],
    ['ext 0 / ext 0 / ext 0 / nop', 4, 4, 12, 12],
    ['ld.w %r1,[%r8]', 10, 13, 18, 30],
    ['div0u %r7', 11, 14, 21, 33],
  ];
  for (const [source, ...expected] of [...worked, ...derived]) {
    it(`${source === division ? 'a signed division' : source} takes ${expected.join(', ')} as code and data move off the chip`, () => {
      const layouts = [BASE, INTERNAL, CODE_EXTERNAL, BOTH_EXTERNAL];
      assert.deepEqual(
        layouts.map((layout) => clocks(source, layout)),
        expected,
      );
      assert.equal(clocks(source, { at: EXTERNAL_RAM, data: EXTERNAL_DATA }), expected[3]);
    });
  }

  it('charges an NMI as an int', () => {
    const entry = (layout: Layout) => timingRig('ld.w %sp,%r15 / nop', layout).step().nmi().clocksTo();
    assert.deepEqual([BASE, INTERNAL, CODE_EXTERNAL, BOTH_EXTERNAL].map(entry), [10, 13, 18, 30]);
  });

  it('charges steps as it does a run', () => {
    assert.equal(timingRig('ld.w %r1,[%r2] / add %r3,%r1', BOTH_EXTERNAL).clocksOfSteps(2), 13);
  });

  describe("against the traces in Epson's C Compiler Package manual", () => {
    const atSevenWaits = (source: string) => clocks(source, { ...CODE_EXTERNAL, waits: 7 });

    it('agrees with the simulator at 7 waits', () => {
      const sources = ['add %r1,%r2', 'jreq end', 'jp end', 'jrne end', 'call end'];
      assert.deepEqual(sources.map(atSevenWaits), [8, 8, 16, 16, 17]);
    });

    it("is one clock under the simulator's 19, 9 and 9 for ret, a store and pushn", () => {
      assert.deepEqual(['ret', 'ld.w [%r2],%r1', 'pushn %r0'].map(atSevenWaits), [18, 8, 8]);
    });

    it('starts from a cold reset at 7 waits', () => {
      assert.equal(new Rig('add %r1,%r2 / jp end').clocksTo(), 8 + 16);
    });

    it('agrees with the bus trace on an I/O write and on a vector at 2 waits', () => {
      assert.equal(timingRig('ld.h [%r2],%r1', BASE).set({ r2: 0x48180 }).clocksTo(), 1 + 2);
      assert.equal(timingRig('int 0', BASE).moveTrapTable(EXTERNAL_DATA).clocksTo(), 14);
    });
  });

  describe('the load interlock', () => {
    let rig: Rig;
    before(() => (rig = timingRig('', BASE)));
    const timed = (source: string) => rig.load(source, { r0: 0, r2: DATA, sp: DATA + 0x100 }).clocksTo();
    const stall = (load: string, next: string) => {
      const source = (between: string) => `ld.w [%r2],%r2 / ld.w [%sp+0],%r2 / ${load} / ${between}${next}`;
      return timed(source('')) - (timed(source('nop / ')) - 1);
    };

    for (const next of [
      'add %r3,%r1',
      'add %r1,%r3',
      'ld.w %r1,0',
      'cmp %r1,0',
      'sll %r1,1',
      'ld.w %r3,[%r1]',
      'ld.w %r3,[%r1]+',
      'ld.w [%r1],%r3',
      'ld.w [%r2],%r1',
      'ld.w [%sp+1],%r1',
      'btst [%r1],0',
      'ld.w %alr,%r1',
      'ld.w %r1,%alr',
      'mlt.h %r3,%r1',
      'div1 %r1',
      'pushn %r1',
    ]) {
      it(`stalls ${next} after a load of %r1`, () => assert.equal(stall('ld.w %r1,[%r2]', next), 1));
    }

    for (const next of [
      'add %r3,%r4',
      'add %r3,1',
      'sll %r3,1',
      'btst [%r2],1',
      'ld.w %r3,%sp',
      'add %sp,1',
      'ext 0 / add %r3,%r1',
      'pushn %r2',
      'popn %r2',
      'mac %r0',
    ]) {
      it(`does not stall ${next} after a load of %r1`, () => assert.equal(stall('ld.w %r1,[%r2]', next), 0));
    }

    it('follows every plain and stack load, but no post-increment load, pop or move', () => {
      for (const name of ['ld.b', 'ld.ub', 'ld.h', 'ld.uh', 'ld.w']) {
        const stalls = ['[%r2]', '[%sp+0]', '[%r2]+', '%r2'].map((from) =>
          stall(`${name} %r0,${from}`, 'add %r3,%r0'),
        );
        assert.deepEqual(stalls, [1, 1, 0, 0], name);
      }
      assert.equal(stall('popn %r0', 'add %r3,%r0'), 0);
      assert.equal(stall('ld.w %r0,[%r2]', 'div3s'), 0);
    });
  });

  describe('on the bus', () => {
    const ACCESSES = [
      'ld.b %r1,[%r2]',
      'ld.h %r1,[%r2]',
      'ld.w %r1,[%r2]',
      'ld.b [%r2],%r1',
      'ld.h [%r2],%r1',
      'ld.w [%r2],%r1',
    ];
    /** What reading, then writing, a byte, a halfword and a word adds to the instruction's one clock. */
    function costs(address: number, fields: Record<string, number>) {
      const rig = new Rig('', { at: INTERNAL_RAM }).setWaits(5).setFields(fields);
      return ACCESSES.map((access) => rig.load(access, { r2: address }).clocksTo() - 1);
    }

    it('takes waits + 1 to read and at least 2 to write, twice for a word', () => {
      assert.deepEqual(costs(EXTERNAL_DATA, { A5WT: 0 }), [1, 1, 2, 2, 2, 4]);
      assert.deepEqual(costs(EXTERNAL_DATA, { A5WT: 1 }), [2, 2, 4, 2, 2, 4]);
      assert.deepEqual(costs(EXTERNAL_DATA, { A5WT: 7 }), [8, 8, 16, 8, 8, 16]);
    });

    const areas = {
      A5: [0x100000, 0x2ffffc],
      A8: [0x400000, 0x7ffffc],
      A10: [0x800000, 0xfffffc],
      A12: [0x1000000, 0x1fffffc],
      A14: [0x2000000, 0x3fffffc],
      A16: [0x4000000, 0x7fffffc],
      A18: [0x8000000, 0xffffffc],
    };
    for (const [area, ends] of Object.entries(areas)) {
      it(`follows ${area}WT and ${area}SZ from end to end of their areas, with or without memory`, () => {
        for (const address of ends) {
          assert.deepEqual(costs(address, { [`${area}WT`]: 2 }), [3, 3, 6, 3, 3, 6]);
          assert.deepEqual(costs(address, { [`${area}WT`]: 2, [`${area}SZ`]: 1 }), [3, 6, 12, 3, 6, 12]);
        }
      });
    }

    it('has 8 bits in the lower half of area 6 and 16 in the upper', () => {
      assert.deepEqual(costs(0x37fffc, { A6WT: 2 }), [3, 6, 12, 3, 6, 12]);
      assert.deepEqual(costs(0x380000, { A6WT: 2 }), [3, 3, 6, 3, 3, 6]);
    });

    it('takes 2 clocks an operation on 16-bit I/O registers, whatever A1X1MD holds at x1 speed', () => {
      for (const A1X1MD of [0, 1]) assert.deepEqual(costs(0x48180, { A1X1MD }), [2, 2, 4, 2, 2, 4]);
    });

    it('fetches in two operations from an 8-bit ROM', () => {
      const add = (waits: number) =>
        timingRig('add %r1,%r2', { ...CODE_EXTERNAL, waits })
          .setFields({ A10SZ: 1 })
          .clocksTo();
      assert.deepEqual([add(0), add(2)], [2, 6]);
    });

    it('makes mac a delay loop over an area with no memory', () => {
      const rig = timingRig('mac %r4', { ...INTERNAL, waits: 7 }).set({ r5: 0x1000000, r6: 0x1000000 });
      assert.equal(rig.clocksTo(), 20 + 16 * 8);
    });

    it('speeds up running code when it lowers its own waits', () => {
      const rig = timingRig('ld.h [%r2],%r1 / nop / nop / fast: nop / nop', { ...CODE_EXTERNAL, waits: 7 });
      assert.equal(rig.set({ r1: 0x7001, r2: 0x48126 }).run('fast').clocksTo(), 4);
    });
  });
});
