import assert from 'node:assert/strict';
import { describeOnBothEngines, INTERNAL_RAM, Rig } from '../rig';

const FLASH = 0xc00000;
const [X, Y] = [0xc0aaaa, 0xc05554];
const CELL = 0xc31000;
/** The board's CPU clocks in a microsecond. */
const MHZ = 24;

const UNLOCK = [
  [X, 0xaa],
  [Y, 0x55],
];
const command = (code) => [...UNLOCK, [X, code]];
const program = (address, value) => [...command(0xa0), [address, value]];
const erase = (address, code) => [...command(0x80), ...UNLOCK, [address, code]];

const source = (writes) =>
  writes.map(([address, value]) => `xld.w %r1,${address} / xld.w %r2,${value} / ld.h [%r1],%r2`).join('\n');
const poll = (label) => `${label}: ld.uh %r2,[%r1] / ld.uh %r3,[%r1] / cmp %r2,%r3 / jrne ${label}`;

/** A halted CPU, with the test as the bus's master. */
function bench(board = 'piece') {
  const rig = new Rig('halt', { board, at: INTERNAL_RAM }).step();
  const { bus } = rig.machine.chip;
  const send = (writes) => writes.forEach(([address, value]) => bus.write(address, 2, value));
  return { rig, bus, send, read: (address) => bus.read(address, 2) };
}

describe('The SST39VF flash', () => {
  it('programs a halfword in 14 µs, with the data-polling and toggle bits meanwhile', () => {
    const { rig, send, read } = bench();
    assert.equal(read(CELL), 0xffff);
    send(program(CELL, 0x1234));
    rig.wait(14 * MHZ - 1);
    const [peeked, first, second] = [rig.read(CELL, 2), read(CELL), read(CELL)];
    assert.deepEqual([peeked, first & 0x80, first ^ second], [first, 0x80, 0x40]);
    rig.wait(1);
    assert.deepEqual([read(CELL), read(CELL)], [0x1234, 0x1234]);
  });

  it('only clears bits, takes F0 as data, and ignores commands while busy', () => {
    const { rig, send, read } = bench();
    rig.write(CELL, 0x0f3f, 2);
    send([...program(CELL, 0xfff0), ...program(CELL + 2, 0)]);
    assert.equal(read(CELL) & 0x80, 0);
    rig.wait(14 * MHZ);
    assert.deepEqual([read(CELL), read(CELL + 2)], [0x0f30, 0xffff]);
  });

  for (const [what, writes, start, end, microseconds] of [
    ['a sector', erase(CELL + 0x246, 0x30), CELL, CELL + 0x1000, 18_000],
    ['a block, through a mirror,', erase(CELL + 0x80000, 0x50), 0xc30000, 0xc40000, 18_000],
    ['the chip', erase(X, 0x10), FLASH, 0xc80000, 70_000],
  ] as const) {
    it(`erases ${what} in ${microseconds} µs`, () => {
      const { rig, send, read } = bench();
      rig.machine.load(FLASH, new Uint8Array(0x80000));
      send(writes);
      rig.wait(microseconds * MHZ - 1);
      assert.deepEqual([read(start) & 0x80, read(start) ^ read(start)], [0, 0x40]);
      rig.wait(1);
      const expected = new Uint8Array(0x80000).fill(0xff, start - FLASH, end - FLASH);
      assert.ok(Buffer.from(expected).equals(rig.machine.peekBytes(FLASH, 0x80000)));
    });
  }

  for (const [board, id, sizeBits, lastBlock] of [
    ['piece', 0x2780, 0x13, 7],
    ['piece-2mb', 0x2782, 0x15, 31],
  ] as const) {
    it(`gives its ID and CFI words on ${board}, until either exit command`, () => {
      const { bus, send, read } = bench(board);
      send(command(0x90));
      assert.deepEqual([read(FLASH), read(FLASH + 2), bus.read(FLASH + 3, 1)], [0xbf, id, 0x27]);
      assert.equal(bus.read(FLASH, 4), (id << 16) | 0xbf);
      send([[CELL, 0xf0]]);
      assert.equal(read(FLASH), INTERNAL_RAM);
      send(command(0x98));
      const words = [0x10, 0x11, 0x12, 0x1b, 0x27, 0x31, 0x34].map((word) => read(FLASH + 2 * word));
      assert.deepEqual(words, [0x51, 0x52, 0x59, 0x27, sizeBits, lastBlock, 1]);
      send(command(0xf0));
      assert.equal(read(FLASH), INTERNAL_RAM);
    });
  }

  it('returns to read mode after a wrong step, and reports the write', () => {
    const { rig, bus, send, read } = bench();
    const stray: number[] = [];
    bus.strayAccess.on(({ address }) => stray.push(address));
    rig.write(CELL, 0x1234, 2);
    send([...command(0x90), [X, 0xaa], [Y + 2, 0x55], [CELL, 0], ...erase(CELL, 0x10)]);
    assert.deepEqual([read(CELL), stray], [0x1234, [Y + 2, CELL, CELL]]);
  });

  it('goes back into the middle of an erase, and to before it', () => {
    const { rig, send, read } = bench();
    rig.write(CELL, 0x1234, 2);
    const before = rig.machine.snapshot();
    send(erase(CELL, 0x30));
    const during = rig.wait(1000).machine.snapshot();
    rig.wait(18_000 * MHZ);
    assert.equal(read(CELL), 0xffff);
    rig.machine.restore(during);
    assert.equal(rig.machine.chip.cpu.port.read(CELL, 2, 0) & 0x80, 0);
    rig.machine.restore(before);
    assert.equal(read(CELL), 0x1234);
  });
});

describeOnBothEngines('Firmware that drives the flash', () => {
  const options = { board: 'piece', at: INTERNAL_RAM };

  it('reads the ID from a page that it has just read as memory', () => {
    const look = `xld.w %r4,${FLASH} / ld.uh %r5,[%r4] / add %r6,%r5 / ret`;
    const rig = new Rig(
      `xcall look / xcall look / ${source(command(0x90))} / xcall look / jp end / look: ${look} / end: jp 0`,
      options,
    );
    rig.run().expect({ r5: 0xbf, r6: 2 * INTERNAL_RAM + 0xbf });
  });

  it('runs the new code after reprogramming a hot routine', () => {
    const [ADD_3, ADD_1, RET] = [0x6035, 0x6015, 0x0640];
    const calls = (label) =>
      `ld.w %r6,10 / xld.w %r7,${CELL} / ${label}: call %r7 / sub %r6,1 / jrne ${label}`;
    const rig = new Rig(
      [calls('old'), source(program(CELL, ADD_1)), poll('busy'), calls('new')].join('\n'),
      options,
    );
    rig.write(CELL, ADD_3, 2).write(CELL + 2, RET, 2);
    rig.set({ r5: 0 }).run().expect({ r5: 40 });
    assert.deepEqual(rig.tripped(), []);
  });

  it('polls through an erase for its 18 ms', () => {
    const rig = new Rig(`${source(erase(CELL, 0x30))} / ${poll('busy')}`, options).run('busy');
    rig.machine.skipBreakpoint();
    const late = rig.clocksTo() - 18_000 * MHZ;
    assert.ok(late > -20 && late < 80, `${late} clocks late`);
    rig.expect({ r2: 0xffff });
  });
});
