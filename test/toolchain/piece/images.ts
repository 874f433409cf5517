// P/ECE files, built and taken apart from the formats' description alone.
import assert from 'node:assert/strict';
import { crc32, deflateSync, inflateSync } from 'node:zlib';

export const FILES = 0x28000;
export const LINKS = FILES + 0xc20;

/** A flash whose files take consecutive sectors from 1. `kernel` is the code at 0xC02020. */
export function flashWith(files: Record<string, Buffer> = {}, size = 0x80000, kernel = Buffer.alloc(2)) {
  const flash = Buffer.alloc(size, 0xff);
  flash.writeUint32LE(0xc02004, 0);
  // jp 0xC02020
  flash.writeUint16LE(0x1e0e, 0x2004);
  flash.write('Piece Kernel Program', 0x2008);
  flash.set(kernel, 0x2020);
  flash.writeUint32LE(0xc28004, FILES);
  flash.write('PFFS Master Block'.padEnd(24, '\0'), FILES + 8);
  flash.writeUint16LE(0xcccc, LINKS);
  for (let at = (size - FILES) / 4096; at < 496; at++) flash.writeUint16LE(0xdddd, LINKS + 2 * at);
  let sector = 1;
  Object.entries(files).forEach(([name, contents], slot) => {
    const entry = FILES + 32 + 32 * slot;
    flash.write(name.padEnd(26, '\0'), entry);
    flash.writeUint16LE(sector, entry + 26);
    flash.writeUint32LE(contents.length, entry + 28);
    flash.set(contents, FILES + 4096 * sector);
    for (let left = contents.length; left > 0; left -= 4096, sector++)
      flash.writeUint16LE(left > 4096 ? sector + 1 : 0xeeee, LINKS + 2 * sector);
  });
  return flash;
}

export function pfiOf(flash, offset = 40) {
  const header = Buffer.alloc(offset);
  header.write('1IFP');
  const words = { 4: offset, 8: 32, 16: 24e6, 20: 3300, 24: 0x100000, 28: 0x140000, 32: 0xc28000 };
  for (const [at, value] of Object.entries(words)) header.writeUint32LE(value, Number(at));
  header.writeUint32LE(0xc00000 + flash.length, 36);
  return Buffer.concat([header, flash]);
}

export function filesIn(flash) {
  const files: Record<string, Buffer> = {};
  for (let entry = FILES + 32; entry < LINKS; entry += 32) {
    if (flash[entry] === 0xff) continue;
    const parts: Buffer[] = [];
    for (let at = flash.readUint16LE(entry + 26); at !== 0xeeee; at = flash.readUint16LE(LINKS + 2 * at))
      parts.push(flash.subarray(FILES + 4096 * at, FILES + 4096 * (at + 1)));
    const name = flash.toString('latin1', entry, flash.indexOf(0, entry));
    files[name] = Buffer.concat(parts).subarray(0, flash.readUint32LE(entry + 28));
  }
  return files;
}

export function pexOf(image) {
  const payload = Buffer.concat([Buffer.alloc(8), deflateSync(image, { windowBits: 10 })]);
  payload.writeUint32LE(image.length, 0);
  payload.writeUint32LE(crc32(image), 4);
  const header = Buffer.alloc(28);
  header.set([0x58, 2, 28, 0, 24]);
  [0x100000, payload.length, crc32(payload)].forEach((word, at) => header.writeUint32LE(word, 12 + 4 * at));
  return Buffer.concat([header, payload]);
}

export function unpack(pex) {
  assert.deepEqual([pex[0], pex[1], pex.readUint16LE(2) % 4], [0x58, 2, 0]);
  const payload = pex.subarray(pex.readUint16LE(2));
  assert.deepEqual([pex.readUint32LE(16), pex.readUint32LE(20)], [payload.length, crc32(payload)]);
  const image = inflateSync(payload.subarray(8), { windowBits: 10 });
  assert.equal(payload[8], 0x28, 'a 1 KB window');
  assert.deepEqual([payload.readUint32LE(0), payload.readUint32LE(4)], [image.length, crc32(image)]);
  const caption = pex.toString('latin1', pex.readUint16LE(4), pex.indexOf(0, pex.readUint16LE(4)));
  return { address: pex.readUint32LE(12), caption, image };
}
