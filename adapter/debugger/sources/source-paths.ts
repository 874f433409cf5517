import { type Disk, fold, followSegments, HOST_DISK, listFiles } from './source-disk';

export interface SourceOptions {
  /** From folders as the compiler knew them to folders on this disk. */
  readonly sourceFileMap?: Readonly<Record<string, string>>;
  readonly programFolder?: string;
  readonly workspaceFolder?: string;
  readonly disk?: Disk;
}

/** Reads a path of any system. `..` is kept only at the start. */
function segmentsOf(file: string): string[] {
  const segments: string[] = [];
  for (const segment of file.split(/[\\/]/)) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return segments;
}

export function baseName(file: string): string {
  return segmentsOf(file).at(-1) ?? file;
}

function commonStart(a: readonly string[], b: readonly string[]): number {
  const differs = a.findIndex((segment, at) => at >= b.length || fold(segment) !== fold(b[at]));
  return differs < 0 ? a.length : differs;
}

function commonEnd(a: string, b: string): number {
  return commonStart(segmentsOf(a).reverse(), segmentsOf(b).reverse());
}

/** How many segments match at the end. Case only breaks ties. */
function likeness(a: string, b: string): number {
  return commonEnd(a, b) + (baseName(a) === baseName(b) ? 0.5 : 0);
}

/** Whether one name is the end of the other, as `io.h` is of `C:/fw/io.h`. */
function mayBeOneFile(a: string, b: string): boolean {
  const lengths = [a, b].map((file) => segmentsOf(file).filter((segment) => segment !== '..').length);
  return commonEnd(a, b) >= Math.min(...lengths);
}

function best(files: readonly string[], score: (file: string) => number): string[] {
  const scores = files.map(score);
  const highest = Math.max(...scores);
  return files.filter((_, at) => scores[at] === highest);
}

/** Translates between the file names in a program's line table and the paths that the editor uses. */
export class SourcePaths {
  private readonly disk: Disk;
  /** Longest prefix first. */
  private readonly rules: readonly { from: string[]; to: string }[];
  private readonly roots: readonly string[];
  private readonly filesByBaseName = new Map<string, string[]>();
  private readonly found = new Map<string, string | undefined>();
  private listing?: Map<string, string[]>;

  /** Relative paths start from `directory`. The disk is not read until a file is asked for. */
  constructor(
    files: readonly string[],
    readonly directory: string,
    { sourceFileMap = {}, programFolder, workspaceFolder, disk = HOST_DISK }: SourceOptions = {},
  ) {
    this.disk = disk;
    this.roots = [programFolder, directory, workspaceFolder].filter((root) => root !== undefined);
    this.rules = Object.entries(sourceFileMap)
      .map(([from, to]) => ({ from: segmentsOf(from), to: disk.path.resolve(directory, to) }))
      .sort((a, b) => b.from.length - a.from.length);
    for (const file of files) {
      const { to, rest } = this.mapped(file) ?? {};
      const key = fold(baseName(to !== undefined && rest?.length === 0 ? to : file));
      this.filesByBaseName.set(key, [...(this.filesByBaseName.get(key) ?? []), file]);
    }
  }

  /** The program's names for an editor's file. The editor's spelling is used for them from then on. */
  programFiles(editorPath: string): readonly string[] {
    const identity = this.disk.identify(this.disk.path.resolve(this.directory, editorPath));
    if (identity === undefined) return [];
    const files = [...new Set([...this.namesakes(editorPath), ...this.namesakes(identity)])].filter(
      (file) => {
        const known = this.editorPath(file);
        if (known !== undefined) return this.disk.identify(known) === identity;
        // The user's file may lie outside the search, or be one of several that fit equally well.
        return !this.mapped(file) && this.candidates(file, [editorPath]).includes(editorPath);
      },
    );
    for (const file of files) this.found.set(file, editorPath);
    return files;
  }

  /** Undefined if the file is not on this disk, or if several fit equally well. */
  editorPath(programFile: string): string | undefined {
    if (!this.found.has(programFile)) this.found.set(programFile, this.find(programFile));
    return this.found.get(programFile);
  }

  private namesakes(file: string): readonly string[] {
    return this.filesByBaseName.get(fold(baseName(file))) ?? [];
  }

  private mapped(file: string): { to: string; rest: string[] } | undefined {
    const segments = segmentsOf(file);
    const rule = this.rules.find(({ from }) => commonStart(from, segments) === from.length);
    return rule && { to: rule.to, rest: segments.slice(rule.from.length) };
  }

  private find(file: string): string | undefined {
    const { disk, roots } = this;
    const mapped = this.mapped(file);
    if (mapped) return followSegments(disk, mapped.to, mapped.rest);
    const asWritten = roots
      .map((root) => disk.path.resolve(root, file))
      .find((full) => disk.identify(full) !== undefined);
    if (asWritten !== undefined) return asWritten;
    const home = segmentsOf(roots[0]);
    const nearest = best(this.candidates(file), (other) => commonStart(home, segmentsOf(other)));
    const shallowest = best(nearest, (other) => -segmentsOf(other).length);
    return shallowest.length === 1 ? shallowest[0] : undefined;
  }

  /** The files that end most like a program's file, but for those that another of its files has a claim to. */
  private candidates(file: string, more: readonly string[] = []): string[] {
    this.listing ??= listFiles(this.disk, this.roots);
    const rivals = this.namesakes(file).filter((other) => !mayBeOneFile(file, other));
    const unclaimed = [...(this.listing.get(fold(baseName(file))) ?? []), ...more].filter((candidate) =>
      rivals.every((rival) => !this.claims(rival, candidate, likeness(file, candidate))),
    );
    return best(unclaimed, (candidate) => likeness(file, candidate));
  }

  /** Whether a file is at least that like a candidate, and has no better one. */
  private claims(file: string, candidate: string, least: number): boolean {
    if (this.mapped(file)) return this.editorPath(file) === candidate;
    const own = likeness(file, candidate);
    const others = this.listing?.get(fold(baseName(file))) ?? [];
    return own > least || (own === least && others.every((other) => likeness(file, other) <= own));
  }
}
