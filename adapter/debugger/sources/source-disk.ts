import { readdirSync, realpathSync } from 'node:fs';
import path, { type PlatformPath } from 'node:path';

const SKIPPED_FOLDERS = new Set(['node_modules', '.git']);
/** For each root, so that a home folder as the workspace cannot hold up a stop. */
const MAX_ENTRIES = 50_000;

/** The host's files, and its rules for their names. */
export interface Disk {
  readonly path: PlatformPath;
  /** The same for every spelling of one file; undefined if there is none. */
  identify(file: string): string | undefined;
  /** Empty if the folder cannot be read. A link is no folder. */
  list(folder: string): readonly { readonly name: string; isDirectory(): boolean }[];
}

export const HOST_DISK: Disk = {
  path,
  identify(file) {
    try {
      return realpathSync.native(file);
    } catch {
      return undefined;
    }
  },
  list(folder) {
    try {
      return readdirSync(folder, { withFileTypes: true });
    } catch {
      return [];
    }
  },
};

/** Names are compared without regard to case, or to how macOS composes accents and kana. */
export function fold(name: string): string {
  return name.normalize().toLowerCase();
}

/** The file that the segments lead to from a folder, in the disk's own spelling. */
export function followSegments(disk: Disk, folder: string, segments: readonly string[]): string | undefined {
  let reached = folder;
  for (const segment of segments) {
    const names = segment === '..' ? [segment] : disk.list(reached).map(({ name }) => name);
    const name = names.includes(segment) ? segment : names.find((other) => fold(other) === fold(segment));
    if (name === undefined) return undefined;
    reached = disk.path.join(reached, name);
  }
  return disk.identify(reached) === undefined ? undefined : reached;
}

/** The files under the roots, by folded base name. Shallow folders come first, in case the limit is reached. */
export function listFiles(disk: Disk, roots: readonly string[]): Map<string, string[]> {
  const files = new Map<string, string[]>();
  const seen = new Set<string>();
  for (const root of roots) {
    const folders = [root];
    for (let next = 0, entries = 0; next < folders.length && entries < MAX_ENTRIES; next++) {
      const identity = disk.identify(folders[next]);
      if (identity === undefined || seen.has(identity)) continue;
      seen.add(identity);
      for (const entry of disk.list(folders[next])) {
        entries++;
        const full = disk.path.join(folders[next], entry.name);
        const key = fold(entry.name);
        if (!entry.isDirectory()) files.set(key, [...(files.get(key) ?? []), full]);
        else if (!SKIPPED_FOLDERS.has(key)) folders.push(full);
      }
    }
  }
  return files;
}
