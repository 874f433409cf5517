// PFFS, the P/ECE's file system: a master block with the directory and the sectors' links, then the files.
import { hex } from '../../emulator/isa/hex';
import { InputError } from '../diagnostics';
import { ERASED, hasText, viewOf } from './bytes';

export const SECTOR_BYTES = 4096;

const SIGNATURE = 'PFFS Master Block';
const SIGNATURE_OFFSET = 8;
const DIRECTORY_OFFSET = 0x20;
const ENTRY_COUNT = 96;
const ENTRY_BYTES = 32;
const NAME_BYTES = 24;
const FIRST_SECTOR_OFFSET = 26;
const SIZE_OFFSET = 28;
const LINKS_OFFSET = 0xc20;
const LINK_COUNT = 496;
const Link = { system: 0xcccc, absent: 0xdddd, last: 0xeeee, free: 0xffff } as const;

interface StoredFile {
  readonly name: string;
  readonly slot: number;
  readonly sectors: readonly number[];
}

export function hasMasterBlock(bytes: Uint8Array): boolean {
  return hasText(bytes, SIGNATURE_OFFSET, SIGNATURE);
}

export function isFileName(name: string): boolean {
  return /^[a-z0-9_]{1,8}(\.[a-z0-9_]{1,3})?$/.test(name);
}

function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** Edits `bytes`, which lie at `address`, in place. Errors name `path`. A wholly erased area is formatted. */
export class FileSystem {
  private readonly view: DataView;
  private readonly sectorCount: number;

  constructor(
    private readonly path: string,
    private readonly bytes: Uint8Array,
    private readonly address: number,
  ) {
    this.view = viewOf(bytes);
    this.sectorCount = Math.min(LINK_COUNT, Math.floor(bytes.length / SECTOR_BYTES));
    if (bytes.every((byte) => byte === ERASED)) this.format();
    if (!hasMasterBlock(bytes)) throw this.damaged('it does not begin with a master block');
  }

  /** Returns whether a file of that name gave way to it. */
  add(name: string, contents: Uint8Array): boolean {
    const files = this.list();
    const old = files.find((file) => file.name === name);
    const slot = old?.slot ?? range(ENTRY_COUNT).find((at) => files.every((file) => file.slot !== at));
    if (slot === undefined) throw this.full(name, `all ${ENTRY_COUNT} directory entries are taken`);
    const free = range(this.sectorCount).filter(
      (sector) => sector > 0 && (this.link(sector) === Link.free || old?.sectors.includes(sector)),
    );
    const needed = Math.max(1, Math.ceil(contents.length / SECTOR_BYTES));
    if (needed > free.length)
      throw this.full(
        name,
        `it needs ${needed} of the ${SECTOR_BYTES}-byte sectors, with ${free.length} free`,
      );

    for (const sector of old?.sectors ?? []) this.setLink(sector, Link.free);
    const sectors = free.slice(0, needed);
    sectors.forEach((sector, index) => {
      const data = this.bytes.subarray(sector * SECTOR_BYTES, (sector + 1) * SECTOR_BYTES);
      data.fill(ERASED).set(contents.subarray(index * SECTOR_BYTES, (index + 1) * SECTOR_BYTES));
      this.setLink(sector, sectors[index + 1] ?? Link.last);
    });
    const entry = this.entry(slot);
    entry.fill(0).set(Buffer.from(name));
    viewOf(entry).setUint16(FIRST_SECTOR_OFFSET, sectors[0], true);
    viewOf(entry).setUint32(SIZE_OFFSET, contents.length, true);
    return old !== undefined;
  }

  /** Follows every file, so that a sector that is wrongly marked free is never handed out. */
  private list(): StoredFile[] {
    const owners = new Map<number, string>();
    return range(ENTRY_COUNT).flatMap((slot) => {
      const entry = this.entry(slot);
      if (entry[0] === ERASED || entry[0] === 0) return [];
      const [name] = String.fromCharCode(...entry.subarray(0, NAME_BYTES)).split('\0');
      const shown = JSON.stringify(name);
      const size = viewOf(entry).getUint32(SIZE_OFFSET, true);
      const sectors: number[] = [];
      for (
        let at = viewOf(entry).getUint16(FIRST_SECTOR_OFFSET, true);
        at !== Link.last;
        at = this.link(at)
      ) {
        if (at === 0 || at >= this.sectorCount)
          throw this.damaged(`${shown} leads to ${hex(at, 4)}, which is no sector for files`);
        if (owners.has(at))
          throw this.damaged(`${shown} leads to sector ${at}, already part of ${owners.get(at)}`);
        owners.set(at, shown);
        sectors.push(at);
      }
      if (size > sectors.length * SECTOR_BYTES)
        throw this.damaged(`${shown} has ${size} bytes, but sectors for ${sectors.length * SECTOR_BYTES}`);
      return [{ name, slot, sectors }];
    });
  }

  private format(): void {
    this.view.setUint32(0, this.address + 4, true);
    this.bytes.fill(0, SIGNATURE_OFFSET, DIRECTORY_OFFSET).set(Buffer.from(SIGNATURE), SIGNATURE_OFFSET);
    this.setLink(0, Link.system);
    for (let sector = this.sectorCount; sector < LINK_COUNT; sector++) this.setLink(sector, Link.absent);
  }

  private entry(slot: number): Uint8Array {
    const start = DIRECTORY_OFFSET + slot * ENTRY_BYTES;
    return this.bytes.subarray(start, start + ENTRY_BYTES);
  }

  private link(sector: number): number {
    return this.view.getUint16(LINKS_OFFSET + 2 * sector, true);
  }

  private setLink(sector: number, next: number): void {
    this.view.setUint16(LINKS_OFFSET + 2 * sector, next, true);
  }

  private damaged(cause: string): InputError {
    return InputError.at(this.path, `the file system at ${hex(this.address)} is damaged: ${cause}`);
  }

  private full(name: string, cause: string): InputError {
    return InputError.at(this.path, `the file system is too full for ${name}: ${cause}`);
  }
}
