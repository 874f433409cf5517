const ESCAPE = '\x1b';
/** Colours and cursor movement pass. Sequences that reach beyond the screen, to links or the clipboard, do not. */
const UNWANTED = new RegExp(`${ESCAPE}(?![[78cDEM()])|[\\x80-\\x9f]`, 'g');

const LINE_ENDS: Readonly<Record<string, string>> = { cr: '\r', lf: '\n', crlf: '\r\n' };

/** Makes firmware output fit for a terminal. */
export class ScreenText {
  private held = '';

  convert(text: string): string {
    const all = this.held + text;
    this.held = all.endsWith(ESCAPE) ? ESCAPE : '';
    return all
      .slice(0, all.length - this.held.length)
      .replace(UNWANTED, (control) => (control === ESCAPE ? '^[' : '\ufffd'))
      .replace(/\r?\n/g, '\r\n');
  }
}

/** Typed or pasted text, with each line ending as the setting says. */
export function withLineEnds(typed: string, setting: string | undefined): string {
  return typed.replace(/\r\n?|\n/g, LINE_ENDS[setting ?? 'cr'] ?? LINE_ENDS.cr);
}
