import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { InputError } from './diagnostics';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message;
}

export function readInputFile(path: string): Uint8Array {
  try {
    const contents = readFileSync(path);
    return new Uint8Array(contents.buffer, contents.byteOffset, contents.length);
  } catch (error) {
    throw InputError.at(path, `cannot read the file: ${causeOf(error)}`);
  }
}

/** A file that is written in parts, and appears whole or not at all. A link is followed, and a device is never replaced. */
export class WholeFile {
  private descriptor?: number;
  private staging?: { readonly temporary: string; readonly target: string };

  constructor(private readonly path: string) {
    this.attempt(() => {
      const exists = existsSync(path);
      if (exists && !statSync(path).isFile()) {
        this.descriptor = openSync(path, 'w');
        return;
      }
      const target = exists ? realpathSync(path) : path;
      const temporary = `${target}.${process.pid}.tmp`;
      this.descriptor = openSync(temporary, 'w');
      this.staging = { temporary, target };
    });
  }

  write(contents: Uint8Array | string): void {
    this.attempt(() => writeFileSync(this.descriptor!, contents));
  }

  /** For a header that is known only at the end. A pipe or device keeps the one it was given. */
  rewriteStart(contents: Uint8Array): void {
    if (this.staging) this.attempt(() => writeSync(this.descriptor!, contents, 0, contents.length, 0));
  }

  commit(): void {
    this.attempt(() => {
      this.close();
      if (this.staging) renameSync(this.staging.temporary, this.staging.target);
    });
  }

  /** Does nothing after `commit`. */
  discard(): void {
    this.close();
    if (this.staging) rmSync(this.staging.temporary, { force: true });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      throw InputError.at(this.path, `cannot write the file: ${causeOf(error)}`);
    }
  }
}

export function writeWholeFile(path: string, contents: Uint8Array | string): void {
  const file = new WholeFile(path);
  file.write(contents);
  file.commit();
}
