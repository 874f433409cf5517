import path from 'node:path';
import { RefusedFile } from '../../file-limits';
import { shiftJisSpellings } from '../../text';
import { BUILTIN_FILE, BUILTIN_NAME, builtinText } from '../builtin-include';
import type { Token } from '../lexer';
import { SourceError, type Span } from '../problems';
import type { PreprocessorHost, SourceFiles } from './host';

type Found<T> = [file: string, content: T];

/**
 * Looks for `"name"` or `<name>` beside the file that names it, and then on the include path. A file that
 * is there but refused is an error at `span`, if that is given.
 */
export function search<T>(
  name: string,
  includer: string,
  paths: readonly string[],
  read: (file: string) => T,
  span?: Span,
): Found<T> | undefined {
  // Sources written on Windows separate folders with backslashes.
  const relative = name.slice(1, -1).replace(/\\+/g, '/');
  const beside = path.dirname(includer);
  for (const folder of name.startsWith('<') ? [...paths, beside] : [beside, ...paths]) {
    const file = path.resolve(folder, relative);
    try {
      return [file, read(file)];
    } catch (error) {
      if (!(error instanceof RefusedFile)) continue;
      if (span) throw new SourceError(span, `Cannot read ${name}: ${error.diagnostics[0].message}.`);
      break;
    }
  }
  return undefined;
}

/** A file of the user's wins over the built-in one. */
export function findInclude(
  name: string,
  includer: string,
  files: SourceFiles,
  span?: Span,
): Found<string> | undefined {
  const found = search(name, includer, files.includePaths, (file) => files.readText(file), span);
  return found ?? (name.slice(1, -1) === BUILTIN_NAME ? [BUILTIN_FILE, builtinText()] : undefined);
}

export function notFound(span: Span, name: string, includer: string, files: SourceFiles): SourceError {
  const folders = [path.dirname(includer), ...files.includePaths];
  return new SourceError(span, `Cannot read ${name} in ${folders.join(' or ')}.`);
}

const BEYOND_ASCII = /[^\0-\x7f]/gu;

/** Gives the literals of Shift_JIS files their bytes back, as octal escapes. */
export class LiteralEncoder {
  private readonly byFile = new Map<string, ReadonlyMap<string, Uint8Array>>();

  constructor(private readonly host: PreprocessorHost) {}

  encode(tokens: Token[]): Token[] {
    const needed = ({ kind, text }: Token): boolean =>
      (kind === 'string' || kind === 'character') && text.search(BEYOND_ASCII) >= 0;
    if (!tokens.some(needed)) return tokens;
    return tokens.map((token) => (needed(token) ? { ...token, text: this.escaped(token) } : token));
  }

  private escaped(token: Token): string {
    // A macro's argument was written at one of the calls.
    const places = [token.definedAt ?? token, ...(token.expandedAt ?? [])];
    return token.text.replace(BEYOND_ASCII, (character) => {
      const code = places.map(({ file }) => this.spellings(file).get(character)).find(Boolean);
      return code ? [...code].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('') : character;
    });
  }

  private spellings(file: string): ReadonlyMap<string, Uint8Array> {
    let spellings = this.byFile.get(file);
    try {
      spellings ??= shiftJisSpellings(this.host.readBytes(file));
    } catch {
      // Text that was never saved has no encoding but UTF-8.
      spellings = new Map();
    }
    this.byFile.set(file, spellings);
    return spellings;
  }
}
