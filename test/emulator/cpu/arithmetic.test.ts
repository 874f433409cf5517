import fc from 'fast-check';
import { anyPsr, anyWord, C, describeOnBothEngines, forAll, N, Rig, V, Z } from '../rig';
import { ALU, logical, signed, wrap } from './model';

const operands = { a: anyWord, b: anyWord, psr: anyPsr };

describeOnBothEngines('arithmetic and logic', () => {
  let rig: Rig;
  before(() => (rig = new Rig()));

  for (const [name, model] of Object.entries(ALU)) {
    it(`${name} %rd,%rs gives the model's result and flags in any registers, and changes no other`, () => {
      forAll({ ...operands, d: fc.nat(15), s: fc.nat(15) }, ({ a, b, psr, d, s }) => {
        const before = rig.load(`${name} %r${d},%r${s}`, { [`r${s}`]: b, [`r${d}`]: a, psr }).registers();
        const outcome = model(a, d === s ? a : b, psr);
        rig.run().expect({ ...before, [`r${d}`]: outcome.result, psr: outcome.psr, pc: before.pc! + 2 });
      });
    });
  }

  for (const name of ['add', 'sub', 'cmp', 'and', 'or', 'xor', 'not', 'ld.w']) {
    const unsigned = name === 'add' || name === 'sub';
    for (const prefixes of [0, 1, 2]) {
      const bits = 6 + 13 * prefixes;
      it(`${name} takes ${unsigned ? 'an unsigned' : 'a signed'} ${bits}-bit immediate after ${prefixes} ext`, () => {
        forAll(operands, ({ a, b, psr }) => {
          const ext = [`ext ${b >>> 19}`, `ext ${(b >>> 6) & 0x1fff}`].slice(2 - prefixes);
          const outcome = ALU[name](a, unsigned ? b % 2 ** bits : wrap(signed(b, bits)), psr);
          rig.execute([...ext, `${name} %r1,${b & 63}`].join(' / '), { r1: a, psr });
          rig.expect({ r1: outcome.result, psr: outcome.psr });
        });
      });
    }
  }

  it('counts the incoming carry when it alone carries, borrows or overflows', () => {
    rig.execute('adc %r1,%r2', { r1: 5, r2: -1, psr: C }).expect({ r1: 5, psr: C });
    rig.execute('sbc %r1,%r2', { r1: 5, r2: -1, psr: C }).expect({ r1: 5, psr: C });
    rig.execute('adc %r1,%r2', { r1: 0x7fffffff, r2: 0, psr: C }).expect({ r1: 0x80000000, psr: N | V });
    rig.execute('sbc %r1,%r2', { r1: 0x80000000, r2: 0, psr: C }).expect({ r1: 0x7fffffff, psr: V });
  });

  it('moves SP by an unsigned count of words, within 28 bits, and keeps the flags', () => {
    forAll({ a: anyWord, psr: anyPsr, words: fc.nat(1023) }, ({ a, psr, words }) => {
      rig.execute(`add %sp,${words}`, { sp: a, psr }).expect({ sp: (a + 4 * words) & 0x0ffffffc, psr });
      rig.execute(`sub %sp,${words}`, { sp: a, psr }).expect({ sp: (a - 4 * words) & 0x0ffffffc, psr });
    });
  });

  const shifts: Record<string, (value: bigint, count: bigint) => bigint> = {
    srl: (value, count) => value >> count,
    sll: (value, count) => value << count,
    sra: (value, count) => signed(value) >> count,
    sla: (value, count) => value << count,
    rr: (value, count) => ((value << 32n) | value) >> count,
    rl: (value, count) => (((value << 32n) | value) << count) >> 32n,
  };
  for (const [name, model] of Object.entries(shifts)) {
    it(`${name} shifts by the count's low four bits, 8 at most, and keeps C and V`, () => {
      forAll({ ...operands, count: fc.nat(15) }, ({ a, b, psr, count }) => {
        const outcome = logical(model(BigInt(a), BigInt(Math.min(count, 8))), psr);
        const expected = { r1: outcome.result, psr: outcome.psr };
        rig.execute(`${name} %r1,${count}`, { r1: a, psr }).expect(expected);
        rig.execute(`${name} %r1,%r2`, { r1: a, r2: (b << 4) | count, psr }).expect(expected);
      });
    });
  }

  it('scans the top byte for its first 0 or 1, setting C if there is none and clearing N and V', () => {
    for (const digit of ['0', '1']) {
      rig.load(`scan${digit} %r1,%r2`);
      for (let top = 0; top < 256; top++) {
        const found = (top.toString(2).padStart(8, '0') + digit).indexOf(digit);
        rig.set({ pc: rig.address('start'), r2: top * 0x01010101, psr: 0xfdf }).run();
        rig.expect({ r1: found, psr: 0xfd0 | (found === 8 ? C : 0) | (found === 0 ? Z : 0) });
      }
    }
  });

  const byteBits = (value: number) => value.toString(2).padStart(32, '0').match(/.{8}/g)!;
  const reversed = (bits: string) => [...bits].reverse().join('');
  const moves: Record<string, (value: number) => number> = {
    swap: (value) => parseInt(byteBits(value).reverse().join(''), 2),
    mirror: (value) => parseInt(byteBits(value).map(reversed).join(''), 2),
    'ld.b': (value) => wrap(signed(value, 8)),
    'ld.ub': (value) => value % 0x100,
    'ld.h': (value) => wrap(signed(value, 16)),
    'ld.uh': (value) => value % 0x10000,
  };
  for (const [name, model] of Object.entries(moves)) {
    it(`${name} %rd,%rs rearranges the source and keeps the flags`, () => {
      forAll(operands, ({ a, b, psr }) =>
        rig.execute(`${name} %r1,%r2`, { r1: a, r2: b, psr }).expect({ r1: model(b), r2: b, psr }),
      );
    });
  }

  it("swaps and mirrors the manual's example", () => {
    rig.execute('swap %r1,%r0 / mirror %r2,%r0', { r0: 0x12345678 });
    rig.expect({ r1: 0x78563412, r2: 0x482c6a1e });
  });

  it('keeps only the bits that each special register has', () => {
    for (const [name, mask] of Object.entries({ psr: 0xfdf, sp: 0x0ffffffc, alr: -1, ahr: -1 })) {
      forAll({ a: anyWord }, ({ a }) =>
        rig
          .execute(`ld.w %${name},%r1 / ld.w %r2,%${name}`, { r1: a })
          .expect({ [name]: a & mask, r2: a & mask }),
      );
    }
  });

  it('changes nothing but the PC in a nop', () => {
    const before = rig.load('nop', { psr: 0xfdf }).registers();
    rig.run().expect({ ...before, pc: before.pc! + 2 });
  });
});
