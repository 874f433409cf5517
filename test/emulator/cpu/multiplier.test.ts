import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  ADDRESS_ERROR,
  anyPsr,
  anyWord,
  C,
  DATA,
  describeOnBothEngines,
  DS,
  forAll,
  INTERNAL_RAM,
  MO,
  N,
  NMI,
  Rig,
  STACK,
  V,
  Z,
} from '../rig';
import { signed, wrap } from './model';

const accumulator = (value: bigint) => ({ ahr: wrap(value >> 32n), alr: wrap(value) });
const steps = (count: number) => 'div1 %r2 / '.repeat(count);
const UNSIGNED = `ld.w %alr,%r1 / div0u %r2 / first: div1 %r2 / second: ${steps(31)}stepped:`;
const SIGNED = `${UNSIGNED.replace('div0u', 'div0s')} div2s %r2 / div3s`;

describeOnBothEngines('multiplication', () => {
  const products: Record<string, (a: number, b: number) => bigint> = {
    'mlt.h': (a, b) => signed(a, 16) * signed(b, 16),
    'mltu.h': (a, b) => BigInt(a % 0x10000) * BigInt(b % 0x10000),
    'mlt.w': (a, b) => signed(a) * signed(b),
    'mltu.w': (a, b) => BigInt(a) * BigInt(b),
  };
  for (const [name, model] of Object.entries(products)) {
    const keepsAhr = name.endsWith('.h');
    it(`${name} puts the product in ${keepsAhr ? 'ALR and keeps AHR' : 'AHR:ALR'}`, () => {
      const rig = new Rig(`${name} %r1,%r2`);
      forAll({ r1: anyWord, r2: anyWord, ahr: anyWord, psr: anyPsr }, (before) => {
        rig.set({ ...before, pc: rig.address('start') }).run();
        rig.expect({
          ...before,
          ...accumulator(model(before.r1, before.r2)),
          ...(keepsAhr && { ahr: before.ahr }),
        });
      });
    });
  }
});

describeOnBothEngines('step division', () => {
  const checkValues = [
    [UNSIGNED, 100, 7, 0x00000000_000000c8n, 0x00000002_0000000en, 0x00000002_0000000en],
    [UNSIGNED, 0xffffffff, 0x80000001, 0x00000001_fffffffen, 0x7ffffffe_00000001n, 0x7ffffffe_00000001n],
    [SIGNED, -8, 5, 0xffffffff_fffffff0n, 0xfffffffd_00000001n, 0xfffffffd_ffffffffn],
    [SIGNED, -8, 2, 0xffffffff_fffffff0n, 0xfffffffe_00000003n, 0x00000000_fffffffcn],
    [SIGNED, -0x80000000, -1, 0xffffffff_00000000n, 0xffffffff_7fffffffn, 0x00000000_80000000n],
  ] as const;
  for (const [source, r1, r2, afterOne, afterAll, final] of checkValues) {
    it(`passes through the check values of ${r1} / ${r2}`, () => {
      const rig = new Rig(source, { registers: { r1, r2 } });
      rig.run('second').expect(accumulator(afterOne));
      rig.run('stepped').expect(accumulator(afterAll));
      if (source === SIGNED) rig.run();
      rig.expect(accumulator(final));
    });
  }

  const divisor = fc.oneof(
    anyWord,
    fc.integer({ min: -20, max: 20 }).map((value) => value >>> 0),
  );
  const operands = { r1: anyWord, r2: divisor.filter((value) => value !== 0), ahr: anyWord, psr: anyPsr };

  it('divides unsigned numbers, clearing DS and N and no other flag', () => {
    const rig = new Rig(UNSIGNED);
    forAll(operands, (before) => {
      const [a, b] = [BigInt(before.r1), BigInt(before.r2)];
      rig.set({ ...before, pc: rig.address('start') }).run();
      rig.expect({ alr: wrap(a / b), ahr: wrap(a % b), psr: before.psr & ~(DS | N) });
    });
  });

  it('divides signed numbers toward zero, leaving their signs in DS and N', () => {
    const rig = new Rig(SIGNED);
    forAll(operands, (before) => {
      const [a, b] = [signed(before.r1), signed(before.r2)];
      const psr = (before.psr & ~(DS | N)) | (a < 0 ? DS : 0) | (b < 0 ? N : 0);
      rig.set({ ...before, pc: rig.address('start') }).run();
      rig.expect({ alr: wrap(a / b), ahr: wrap(a % b), psr });
    });
  });

  it('takes each step from the registers and flags as they stand', () => {
    const rig = new Rig('div1 %r2');
    forAll({ ...operands, alr: anyWord }, (before) => {
      const [ds, n] = [before.psr & DS ? 1n : 0n, before.psr & N ? 1n : 0n];
      const shifted = BigInt.asUintN(64, ((BigInt(before.ahr) << 32n) | BigInt(before.alr)) << 1n);
      const [p, q] = [(ds << 32n) | (shifted >> 32n), (n << 32n) | BigInt(before.r2)];
      const u = BigInt.asUintN(33, ds === n ? p - q : p + q);
      const after = u >> 32n === ds ? { ahr: wrap(u), alr: wrap(shifted | 1n) } : accumulator(shifted);
      rig
        .set({ ...before, pc: rig.address('start') })
        .run()
        .expect({ ...after, psr: before.psr });
    });
  });

  it('divides in 8 steps a dividend in the top 8 bits', () => {
    new Rig().execute(`div0u %r2 / ${steps(8)}nop`, { alr: 200 << 24, r2: 7 }).expect({ alr: 28, ahr: 4 });
  });

  it('runs div3s whatever its register field holds', () => {
    new Rig().execute('.half 0x9b70', { alr: 5, psr: DS }).expect({ alr: -5 });
  });
});

describeOnBothEngines('mac', () => {
  const SECOND = DATA + 0x400;
  function fill(rig: Rig, pairs: (readonly [number, number])[]) {
    pairs.forEach(([p, q], index) => rig.write(DATA + 2 * index, p, 2).write(SECOND + 2 * index, q, 2));
    return rig.set({ r1: pairs.length, r2: DATA, r3: SECOND });
  }

  it('adds signed products to AHR:ALR, sets MO on overflow and never clears it', () => {
    const rig = new Rig('mac %r1');
    const pairs = fc.array(fc.tuple(anyWord, anyWord), { maxLength: 6 });
    forAll({ pairs, ahr: anyWord, alr: anyWord, psr: anyPsr }, ({ pairs, ahr, alr, psr }) => {
      fill(rig, pairs)
        .set({ ahr, alr, psr, pc: rig.address('start') })
        .run();
      let total = signed((BigInt(ahr) << 32n) | BigInt(alr), 64);
      for (const [p, q] of pairs) {
        const exact = total + signed(p, 16) * signed(q, 16);
        total = signed(exact, 64);
        if (total !== exact) psr |= MO;
      }
      rig.expect({
        ...accumulator(total),
        psr,
        r1: 0,
        r2: DATA + 2 * pairs.length,
        r3: SECOND + 2 * pairs.length,
      });
    });
  });

  it('keeps MO when a later round brings the sum back into range', () => {
    const rig = new Rig('mac %r1', { registers: { ahr: 0x7fffffff, alr: -1, psr: C | Z } });
    fill(rig, [
      [1, 1],
      [1, -2],
    ])
      .run()
      .expect({ ahr: 0x7fffffff, alr: -2, psr: MO | C | Z });
  });

  it('sets MO on a negative overflow, but not on passing through zero', () => {
    const rig = new Rig();
    fill(rig, [[1, -1]]).execute('mac %r1', { ahr: 0x80000000, alr: 0, psr: 0 });
    rig.expect({ ahr: 0x7fffffff, alr: -1, psr: MO });
    fill(rig, [[1, -1]])
      .execute('mac %r1', { ahr: 0, alr: 0, psr: V })
      .expect({ ahr: -1, alr: -1, psr: V });
  });

  it('finds its pointers past %r15 in %r0 and %r1', () => {
    const rig = fill(new Rig(), [[6, 7]]);
    rig.execute('mac %r15', { r15: 1, r0: DATA, r1: SECOND, alr: 0 });
    rig.expect({ alr: 42, r15: 0, r0: DATA + 2, r1: SECOND + 2 });
    rig
      .execute('mac %r14', { r14: 1, r15: DATA, r0: SECOND })
      .expect({ alr: 84, r15: DATA + 2, r0: SECOND + 2 });
  });

  for (const odd of [{ r2: DATA + 1 }, { r3: SECOND + 1 }]) {
    it(`takes an address error, changing nothing, when %${Object.keys(odd)} is odd`, () => {
      const rig = new Rig('mac %r1 / handler: nop', { vectors: { [ADDRESS_ERROR]: 'handler' } });
      const before = fill(rig, [[6, 7]])
        .set(odd)
        .registers();
      rig.run('handler').expect({ ...before, sp: STACK - 8, pc: rig.address('handler') });
      assert.equal(rig.read(STACK - 4), rig.address('start'));
    });
  }

  it('does not look at its pointers when the count is 0', () => {
    new Rig()
      .execute('mac %r1', { r1: 0, r2: 1, r3: 3, alr: 9 })
      .expect({ r1: 0, r2: 1, r3: 3, alr: 9, sp: STACK });
  });

  it('yields to an NMI between rounds, then starts again for 4 more clocks', () => {
    const rig = new Rig('ld.w %sp,%r15 / sum: mac %r1 / end: jp 0 / handler: reti', {
      at: INTERNAL_RAM,
      registers: { r15: STACK, alr: 0, ahr: 0 },
      vectors: { [NMI]: 'handler' },
    }).moveTrapTable(INTERNAL_RAM - 0x400);
    fill(
      rig,
      Array.from({ length: 100 }, (_, index) => [index + 1, 2] as const),
    ).run('sum');
    const began = rig.machine.cycles;
    rig.runFor(100);
    rig.nmi().run('handler');
    const done = 100 - rig.get('r1');
    assert.ok(done > 0 && done < 100, `${done} rounds`);
    rig.expect({ alr: done * (done + 1), r2: DATA + 2 * done, r3: SECOND + 2 * done });
    assert.equal(rig.read(STACK - 4), rig.address('sum'));
    rig.run().expect({ alr: 10100, ahr: 0, r1: 0, r2: DATA + 200 });
    const [whole, entry, reti, restart] = [4 * 100 + 4, 13, 7, 4];
    assert.equal(rig.machine.cycles - began, whole + entry + reti + restart);
  });

  it('reads its count as unsigned, and lets a run end on time in a long one', () => {
    const rig = new Rig('mac %r1', { registers: { r1: -1, r2: DATA, r3: DATA } });
    assert.deepEqual(rig.runFor(1000), { reason: 'limit' });
    assert.ok(rig.machine.cycles < 1020 && rig.get('r1') < 0xffffffff && rig.get('r1') > 0xffff0000);
    rig.expect({ pc: rig.address('start') });
  });
});
