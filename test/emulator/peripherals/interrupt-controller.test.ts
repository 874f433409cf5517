import assert from 'node:assert/strict';
import { enablePort0, raise, reset, startTimer16 } from '../power-rig';
import { BOOT, DATA, haltedRig, IE, NMI, Rig, ROM, STACK, store } from '../rig';

const [LEVELS, ENABLES, FLAGS, REQUESTS, IDMA_ENABLES, MODE] = [
  0x40260, 0x40270, 0x40280, 0x40290, 0x40294, 0x4029f,
];
const [TTBR_KEY, TTBR] = [0x4812d, 0x48134];

/** From the manual's I/O map: source, vector, bit from 0x40280 (and 0x40270), nibble from 0x40260. */
// prettier-ignore
const FACTORS = [
  ['P0', 16, 0, 0], ['P1', 17, 1, 1], ['P2', 18, 2, 2], ['P3', 19, 3, 3], ['K0', 20, 4, 4], ['K1', 21, 5, 5],
  ['HDM0', 22, 8, 6], ['HDM1', 23, 9, 7], ['HDM2', 24, 10, 8], ['HDM3', 25, 11, 9], ['IDMA', 26, 12, 10],
  ['16TU0', 30, 18, 12], ['16TC0', 31, 19, 12], ['16TU1', 34, 22, 13], ['16TC1', 35, 23, 13],
  ['16TU2', 38, 26, 14], ['16TC2', 39, 27, 14], ['16TU3', 42, 30, 15], ['16TC3', 43, 31, 15],
  ['16TU4', 46, 34, 16], ['16TC4', 47, 35, 16], ['16TU5', 50, 38, 17], ['16TC5', 51, 39, 17],
  ['8TU0', 52, 40, 18], ['8TU1', 53, 41, 18], ['8TU2', 54, 42, 18], ['8TU3', 55, 43, 18],
  ['SERR0', 56, 48, 19], ['SRX0', 57, 49, 19], ['STX0', 58, 50, 19],
  ['SERR1', 60, 51, 20], ['SRX1', 61, 52, 20], ['STX1', 62, 53, 20], ['ADE', 64, 56, 21], ['CTM', 65, 57, 22],
  ['P4', 68, 58, 24], ['P5', 69, 59, 25], ['P6', 70, 60, 26], ['P7', 71, 61, 27],
] as const;

const handlerOf = (vector: number) => DATA + 4 * vector;

function fill(rig: Rig, address: number, count: number, value: number) {
  for (let offset = 0; offset < count; offset++) rig.write(address + offset, value, 1);
}

/** An idle program whose every vector leads to an address of its own. */
function vectoredRig(source = 'nop') {
  const rig = new Rig(source);
  for (let vector = 1; vector < 72; vector++) rig.write(BOOT + 4 * vector, handlerOf(vector));
  return rig;
}

/** The vector that the CPU takes next under this PSR, if any. */
function taken(rig: Rig, psr = IE) {
  rig.set({ pc: ROM, sp: STACK, psr }).step();
  return rig.get('sp') === STACK ? undefined : (rig.get('pc') - DATA) / 4;
}

describe('interrupt controller', () => {
  it('gives each of the 39 factors its flag, enable bit and vector', () => {
    const rig = vectoredRig();
    assert.equal(FACTORS.length, 39);
    fill(rig, LEVELS, 14, 0x11);
    for (const [source, vector, bit] of FACTORS) {
      const [byte, mask] = [bit >> 3, 1 << (bit & 7)];
      assert.equal(raise(rig, source).read(FLAGS + byte, 1), mask, source);
      assert.equal(taken(rig), undefined, source);
      assert.equal(taken(rig.write(ENABLES + byte, mask, 1)), vector, source);
      rig.write(FLAGS + byte, mask, 1).write(ENABLES + byte, 0, 1);
    }
  });

  it('takes each level from the field of its interrupt system, which some factors share', () => {
    const rig = vectoredRig();
    fill(rig, ENABLES, 8, 0xff);
    for (const [source, vector, bit, nibble] of FACTORS) {
      raise(rig, source).write(LEVELS + (nibble >> 1), nibble & 1 ? 0x50 : 0x05, 1);
      assert.equal(taken(rig), vector, source);
      rig.expect({ psr: 0x500 }, source);
      rig.write(FLAGS + (bit >> 3), 0xff, 1).write(LEVELS + (nibble >> 1), 0, 1);
    }
  });

  it('sets a flag while everything is masked, and delivers it once unmasked', () => {
    const rig = startTimer16(vectoredRig(), 50);
    rig.runFor(60);
    assert.equal(rig.field('F16TU0'), 1);
    assert.equal(taken(rig.setFields({ P16T0: 1, E16TU0: 1 })), 30);
  });

  it('needs IE, a level above IL and a clear IDMA request bit', () => {
    const rig = raise(enablePort0(vectoredRig(), 3), 'P0');
    const psrs = [0, IE | 0x200, IE | 0x300, IE | 0x800];
    assert.deepEqual(
      psrs.map((psr) => taken(rig, psr)),
      [undefined, 16, undefined, undefined],
    );
    assert.equal(taken(rig.setFields({ PP0L: 0 })), undefined);
    assert.equal(taken(rig.setFields({ PP0L: 7, RP0: 1 })), undefined);
  });

  it('prefers the highest level, then the lowest vector', () => {
    const rig = vectoredRig();
    fill(rig, LEVELS, 14, 0x22);
    fill(rig, ENABLES, 8, 0xff);
    raise(rig, ...FACTORS.map(([source]) => source));
    assert.equal(taken(rig.setFields({ PP7L: 3 })), 71);
    rig.setFields({ PP7L: 2 });
    for (const [source, vector, bit] of FACTORS) {
      assert.equal(taken(rig), vector, source);
      rig.write(FLAGS + (bit >> 3), 1 << (bit & 7), 1);
    }
  });

  it('replaces a waiting request with a better one, and withdraws it with its flag or enable bit', () => {
    const rig = raise(enablePort0(vectoredRig(), 3).setFields({ PP1L: 4, EP1: 1 }), 'P0', 'P1');
    assert.equal(taken(rig), 17);
    assert.equal(taken(rig.setFields({ EP1: 0 })), 16);
    assert.equal(taken(rig.write(FLAGS, 1, 1)), undefined);
  });

  it('stacks PC and PSR, lets only a higher level into a handler, and restores both on reti', () => {
    const source = 'nop / handler: nop / nop / back: reti / inner: nop';
    const rig = new Rig(source, { vectors: { 16: 'handler', 17: 'inner' }, registers: { psr: IE | 0x101 } });
    raise(enablePort0(rig, 3).setFields({ PP1L: 3, EP1: 1 }), 'P0', 'P1').step();
    rig.expect({ pc: rig.address('handler'), psr: 0x301, sp: STACK - 8 });
    assert.deepEqual([rig.read(STACK - 4), rig.read(STACK - 8)], [ROM, IE | 0x101]);
    rig
      .set({ psr: IE | 0x300 })
      .step()
      .expect({ sp: STACK - 8 });
    rig
      .setFields({ PP1L: 4 })
      .step()
      .expect({ pc: rig.address('inner'), psr: 0x400 });
    rig
      .write(FLAGS, 3, 1)
      .set({ pc: rig.address('back') })
      .step(3);
    rig.expect({ pc: ROM, psr: IE | 0x101, sp: STACK });
  });

  it('takes NMI first whatever IE and IL say, once for each falling edge, and leaves IL alone', () => {
    const rig = raise(enablePort0(vectoredRig(), 7), 'P0');
    assert.equal(taken(rig.drive('NMI', 0), IE | 0x200), NMI);
    rig.expect({ psr: 0x200 });
    assert.equal(taken(rig, 0), undefined);
    assert.equal(taken(rig.drive('NMI', 1).drive('NMI', 0), 0xf00), NMI);
  });

  it('enters the handler again if it leaves the flag set', () => {
    const rig = new Rig('nop / handler: reti', { vectors: { 16: 'handler' }, registers: { psr: IE } });
    raise(enablePort0(rig), 'P0').step(2).expect({ pc: ROM });
    rig.step().expect({ pc: rig.address('handler') });
  });

  it('breaks into a mac between rounds, which then finishes with the right sum', () => {
    const source = `mac %r1 / end: jp 0 / handler: ld.w %r8,%r1 / ${store('T16_0_CTL', 0)} / ${store('ITC_FLAG_T16_01', 4)} / reti`;
    const registers = { psr: IE, r1: 100, r2: DATA, r3: DATA, alr: 0, ahr: 0 };
    const rig = new Rig(source, { vectors: { 30: 'handler' }, registers });
    for (let n = 1; n <= 100; n++) rig.write(DATA + 2 * (n - 1), n, 2);
    startTimer16(rig, 100).setFields({ P16T0: 1, E16TU0: 1 }).run();
    assert.ok(rig.get('r8') > 0 && rig.get('r8') < 100, `${rig.get('r8')} rounds were left`);
    assert.equal(rig.read(STACK - 4), ROM);
    rig.expect({ alr: (100 * 101 * 201) / 6, ahr: 0, r1: 0, r2: DATA + 200, r3: DATA + 200 });
  });

  describe('registers', () => {
    it('clears a flag with 1, and cannot set one, in reset-only mode', () => {
      const rig = raise(new Rig(), 'P0', 'P1');
      assert.equal(rig.write(FLAGS, 0, 1).read(FLAGS, 1), 3);
      assert.equal(rig.write(FLAGS, 5, 1).read(FLAGS, 1), 2);
    });

    it('stores flags as written in read/write mode, which can interrupt', () => {
      const rig = raise(enablePort0(vectoredRig()), 'P1').setFields({ RSTONLY: 0 });
      assert.equal(rig.write(FLAGS, 1, 1).read(FLAGS, 1), 1);
      assert.equal(taken(rig), 16);
    });

    it('lets bit instructions clear the other flags, and bclr miss its own', () => {
      const rig = new Rig();
      const left = ['bset', 'bclr', 'bnot'].map((op) =>
        raise(rig, 'P0', 'P1', 'P2').execute(`${op} [%r1],0`, { r1: FLAGS }).read(FLAGS, 1),
      );
      assert.deepEqual(left, [0, 1, 1]);
    });

    for (const [kind, own, other, mode] of [
      ['request', REQUESTS, IDMA_ENABLES, 'IDMAONLY'],
      ['enable', IDMA_ENABLES, REQUESTS, 'DENONLY'],
    ] as const) {
      it(`only sets IDMA ${kind} bits until ${mode} is 0`, () => {
        const rig = new Rig().write(other, 0x01010101);
        assert.equal(rig.write(own, 0x01010101).write(own, 0x02020202).read(own), 0x03030303);
        rig
          .setFields({ [mode]: 0 })
          .write(own, 0x04040404)
          .write(other, 0);
        assert.deepEqual([rig.read(own), rig.read(other)], [0x04040404, 0x01010101]);
      });
    }

    it('resets to all disabled, and keeps only the enable bits that exist', () => {
      const rig = new Rig().write(MODE, 0, 1);
      const cleared = [ENABLES, ENABLES + 4, REQUESTS, IDMA_ENABLES, 0x40298];
      for (const address of cleared) rig.write(address, 0xffffffff);
      assert.deepEqual([rig.read(ENABLES), rig.read(ENABLES + 4)], [0xcccc1f3f, 0x3f3f0fcc]);
      assert.equal(reset(rig).read(MODE, 1), 7);
      assert.deepEqual(
        cleared.map((address) => rig.read(address)),
        [0, 0, 0, 0, 0],
      );
      assert.equal(rig.write(ENABLES, 3, 1).write(ENABLES, 2, 1).read(ENABLES, 1), 2);
    });
  });

  describe('trap table', () => {
    it('starts at 0xC00000 and keeps bits 27-10 only', () => {
      const rig = new Rig();
      assert.equal(rig.read(TTBR), 0xc00000);
      assert.equal(rig.write(TTBR_KEY, 0x59, 1).write(TTBR, 0xffffffff).read(TTBR), 0x0ffffc00);
    });

    it('moves only after the key, which any other value takes back', () => {
      const rig = vectoredRig();
      assert.equal(rig.write(TTBR, 0x400).read(TTBR), BOOT);
      assert.equal(rig.write(TTBR_KEY, 0x59, 1).write(TTBR_KEY, 0x58, 1).write(TTBR, 0x400).read(TTBR), BOOT);
      rig
        .write(TTBR_KEY, 0x59, 1)
        .write(TTBR, 0x400)
        .write(0x400 + 4 * 16, handlerOf(99));
      assert.equal(taken(raise(enablePort0(rig), 'P0')), 99);
    });

    it('locks again with its top byte, so the low half must come first', () => {
      const rig = new Rig().write(TTBR_KEY, 0x59, 1);
      rig
        .write(TTBR, 0x400, 2)
        .write(TTBR + 2, 0x10, 1)
        .write(TTBR + 2, 0x20, 2);
      assert.equal(rig.write(TTBR, 0).read(TTBR), 0x200400);
      rig
        .write(TTBR_KEY, 0x59, 1)
        .write(TTBR + 2, 0x10, 2)
        .write(TTBR, 0x800, 2);
      assert.equal(rig.read(TTBR), 0x100400);
    });
  });

  describe('shared factors', () => {
    for (const [kind, address, borrowers, lenders] of [
      ['port', 0x402c5, 'SERR2 SRX2 SERR3 STX2 SRX3 8TU4 STX3 8TU5', 'P0 P1 P2 P3 P4 P5 P6 P7'],
      [
        '16-bit timer',
        0x402cb,
        'SRX2 STX2 SRX3 STX3 SERR2 SERR3 8TU4 8TU5',
        '16TU5 16TC5 16TU4 16TC4 16TU3 16TC3 16TU2 16TC2',
      ],
    ] as const) {
      it(`hands each ${kind} factor to its other source, and cuts off its own`, () => {
        const rig = new Rig();
        lenders.split(' ').forEach((lender, bit) => {
          const borrower = borrowers.split(' ')[bit];
          assert.equal(raise(rig.write(address, 0, 1), borrower).field(`F${lender}`), 0, borrower);
          assert.equal(raise(rig.write(address, 1 << bit, 1), lender).field(`F${lender}`), 0, lender);
          assert.equal(raise(rig, borrower).field(`F${lender}`), 1, borrower);
        });
      });
    }

    it('gives 8-bit timer 4 the vector and level of port input 5', () => {
      const rig = vectoredRig().setFields({
        RLD4: 9,
        PSET4: 1,
        P8TPCK4: 1,
        P8TON4: 1,
        PTRUN4: 1,
        PP5L: 6,
        EP5: 1,
      });
      rig.runFor(100);
      assert.equal(taken(rig), undefined);
      rig.setFields({ T8CH4S0: 1 }).set({ psr: 0 }).runFor(100);
      assert.equal(taken(rig), 69);
      rig.expect({ psr: 0x600 });
    });

    it("lets serial channel 2 start port input 3's IDMA channel and HSDMA trigger", () => {
      const rig = haltedRig().setFields({ SIO2TS0: 1, RP3: 1, DEP3: 1 });
      const { itc } = rig.machine.chip;
      let triggers = 0;
      itc.factor('P3').event.on(() => triggers++);
      raise(rig, 'STX2');
      assert.deepEqual([itc.idmaRequest?.idma?.channel, triggers], [4, 1]);
    });
  });
});
