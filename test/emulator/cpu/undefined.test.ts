import assert from 'node:assert/strict';
import { describeOnBothEngines, Rig, ROM } from '../rig';

const RESERVED_HIGH_BYTES = [
  0x23, 0x27, 0x2b, 0x2f, 0x33, 0x37, 0x3b, 0x3f, 0x9a, 0x9e, 0x9f, 0xa3, 0xa7, 0xab, 0xaf, 0xb1, 0xb3, 0xb5,
  0xb6, 0xb7, 0xb9, 0xba, 0xbb, 0xbd, 0xbe, 0xbf,
];

/** From the opcode map of the Core CPU Manual, not from the instruction table. */
function isDefined(word: number): boolean {
  const high = word >> 8;
  if (high >= 0xe0 || RESERVED_HIGH_BYTES.includes(high)) return false;
  if (high < 8) {
    const alone = [0x0000, 0x0040, 0x0080, 0x0400, 0x0440, 0x04c0, 0x0640, 0x0740];
    const withRegister = [0x0200, 0x0240, 0x0600, 0x0700, 0x0680, 0x0780];
    return alone.includes(word) || withRegister.includes(word & ~15) || (word & ~3) === 0x0480;
  }
  if (high === 0xa0) return (word & 0x0c) === 0;
  if (high === 0xa4) return (word & 0xc0) === 0;
  if ([0xa8, 0xac, 0xb0, 0xb4].includes(high)) return (word & 8) === 0;
  if ([0x8b, 0x8f, 0x93, 0x97, 0x9b, 0xb2].includes(high)) return (word & 15) === 0;
  return true;
}

describeOnBothEngines('undefined instructions', () => {
  const words = Array.from({ length: 0x10000 }, (_, word) => word);

  it('stops at every undefined word with its address and the word, changing nothing', () => {
    const div3sAliases = 15;
    assert.equal(words.filter(isDefined).length, 46397 + div3sAliases);
    const rig = new Rig();
    const before = rig.registers();
    for (const word of words.filter((word) => !isDefined(word))) {
      const digits = word.toString(16).padStart(4, '0');
      const stop = rig.write(ROM, word, 2).runFor(1);
      assert.ok(stop.reason === 'fault' && stop.kind === 'undefined-instruction', digits);
      assert.equal(stop.address, ROM);
      const message = stop.message.toLowerCase();
      assert.ok(message.includes(`0x${digits}`) && message.includes('c00400'), stop.message);
    }
    rig.expect(before);
    assert.equal(rig.machine.cycles, 0);
  });

  it('runs every defined word', () => {
    // A run of one clock is always the interpreter's, so translating each word would only take time.
    const rig = new Rig('', { engine: 'interpreter' });
    for (const word of words.filter(isDefined)) {
      // Standby, prefixes, slots and debug mode would otherwise reach into the next word's turn.
      if (word < 0x2000 || word >= 0xc000) rig.machine.boot(ROM);
      const stop = rig
        .write(ROM, word, 2)
        .set({ pc: ROM, [`r${(word >> 4) & 15}`]: 4 })
        .runFor(1);
      assert.notEqual(stop.reason, 'fault', word.toString(16));
      if (word === 0x1fff) rig.machine.boot(ROM);
    }
  });

  it('stops at the word itself after a prefix or in a slot, and goes on once it is repaired', () => {
    for (const [first, r1] of [
      ['ext 1', 65],
      ['jp.d end', 1],
    ] as const) {
      const rig = new Rig(`${first} / .half 0xffff`);
      const stop = rig.runFor();
      assert.ok(stop.reason === 'fault');
      assert.deepEqual([stop.kind, stop.address], ['undefined-instruction', ROM + 2]);
      const loadOne = 0x6c11;
      rig
        .write(ROM + 2, loadOne, 2)
        .run()
        .expect({ r1 });
    }
  });

  it('stops when the PC reaches an address with no memory', () => {
    const rig = new Rig('jp %r1', { registers: { r1: 0x1000000 } });
    const stop = rig.runFor();
    assert.ok(stop.reason === 'fault');
    assert.deepEqual([stop.kind, stop.address, rig.get('pc')], ['no-memory', 0x1000000, 0x1000000]);
    assert.match(stop.message, /1000000/);
  });
});
