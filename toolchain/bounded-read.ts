// Reading that always ends, whatever a path names.
import { closeSync, constants, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { checkSize, type FileKind, RefusedFile } from './file-limits';

const PIPE_SILENCE_SECONDS = 5;
const PIPE_CHUNK_BYTES = 0x10000;
const POLL_MS = 1;

/** How many bytes came, or `undefined` if the writer has nothing yet. */
function poll(descriptor: number, chunk: Buffer): number | undefined {
  try {
    return readSync(descriptor, chunk);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
    throw error;
  }
}

function readPipe(path: string, kind: FileKind): Buffer {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const chunk = Buffer.alloc(PIPE_CHUNK_BYTES);
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  const parts: Buffer[] = [];
  try {
    for (let size = 0, heard = Date.now(); Date.now() - heard < 1000 * PIPE_SILENCE_SECONDS;) {
      const count = poll(descriptor, chunk);
      // Before its writer comes, a named pipe seems to have ended.
      if (count === 0 && size > 0) return Buffer.concat(parts);
      if (count) {
        checkSize(path, (size += count), kind);
        parts.push(Buffer.from(chunk.subarray(0, count)));
        heard = Date.now();
      } else Atomics.wait(sleeper, 0, 0, POLL_MS);
    }
  } finally {
    closeSync(descriptor);
  }
  throw new RefusedFile(path, `it is a pipe, and nothing came for ${PIPE_SILENCE_SECONDS} seconds`);
}

/** Throws a `RefusedFile`, or the system's error. */
export function readBounded(path: string, kind: FileKind): Buffer {
  const stats = statSync(path);
  if (stats.isFIFO()) return readPipe(path, kind);
  if (!stats.isFile() && !stats.isDirectory()) throw new RefusedFile(path, 'it is a device, not a file');
  checkSize(path, stats.size, kind);
  return readFileSync(path);
}
