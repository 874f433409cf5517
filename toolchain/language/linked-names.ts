// Start-up code names things that a C compiler and an outside linker supply. A rough reading finds them.

/** Declarations at file level are taken to begin in the first column. */
const C_DECLARATION = /^(?!static\b|typedef\b)[a-z_].*/gim;
const C_NAME = /\b[a-z_]\w*(?=\s*[([=;,])/gi;
const SCRIPT_NAME = /\b[a-z_]\w*(?=\s*=)/gi;

function namesIn(file: string, text: string): Set<string> {
  if (!/\.c$/i.test(file)) return new Set(text.match(SCRIPT_NAME));
  return new Set(text.match(C_DECLARATION)?.flatMap((line) => line.match(C_NAME) ?? []));
}

export class LinkedNames {
  /** A file is read when a name is first missed. */
  private readonly byFile = new Map<string, Set<string> | undefined>();

  constructor(private readonly textOf: (file: string) => string | undefined) {}

  /** Tells whether the file is C or a linker script, and so was taken. */
  add(file: string): boolean {
    const taken = /\.(c|lds?)$/i.test(file);
    if (taken) this.byFile.set(file, undefined);
    return taken;
  }

  /** Tells whether the file had been read. */
  forget(file: string): boolean {
    return this.byFile.get(file) !== undefined && this.add(file);
  }

  /** Some compilers put an underscore before C's names. */
  provides(name: string): boolean {
    for (const [file, known] of this.byFile) {
      const names = known ?? namesIn(file, this.textOf(file) ?? '');
      this.byFile.set(file, names);
      if (names.has(name) || names.has(name.replace(/^_/, ''))) return true;
    }
    return false;
  }
}
