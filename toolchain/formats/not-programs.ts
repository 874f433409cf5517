// Files that are picked by mistake for a program.
import { extname } from 'node:path';

const SIGNATURES: readonly (readonly [start: string, what: string])[] = [
  ['!<arch>\n', 'a library (an ar archive), not a program: link it into an executable'],
  ['!<thin>\n', 'a library (a thin ar archive), not a program: link it into an executable'],
  ['PK\x03\x04', 'a zip archive, not a program: unpack it first'],
  ['PK\x05\x06', 'an empty zip archive, not a program'],
  ['\x1f\x8b\x08', 'a gzip archive, not a program: unpack it first'],
  ['7z\xbc\xaf\x27\x1c', 'a 7z archive, not a program: unpack it first'],
];
const SAVED_STATE = /^\s*\{[^]*"format"\s*:\s*"s1c33-state"/;
const C_EXTENSIONS = /^\.(c|h|cc|cpp|cxx|hpp)$/i;

/** What the file is and what to do about it, given its first bytes and their text. */
export function mistakenKind(path: string, bytes: Uint8Array, text: string): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const signed = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (signed) return signed[1];
  if (SAVED_STATE.test(text)) return 'a saved state, not a program: name it in "state" or with --state';
  if (C_EXTENSIONS.test(extname(path)))
    return 'C or C++ source, not a program: compile and link it, and name the .elf or .srf';
  return undefined;
}
