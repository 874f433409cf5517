import { isUtf8 } from 'node:buffer';

const DOS_END_OF_FILE = '\x1a';
const SAMPLE_BYTES = 256;

/** By its byte-order mark or, failing that, by the zero half of each ASCII character. */
function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const [even, odd] = [0, 1].map((half) => sample.filter((byte, at) => byte === 0 && at % 2 === half).length);
  const many = sample.length / 8;
  if (odd > many && odd > 4 * even) return 'utf-16le';
  if (even > many && even > 4 * odd) return 'utf-16be';
  return undefined;
}

/** The mark's byte is never part of a character of several bytes, in UTF-8 or CP932. */
function beforeEndMark(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(DOS_END_OF_FILE.charCodeAt(0));
  return end < 0 ? bytes : bytes.subarray(0, end);
}

function encodingOf(bytes: Uint8Array): string {
  const markedUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return utf16Encoding(bytes) ?? (markedUtf8 || isUtf8(beforeEndMark(bytes)) ? 'utf-8' : 'shift_jis');
}

/** A text file as an editor saved it: UTF-8, UTF-16 or CP932, up to any DOS end-of-file mark. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  // ICU's CP932 swaps the mark with other control codes, so it has to go first.
  const text = new TextDecoder(encoding).decode(encoding === 'shift_jis' ? beforeEndMark(bytes) : bytes);
  return text.split(DOS_END_OF_FILE, 1)[0];
}

/** How a CP932 file spells its characters beyond ASCII, some of which have two codes. Empty for other files. */
export function shiftJisSpellings(bytes: Uint8Array): Map<string, Uint8Array> {
  const spellings = new Map<string, Uint8Array>();
  if (encodingOf(bytes) !== 'shift_jis') return spellings;
  const decoder = new TextDecoder('shift_jis');
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    const halfWidth = bytes[at] >= 0xa0 && bytes[at] < 0xe0;
    const code = bytes.subarray(at, halfWidth ? at + 1 : ++at + 1);
    spellings.set(decoder.decode(code), code);
  }
  return spellings;
}
