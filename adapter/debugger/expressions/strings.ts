// The firmware's text, in UTF-8 or Shift_JIS.
import { ExpressionError } from './error';
import type { Scope } from './scope';
import { characterLiteral } from './tokens';

const ESCAPES: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };

function octal(byte: number): string {
  return `\\${byte.toString(8).padStart(3, '0')}`;
}

export function escaped(character: string, quote: string): string {
  if (character === quote) return `\\${quote}`;
  if (ESCAPES[character]) return ESCAPES[character];
  return /\p{Cc}/u.test(character) ? octal(character.charCodeAt(0)) : character;
}

/** A text that is `cut` may end in the middle of a character. */
function decoded(bytes: Uint8Array, encoding: string, cut: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes, { stream: cut });
  } catch {
    return undefined;
  }
}

/** As a C literal. If the bytes are no text, those beyond ASCII are escaped. */
export function quoted(bytes: Uint8Array, cut: boolean, { encoding = 'auto' }: Scope): string {
  const text =
    encoding === 'auto'
      ? (decoded(bytes, 'utf-8', cut) ?? decoded(bytes, 'shift_jis', cut))
      : decoded(bytes, encoding, cut);
  // Node's Shift_JIS decoder permutes three control characters, so ASCII does not go through it.
  const characters =
    text === undefined || bytes.every((byte) => byte < 0x80)
      ? Array.from(bytes, (byte) => (byte < 0x80 ? escaped(String.fromCharCode(byte), '"') : octal(byte)))
      : Array.from(text, (character) => escaped(character, '"'));
  return `"${characters.join('')}"${cut ? '…' : ''}`;
}

let shiftJisCodes: Map<string, number[]> | undefined;

/** The platform has a decoder only, so every code is tried. */
function listShiftJisCodes(): Map<string, number[]> {
  const codes = new Map<string, number[]>();
  const decoder = new TextDecoder('shift_jis');
  for (let code = 0xa1; code <= 0xfcfc; code = code === 0xdf ? 0x8140 : code + 1) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    const character = decoder.decode(Uint8Array.from(bytes));
    if (character !== '\ufffd' && !codes.has(character)) codes.set(character, bytes);
  }
  return codes;
}

function shiftJisBytes(character: string): number[] {
  if (character < '\x80') return [character.charCodeAt(0)];
  const bytes = (shiftJisCodes ??= listShiftJisCodes()).get(character);
  if (!bytes) throw new ExpressionError(`Shift_JIS has no "${character}".`);
  return bytes;
}

export function textBytes(text: string, encoding: Scope['encoding']): number[] {
  return encoding === 'shift_jis' ? [...text].flatMap(shiftJisBytes) : [...new TextEncoder().encode(text)];
}

/** The bytes of a text with C's escapes. */
export function encoded(text: string, encoding?: Scope['encoding']): number[] {
  return text.split(/(\\(?:x[\da-fA-F]{1,2}|[0-7]{1,3}|.?))/u).flatMap((part, at) => {
    if (at % 2 === 1) return Number(characterLiteral(`'${part}'`).contents & 0xffn);
    return textBytes(part, encoding);
  });
}
