import { realpathSync } from 'node:fs';
import path from 'node:path';

/** Translates between the file names in a program's line table and the paths that the editor uses. */
export class SourcePaths {
  private readonly filesByIdentity = new Map<string, string[]>();
  private readonly editorSpellings = new Map<string, string>();

  /** Relative names are taken from `directory`. */
  constructor(
    files: readonly string[],
    readonly directory: string,
  ) {
    for (const file of files) {
      const identity = this.identify(file);
      this.filesByIdentity.set(identity, [...(this.filesByIdentity.get(identity) ?? []), file]);
    }
  }

  /** The program's names for an editor's file. The editor's spelling is used for them from then on. */
  programFiles(editorPath: string): readonly string[] {
    const files = this.filesByIdentity.get(this.identify(editorPath)) ?? [];
    for (const file of files) this.editorSpellings.set(file, editorPath);
    return files;
  }

  editorPath(programFile: string): string {
    return this.editorSpellings.get(programFile) ?? path.resolve(this.directory, programFile);
  }

  /** The same for every spelling of one file. */
  private identify(file: string): string {
    let resolved = path.resolve(this.directory, file);
    try {
      resolved = realpathSync.native(resolved);
    } catch {
      // A source that is not on this disk is still known by its name.
    }
    return process.platform === 'win32' ? resolved.toLowerCase() : resolved;
  }
}
