// The launch attributes that name more files and folders.
import path from 'node:path';
import { DebuggerError } from '../debugger/errors';
import { imageAddress, type ImageFile } from '../debugger/launch/images';
import { text } from './arguments';

export function imageFiles(value: unknown, name: string, cwd: string): ImageFile[] {
  const given = value ?? [];
  if (!Array.isArray(given)) throw new DebuggerError(`"${name}" must be a list of files.`);
  return given.map((item: unknown, at) => {
    if (typeof item === 'string') return { path: path.resolve(cwd, item) };
    const { path: file, address: written } = (item ?? {}) as Record<string, unknown>;
    const address = imageAddress(written);
    if (written !== undefined && address === undefined)
      throw new DebuggerError(`"${name}[${at}].address" must be a whole number, or text such as "0x100000".`);
    return { path: path.resolve(cwd, text(file, `${name}[${at}].path`)), address };
  });
}

export function folderMap(value: unknown, name: string): Record<string, string> {
  const given = value ?? {};
  if (typeof given !== 'object' || Array.isArray(given))
    throw new DebuggerError(`"${name}" must be an object such as { "C:/proj": "src" }.`);
  return Object.fromEntries(Object.entries(given).map(([from, to]) => [from, text(to, `${name}.${from}`)]));
}
