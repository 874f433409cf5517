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

function decodeCharacters(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const markedUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return new TextDecoder('utf-8', { fatal: !markedUtf8 }).decode(bytes);
  } catch {
    // ICU swaps 0x1A with other control codes; the byte is never part of a two-byte character.
    const end = bytes.indexOf(DOS_END_OF_FILE.charCodeAt(0));
    return new TextDecoder('shift_jis').decode(end < 0 ? bytes : bytes.subarray(0, end));
  }
}

/** A text file as an editor saved it: UTF-8, UTF-16 or CP932, up to any DOS end-of-file mark. */
export function decodeText(bytes: Uint8Array): string {
  return decodeCharacters(bytes).split(DOS_END_OF_FILE, 1)[0];
}
