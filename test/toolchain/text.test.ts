import assert from 'node:assert/strict';
import { decodeText } from '../../toolchain/text';

describe('text decoding', () => {
  const text = 'nop ; 表\r\n';
  const cp932 = Buffer.from('6e6f70203b20955c0d0a', 'hex');
  const encodings = {
    'UTF-8': Buffer.from(text),
    'UTF-8 with a byte-order mark': Buffer.from(`\ufeff${text}`),
    'UTF-16LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'unmarked UTF-16': Buffer.from(text, 'utf16le'),
    CP932: cp932,
    'UTF-8 up to a DOS end-of-file mark': Buffer.from(`${text}\x1a\x1a`),
    'CP932 up to a DOS end-of-file mark': Buffer.concat([cp932, Buffer.from([0x1a])]),
  };
  for (const [name, bytes] of Object.entries(encodings)) {
    it(`reads ${name}`, () => assert.equal(decodeText(bytes), text));
  }
});
