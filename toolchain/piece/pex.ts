// The P/ECE's executable: a header, a caption, and the program's image compressed.
import { extname } from 'node:path';
import { deflateSync, gzipSync, inflateSync } from 'node:zlib';
import { hex } from '../../emulator/isa/hex';
import { InputError } from '../diagnostics';
import { type Segment, segmentEnd } from '../program';
import { ERASED, viewOf } from './bytes';
import { SRAM_END, SRAM_START } from './flash-image';

const MAGIC = 0x58;
const [UNCOMPRESSED, COMPRESSED] = [1, 2];
const HEADER_BYTES = 24;
const Header = { payload: 2, caption: 4, address: 12, payloadBytes: 16, crc: 20 } as const;
/** The image's length and CRC come before the stream. */
const STREAM_OFFSET = 8;
const CAPTION_BYTES = 24;
/** The vendor's packer uses a 1 KB window, and the kernel may have room for no more. */
const WINDOW_BITS = 10;

/** From a gzip trailer, since `zlib.crc32` came only with Node 20.15. */
function crc32(bytes: Uint8Array): number {
  const stored = gzipSync(bytes, { level: 0 });
  return stored.readUint32LE(stored.length - 8);
}

export function isPex(path: string, bytes: Uint8Array): boolean {
  return extname(path).toLowerCase() === '.pex' || hasHeader(bytes);
}

function hasHeader(bytes: Uint8Array): boolean {
  return bytes.length >= HEADER_BYTES && bytes[0] === MAGIC && [UNCOMPRESSED, COMPRESSED].includes(bytes[1]);
}

/** Throws an `InputError` unless the file is whole. */
export function checkPex(path: string, bytes: Uint8Array): void {
  if (!hasHeader(bytes)) throw InputError.at(path, 'not a P/ECE executable: it has no .pex header');
  const damaged = (cause: string): InputError => InputError.at(path, `the executable is damaged: ${cause}`);
  const view = viewOf(bytes);
  const start = view.getUint16(Header.payload, true);
  const end = start + view.getUint32(Header.payloadBytes, true);
  if (start < HEADER_BYTES || end > bytes.length)
    throw damaged(`its payload is said to lie from ${start} to ${end}, in a file of ${bytes.length} bytes`);
  const payload = bytes.subarray(start, end);
  if (crc32(payload) !== view.getUint32(Header.crc, true)) throw damaged('its payload fails its CRC');
  if (bytes[1] === UNCOMPRESSED) return;
  let image: Uint8Array;
  try {
    image = inflateSync(payload.subarray(STREAM_OFFSET), { maxOutputLength: SRAM_END - SRAM_START });
  } catch (error) {
    throw damaged(
      error instanceof RangeError ? 'its image is larger than the SRAM' : 'it cannot be inflated',
    );
  }
  if (
    image.length !== viewOf(payload).getUint32(0, true) ||
    crc32(image) !== viewOf(payload).getUint32(4, true)
  )
    throw damaged('its image has the wrong length or CRC');
}

/** From the lowest to the highest load address, with the gaps erased. */
export function flatten(path: string, all: readonly Segment[]): Segment {
  const segments = all.filter(({ bytes }) => bytes.length > 0);
  if (segments.length === 0) throw InputError.at(path, 'the application has no code or data');
  const outside = segments.find((segment) => segment.address < SRAM_START || segmentEnd(segment) > SRAM_END);
  if (outside)
    throw InputError.at(
      path,
      `an application is loaded into the SRAM, ${hex(SRAM_START)} to ${hex(SRAM_END - 1)}, ` +
        `but this has bytes at ${hex(outside.address)} to ${hex(segmentEnd(outside) - 1)}`,
    );
  const address = segments.reduce((least, segment) => Math.min(least, segment.address), SRAM_END);
  const end = segments.reduce((most, segment) => Math.max(most, segmentEnd(segment)), address);
  const bytes = new Uint8Array(end - address).fill(ERASED);
  for (const segment of segments) bytes.set(segment.bytes, segment.address - address);
  return { address, bytes };
}

export function packPex({ address, bytes }: Segment, title: string): Uint8Array {
  const stream = deflateSync(bytes, { level: 9, windowBits: WINDOW_BITS });
  const payload = Buffer.concat([Buffer.alloc(STREAM_OFFSET), stream]);
  payload.writeUint32LE(bytes.length, 0);
  payload.writeUint32LE(crc32(bytes), 4);
  // Only ASCII is the same in Shift_JIS.
  const caption = title.replace(/[^ -~]/gu, '_').slice(0, CAPTION_BYTES - 1);
  const header = Buffer.alloc(HEADER_BYTES + 4 * Math.ceil((caption.length + 1) / 4));
  header.set([MAGIC, COMPRESSED]);
  header.writeUint16LE(header.length, Header.payload);
  header.writeUint16LE(HEADER_BYTES, Header.caption);
  header.writeUint32LE(address, Header.address);
  header.writeUint32LE(payload.length, Header.payloadBytes);
  header.writeUint32LE(crc32(payload), Header.crc);
  header.write(caption, HEADER_BYTES, 'ascii');
  return Buffer.concat([header, payload]);
}
