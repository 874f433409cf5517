import {
  closeSync,
  existsSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { readBounded } from './bounded-read';
import { InputError } from './diagnostics';
import { type FileKind, RefusedFile } from './file-limits';
import { decodeText } from './text';

const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\s+oid /;
const LFS_POINTER_BYTES = 1024;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EEXIST: 'it is named for two outputs',
};

/** One to a process, so that two outputs of one name collide, but not with what a killed process left. */
const TEMPORARY_SUFFIX = `.${Math.random().toString(36).slice(2, 10)}.tmp`;

function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message;
}

export function readInputFile(path: string, kind: FileKind = 'binary'): Uint8Array {
  try {
    const contents = readBounded(path, kind);
    if (contents.length < LFS_POINTER_BYTES && LFS_POINTER.test(decodeText(contents)))
      throw new RefusedFile(path, 'a Git LFS pointer, not the file itself: fetch that with "git lfs pull"');
    return new Uint8Array(contents.buffer, contents.byteOffset, contents.length);
  } catch (error) {
    if (error instanceof RefusedFile) throw error;
    throw InputError.at(path, `cannot read the file: ${causeOf(error)}`);
  }
}

export function readSourceFile(path: string): string {
  return decodeText(readInputFile(path, 'source'));
}

/** The same through links, and through other spellings of the path. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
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
      const temporary = `${target}${TEMPORARY_SUFFIX}`;
      this.descriptor = openSync(temporary, 'wx');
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
