import assert from 'node:assert/strict';
import { MOST_UNITS } from '../../../emulator/translator/code-cache';
import { FACTORS } from '../../../emulator/registers/vectors';
import { ADDRESS_ERROR, DATA, EXTERNAL_DATA, EXTERNAL_RAM, IE, INTERNAL_RAM, NMI, ROM } from '../rig';
import { Twins } from './twins';

/** `ld.w %r1,value`. */
const loadR1 = (value: number) => 0x6c01 | (value << 4);
const LOOP = 'again: nop / patch: ld.w %r1,1 / add %r2,%r1 / jp again';
const MIRROR = 0x2000;

describe('translated code', () => {
  for (const [name, offset] of [
    ['directly', 0],
    ['through a mirror', MIRROR],
  ] as const) {
    for (const write of ['ld.b [%r4],%r3', 'ld.h [%r4],%r3', 'ld.w [%r4],%r3', 'bset [%r4],5']) {
      it(`sees the next instruction changed ${name} by ${write}`, () => {
        const twins = new Twins(`again: nop / ${write} / patch: ld.w %r1,1 / nop / add %r2,%r1 / jp again`, {
          at: INTERNAL_RAM,
          registers: { r3: loadR1(3), r4: DATA },
        }).runHot();
        twins.each((rig) => rig.run('again').set({ r2: 0, r4: rig.address('patch') + offset }));
        twins.runHot(20_000, 0).translated.expect({ r1: 3 });
      });
    }
  }

  it('sees its first word changed by the upper half of a store', () => {
    const twins = new Twins('again: ld.w %r1,1 / ld.w [%r4],%r3 / jp again', {
      at: INTERNAL_RAM + 2,
      registers: { r3: loadR1(3) << 16, r4: DATA },
    }).runHot();
    twins.each((rig) => rig.set({ r4: INTERNAL_RAM }));
    twins.runHot(2000, 0).translated.expect({ r1: 3 });
  });

  it('sees code overwritten by a push', () => {
    const twins = new Twins('again: pushn %r0 / add %sp,1 / patch: ld.w %r1,1 / nop / jp again', {
      at: INTERNAL_RAM,
      registers: { r0: loadR1(3) },
    }).runHot();
    twins.each((rig) => rig.run('again').set({ sp: rig.address('patch') + 4 }));
    twins.runHot(2000, 0).translated.expect({ r1: 3 });
  });

  it('sees code written by DMA', () => {
    const twins = new Twins(LOOP, { at: EXTERNAL_RAM }).runHot();
    twins.each((rig) =>
      rig
        .write(EXTERNAL_DATA, loadR1(5), 2)
        .write(0x48220, 0x80000001)
        .write(0x48224, 0x40000000 | EXTERNAL_DATA)
        .write(0x48228, rig.address('patch'))
        .setFields({ HS0_EN: 1, HST0: 1 }),
    );
    twins.runHot().translated.expect({ r1: 5 });
  });

  for (const [name, at] of Object.entries({
    ROM,
    'internal RAM': INTERNAL_RAM,
    'external RAM': EXTERNAL_RAM,
  })) {
    it(`sees code in ${name} changed by the debugger, and changed back by a snapshot`, () => {
      const twins = new Twins(LOOP, { at }).runHot();
      const saved = twins.snapshot();
      twins.each((rig) => rig.write(rig.address('patch'), loadR1(7), 2));
      twins.runHot().translated.expect({ r1: 7 });
      twins.each((rig) => rig.machine.restore(saved));
      twins.runHot().translated.expect({ r1: 1 });
    });
  }

  it('is not made anew for writes to data on its own page', () => {
    const source = 'again: add %r1,1 / ld.w [%r4],%r1 / ld.w %r2,[%r4] / add %r3,%r2 / jp again';
    const twins = new Twins(source, { at: INTERNAL_RAM, registers: { r4: INTERNAL_RAM + 12 } }).runHot(
      200_000,
    );
    const { units } = twins.statistics;
    assert.equal(twins.runHot().statistics.units, units);
  });

  for (const fields of [
    { A10WT: 1 },
    { A10SZ: 1 },
    { A5WT: 0, A5DF: 0 },
    { A5EC: 1 },
    { CLGP: 0x96, CLKDT: 2 },
  ] as Record<string, number>[]) {
    it(`follows a change of ${Object.keys(fields).join(' and ')}`, () => {
      const source = 'again: ld.w %r1,[%r4] / add %r1,1 / ld.h [%r4],%r1 / add %r2,%r1 / jp again';
      const twins = new Twins(source, { registers: { r4: EXTERNAL_DATA } }).runHot();
      twins.each((rig) => rig.setFields(fields));
      twins.runHot(20_000, 0.2);
    });
  }

  it('follows wait states that it changes itself', () => {
    const source =
      'again: add %r1,1 / ld.w %r2,%r1 / srl %r2,6 / and %r2,7 / xld.h [0x48126],%r2 / nop / jp again';
    new Twins(source).runHot(60_000, 0.1);
  });

  it('can be entered within an ext sequence and at a slot', () => {
    const source = `again: ext 1 / second: ext 2 / last: add %r1,3 / add %r3,1 / jp.d choose / slot: add %r2,%r1
      choose: ld.w %r4,%r3 / add %r3,1 / and %r4,7 / jreq second / cmp %r4,2 / jreq last / cmp %r4,4 / jreq slot / jp again`;
    new Twins(source).runHot();
  });

  it('stops at a breakpoint added on any of its words, and runs on once it is gone', () => {
    const twins = new Twins(
      'again: ext 1 / ext 2 / add %r1,3 / cmp %r1,0 / jreq 2 / add %r2,1 / add %r3,1 / jp.d again / add %r2,%r1',
    );
    for (let pc = ROM; pc < ROM + 18; pc += 2)
      twins.runHot(200_000).each((rig) => rig.run(pc).expect({ pc }));
  });

  it('follows a pointer that moves on to other memories, devices, holes and odd addresses', () => {
    const source = `ld.w %sp,%r15 / again: ld.h %r1,[%r4] / add %r2,%r1 / ld.h [%r4],%r2 / next: add %r3,1 / jp again
      handler: xld.w %r4,${DATA} / reti`;
    const twins = new Twins(source, {
      at: INTERNAL_RAM,
      registers: { r15: 0x1f00 },
      vectors: { [ADDRESS_ERROR]: 'handler' },
    });
    for (const r4 of [DATA, EXTERNAL_DATA, 0x400000, DATA + 1, 0x48180, ROM, 0x1000000, DATA]) {
      twins.each((rig) => rig.set({ r4 }));
      twins.runHot(20_000, 0.1);
    }
  });

  it('pushes and pops across pages, memories and the end of the address space', () => {
    const twins = new Twins(
      'again: pushn %r7 / add %r0,1 / popn %r3 / popn %r3 / add %r7,%r0 / add %r1,3 / jp again',
    );
    for (const edge of [0x1100, 0x2000, 0x100100, 0x200000, 0x100000, 0]) {
      for (let above = 0; above <= 32; above += 4) {
        twins.each((rig) => rig.run('again').machine.run(rig.machine.cycles));
        twins.each((rig) => rig.set({ pc: ROM, sp: edge + above }).runFor(3000));
        twins.snapshot();
      }
    }
    assert.ok(twins.statistics.instructions > 0);
  });

  it('is interrupted at the same instruction, and reads the same counts', () => {
    const source = `ld.w %sp,%r15
      again: xld.uh %r1,[0x48184] / add %r2,%r1 / ${'add %r3,%r2 / '.repeat(9)} jp again
      handler: pushn %r1 / ld.w %r0,-1 / xld.w [0x40280],%r0 / popn %r1 / add %r11,1 / reti`;
    const vectors = Object.fromEntries(
      [NMI, ...FACTORS.map(({ vector }) => vector)].map((n) => [n, 'handler']),
    );
    const twins = new Twins(source, { at: INTERNAL_RAM, registers: { r15: 0x1f00, psr: IE }, vectors });
    twins.each((rig) => rig.setFields({ P16TON0: 1, CR0B: 211, PRUN0: 1, P16T0: 7, E16TU0: 1 }));
    assert.ok(twins.runHot(50_000).translated.get('r11') > 100);
  });

  it('ends a slice of any length at the same instruction', () => {
    const source = `again: ld.w %r1,[%r4] / add %r2,%r1 / jrlt 2 / add %r3,1 / sub %r5,1 / call.d leaf / add %r2,7 / jp again
      leaf: ld.w %alr,%r2 / div0u %r4 / ${'div1 %r4 / '.repeat(32)} ret`;
    const twins = new Twins(source, { at: INTERNAL_RAM, registers: { r4: EXTERNAL_DATA } }).runHot();
    for (let clocks = 1; clocks < 400; clocks++) twins.each((rig) => rig.runFor(clocks));
  });

  it('goes on when there are more loops than the cache holds', () => {
    // A write to the PSR keeps each loop in a unit of its own.
    const loops = 'ld.w %r1,4 / add %r2,%r1 / sub %r1,1 / jrne -2 / ld.w %psr,%r0 / '.repeat(
      MOST_UNITS + 100,
    );
    const twins = new Twins(`${loops} nop`, { at: EXTERNAL_RAM, registers: { r0: 0 } });
    twins.each((rig) =>
      rig
        .setWaits(0)
        .set({ r2: 0 })
        .run()
        .expect({ r2: 10 * (MOST_UNITS + 100) }),
    );
    assert.ok(twins.statistics.units > MOST_UNITS);
    const { units } = twins.statistics;
    twins.each((rig) => rig.set({ pc: EXTERNAL_RAM }).runFor(2000));
    assert.ok(twins.statistics.units > units, 'The first loops were never evicted.');
  });
});
