import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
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

function replaceFile(path: string, contents: Uint8Array | string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, contents);
    renameSync(temporary, path);
  } finally {
    if (existsSync(temporary)) rmSync(temporary);
  }
}

/** Writes the file whole or leaves it as it was. A link is followed, and a device is never replaced. */
export function writeWholeFile(path: string, contents: Uint8Array | string): void {
  try {
    if (!existsSync(path)) replaceFile(path, contents);
    else if (statSync(path).isFile()) replaceFile(realpathSync(path), contents);
    else writeFileSync(path, contents);
  } catch (error) {
    throw InputError.at(path, `cannot write the file: ${causeOf(error)}`);
  }
}
