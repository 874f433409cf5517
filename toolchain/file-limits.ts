import { InputError } from './diagnostics';

/** Well above real use, and low enough that a file at its limit is read within a heap of 512 MB. */
const FILE_KINDS = {
  binary: { name: 'a program or data file', megabytes: 256 },
  records: { name: 'an S-record or Intel HEX file', megabytes: 64 },
  source: { name: 'an assembly source', megabytes: 16 },
  symbols: { name: 'a symbol file', megabytes: 16 },
  json: { name: 'a board or stimulus file', megabytes: 16 },
  state: { name: 'a saved state', megabytes: 128 },
} as const;

export type FileKind = keyof typeof FILE_KINDS;

/** The file is there, but is not taken. A search for it ends here. */
export class RefusedFile extends InputError {
  constructor(file: string, message: string) {
    super([{ severity: 'error', file, message }]);
  }
}

export function checkSize(path: string, bytes: number, kind: FileKind): void {
  const { name, megabytes } = FILE_KINDS[kind];
  if (bytes > megabytes * 2 ** 20)
    throw new RefusedFile(path, `the file is too large: ${name} may have ${megabytes} MB at most`);
}
