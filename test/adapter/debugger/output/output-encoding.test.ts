import assert from 'node:assert/strict';
import { withAdapter } from '../../client';

// C3 A9 is "é" in UTF-8, and two half-width katakana in Shift_JIS.
const SOURCE = `\t.word boot\nboot:\n${[0xc3, 0xa9, 10].map((byte) => `\txld.w %r0,${byte}\n\txld.b [0x60000],%r0\n`).join('')}\tld.w %r0,0\n\txld.w [0x60008],%r0\n`;

describe('firmware output', () => {
  for (const [encoding, text] of [
    ['utf-8', 'é\n'],
    ['shift_jis', 'ﾃｩ\n'],
  ]) {
    withAdapter(`is decoded as ${encoding} when the launch says so`, async (client) => {
      await client.stopAtEntry(SOURCE, { encoding });
      await client.until('exited', 'continue');
      assert.equal(client.output(), text);
    });
  }
});
