import assert from 'node:assert/strict';
import fc from 'fast-check';
import { anyPsr, anyWord, DATA, describeOnBothEngines, EXTERNAL_DATA, forAll, Rig, STACK, Z } from '../rig';
import { signed, wrap } from './model';

const LOADS = { 'ld.b': 1, 'ld.ub': 1, 'ld.h': 2, 'ld.uh': 2, 'ld.w': 4 } as const;

describeOnBothEngines('loads and stores', () => {
  let rig: Rig;
  before(() => (rig = new Rig()));
  const base = fc.constantFrom(DATA, EXTERNAL_DATA + 0x100);
  const cases = { base, index: fc.nat(63), value: anyWord, psr: anyPsr };

  for (const [name, size] of Object.entries(LOADS)) {
    const unsigned = name.includes('u');
    it(`${name} reads ${size} bytes by [%rb], [%rb]+ and a scaled [%sp+imm6]`, () => {
      forAll(cases, ({ base, index, value, psr }) => {
        const address = base + index * size;
        const r1 = unsigned ? value % 256 ** size : wrap(signed(value, 8 * size));
        const before = { r1: ~r1, r2: address, sp: base, psr };
        rig.write(address, value);
        rig.execute(`${name} %r1,[%r2]`, before).expect({ ...before, r1 });
        rig.execute(`${name} %r1,[%r2]+`, before).expect({ ...before, r1, r2: address + size });
        rig.execute(`${name} %r1,[%sp+${index}]`, before).expect({ ...before, r1 });
      });
    });

    it(`${name} %rd,[%rd]+ leaves the incremented address, not the value`, () => {
      rig
        .write(DATA, 0x55)
        .execute(`${name} %r1,[%r1]+`, { r1: DATA })
        .expect({ r1: DATA + size });
    });

    if (unsigned) continue;
    it(`${name} writes ${size} bytes, lowest first, by [%rb], [%rb]+ and a scaled [%sp+imm6]`, () => {
      forAll(cases, ({ base, index, value, psr }) => {
        const address = base + index * size;
        const before = { r1: value, r2: address, sp: base, psr };
        const bytes = [0, 8, 16, 24].slice(0, size).map((shift) => (value >>> shift) & 0xff);
        for (const operand of ['[%r2]', '[%r2]+', `[%sp+${index}]`]) {
          rig.write(address - 1, 0xa5a5a5a5).write(address + 3, 0xa5a5, 2);
          rig.execute(`${name} ${operand},%r1`, before);
          rig.expect({ ...before, r2: operand === '[%r2]+' ? address + size : address });
          assert.deepEqual([...rig.machine.peekBytes(address - 1, size + 2)], [0xa5, ...bytes, 0xa5]);
        }
      });
    });
  }

  it('stores the value from before the increment when the base is also the source', () => {
    rig.execute('ld.w [%r1]+,%r1', { r1: DATA }).expect({ r1: DATA + 4 });
    assert.equal(rig.read(DATA), DATA);
  });

  it('drops the top four address bits but keeps them in the base register', () => {
    rig.write(DATA, 77).execute('ld.w %r1,[%r2]+', { r2: 0xf0000000 + DATA });
    rig.expect({ r1: 77, r2: 0xf0000004 + DATA });
    rig.execute('ld.w [%r2],%r1');
    assert.equal(rig.read(DATA + 4), 77);
  });

  it('pushes and pops %r0 to %rN, with %r0 at the lowest address', () => {
    const all = (value: (index: number) => number) =>
      Object.fromEntries(Array.from({ length: 16 }, (_, index) => [`r${index}`, value(index)]));
    for (let last = 0; last < 16; last++) {
      const sp = STACK - 4 * (last + 1);
      rig.execute(`pushn %r${last}`, { ...all((index) => 100 * last + index), sp: STACK, psr: 15 });
      rig.expect({ sp, psr: 15 });
      for (let index = 0; index <= last; index++) assert.equal(rig.read(sp + 4 * index), 100 * last + index);
      rig.execute(
        `popn %r${last}`,
        all(() => -1),
      );
      rig.expect({ ...all((index) => (index <= last ? 100 * last + index : -1)), sp: STACK, psr: 15 });
    }
  });

  it('tests, clears, sets and inverts one bit of one byte; only btst touches a flag', () => {
    forAll({ byte: fc.nat(255), bit: fc.nat(7), psr: anyPsr }, ({ byte, bit, psr }) => {
      const mask = 1 << bit;
      for (const [name, after] of Object.entries({
        btst: byte,
        bclr: byte & ~mask,
        bset: byte | mask,
        bnot: byte ^ mask,
      })) {
        rig.write(DATA, 0x5a5a005a | (byte << 8)).execute(`${name} [%r2],${bit}`, { r2: DATA + 1, psr });
        rig.expect({ psr: name === 'btst' ? (psr & ~Z) | (byte & mask ? 0 : Z) : psr });
        assert.equal(rig.read(DATA), 0x5a5a005a | (after << 8));
      }
    });
  });

  it('runs code that the program has rewritten since it last ran', () => {
    for (const at of [0x800, EXTERNAL_DATA]) {
      const source = 'again: add %r1,1 / xld.w %r2,again / ld.h [%r2],%r3 / sub %r4,1 / jrne again';
      const addSixteen = 0x6101;
      new Rig(source, { at, registers: { r1: 0, r3: addSixteen, r4: 3 } }).run().expect({ r1: 33 });
    }
  });
});
