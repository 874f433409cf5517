import assert from 'node:assert/strict';
import { BOOT, INTERNAL_RAM, Rig } from '../rig';

describe('the memory map', () => {
  let rig: Rig;
  beforeEach(() => (rig = new Rig()));
  const load = (r2: number, name = 'ld.w') => rig.execute(`${name} %r1,[%r2]`, { r2 }).get('r1');
  const store = (r2: number, r1: number, name = 'ld.w') => rig.execute(`${name} [%r2],%r1`, { r1, r2 });

  it('has separate RAM at both ends of areas 0, 4, 5, 7, 8 and 9', () => {
    const ends = [
      0, 0x1ffc, 0x100000, 0x1ffffc, 0x200000, 0x2ffffc, 0x400000, 0x5ffffc, 0x600000, 0x7ffffc, 0x800000,
      0xbffffc,
    ];
    for (const address of ends) store(address, address + 1);
    for (const address of ends)
      assert.deepEqual([load(address), rig.read(address)], [address + 1, address + 1]);
  });

  it('repeats the 8 KB of internal RAM up to 0x2FFFF', () => {
    for (let mirror = 0x2000; mirror < 0x30000; mirror += 0x2000) {
      store(mirror + 0x1ffc, mirror);
      assert.deepEqual([load(0x1ffc), rig.read(0x2fffc)], [mirror, mirror]);
    }
  });

  it('runs code that was rewritten through a mirror', () => {
    const source = 'again: add %r1,1 / nop / nop / ld.h [%r2],%r3 / sub %r4,1 / jrne again';
    const registers = { r1: 0, r2: INTERNAL_RAM + 0x2000, r3: 0x6101 /* add %r1,16 */, r4: 3 };
    new Rig(source, { at: INTERNAL_RAM, registers }).run().expect({ r1: 33 });
  });

  it('repeats the I/O block at 0x30000 and 0x50000', () => {
    store(0x38180, 0x1234, 'ld.h');
    store(0x50161, 0x56, 'ld.b');
    for (const base of [0x30000, 0x40000, 0x50000]) {
      assert.deepEqual([load(base + 0x8180, 'ld.uh'), load(base + 0x161, 'ld.ub')], [0x1234, 0x56]);
      assert.equal(rig.read(base + 0x8180, 2), 0x1234);
    }
  });

  it("ignores the CPU's writes to ROM, but not the debugger's", () => {
    rig.write(0xfffffc, 42);
    store(0xfffffc, 7);
    assert.equal(load(0xfffffc), 42);
  });

  it('reads 0 without a trap where nothing answers, and shows the debugger a hole', () => {
    for (const address of [0x80000, 0x300000, 0x1000000, 0xffffffc]) {
      store(address, 7);
      assert.deepEqual([load(address), rig.read(address)], [0, undefined]);
      assert.equal(rig.machine.apply({ kind: 'memory', address, bytes: [1] }), false);
    }
    assert.equal(rig.machine.cpu.trapCount, 0);
  });

  it('peeks at any alignment, across areas, and up to a hole', () => {
    rig.write(0x1ffffc, 0x44332211).write(0x200000, 0x88776655).write(0x2ffffe, 0xbbaa, 2);
    assert.deepEqual([rig.read(0x1fffff), rig.read(0x1fffff, 2)], [0x77665544, 0x5544]);
    assert.deepEqual([...rig.machine.peekBytes(0x2ffffe, 8)], [0xaa, 0xbb]);
    assert.equal(rig.read(0x2ffffe), undefined);
    assert.equal(rig.machine.cycles, 0);
  });

  it('finds the next address that can be peeked', () => {
    const next = [0x123, 0x80000, 0x300001, 0x1000000].map((address) => rig.machine.nextMapped(address));
    assert.deepEqual(next, [0x123, 0x100000, 0x400000, undefined]);
  });

  it('reports the first address at which a load finds no memory', () => {
    assert.equal(rig.machine.load(0x2ffffc, Uint8Array.of(1, 2, 3, 4)), undefined);
    assert.equal(rig.machine.load(0x2ffffe, Uint8Array.of(1, 2, 3, 4)), 0x300000);
  });

  it('holds the same bytes in an area set to 8 bits', () => {
    rig.setFields({ A5SZ: 1 });
    store(0x100000, 0x12345678);
    assert.deepEqual([load(0x100000), load(0x100001, 'ld.ub')], [0x12345678, 0x56]);
  });
});

describe('the chip models', () => {
  const fetchClocks = (board: string, at: number, fields = {}) =>
    new Rig('nop', { board, at }).setFields(fields).clocksTo();

  it('fetches all of area 10 from outside on the S1C33209', () => {
    assert.equal(fetchClocks('generic', BOOT + 0x400), 8);
  });

  for (const [board, size, A10IR] of [
    ['generic-221', 0x20000, 3],
    ['generic-222', 0x10000, 2],
  ] as const) {
    it(`${board} has ${size / 1024} KB of one-clock ROM, and external ROM beyond what A10IR sets`, () => {
      assert.equal(fetchClocks(board, BOOT + 0x400), 1);
      assert.equal(fetchClocks(board, BOOT + size - 4), 1);
      assert.equal(fetchClocks(board, BOOT + 0x200000), 8);
      const rig = new Rig('', { board }).setFields({ A10IR });
      assert.equal(
        rig
          .write(BOOT + size, 0)
          .set({ pc: BOOT + size })
          .clocksTo(BOOT + size + 2),
        8,
      );
    });

    it(`${board} cannot write to its internal ROM`, () => {
      const rig = new Rig('ld.w [%r2],%r1', { board, registers: { r1: 7, r2: BOOT + 0x100 } });
      assert.equal(
        rig
          .write(BOOT + 0x100, 42)
          .run()
          .read(BOOT + 0x100),
        42,
      );
    });
  }
});
