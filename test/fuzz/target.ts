import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Random } from './random';

export interface Target {
  /** A file's name and its damaged contents. */
  make(random: Random, folder: string): [name: string, contents: Uint8Array | string];
  /** Uses the file as the product does. It may throw nothing but an `InputError`. */
  use(file: string): void;
}

/** The wording of JavaScript's own errors, which a broad `catch` may pass off as an explanation. */
const UNCLEAR =
  /Cannot read properties|Cannot destructure|is not a function or|\w\.\w+ is not a function|is not iterable|Maximum call stack|Invalid (typed )?array length/;

/** The files in the folders, which count from the project's root. */
export function seedFiles(pattern: RegExp, ...folders: string[]): Buffer[] {
  return folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => pattern.test(name))
      .sort()
      .map((name) => readFileSync(path.join(folder, name))),
  );
}

export function once<Value>(make: (folder?: string) => Value): (folder?: string) => Value {
  let value: Value | undefined;
  return (folder) => (value ??= make(folder));
}

/** Runs `action`, which may refuse with an error of the named class. */
export function allowing(refusal: string, action: () => unknown): void {
  try {
    action();
  } catch (error) {
    if (!error.constructor.name.endsWith(refusal) || UNCLEAR.test(error.message)) throw error;
  }
}

export function writeCase(target: Target, seed: number, index: number, folder: string): string {
  const [name, contents] = target.make(new Random(seed, index), folder);
  const file = path.join(folder, name);
  writeFileSync(file, contents);
  return file;
}

/** Returns whether the file was accepted; throws a finding. */
export function tryCase(target: Target, file: string): boolean {
  let accepted = false;
  allowing('InputError', () => {
    target.use(file);
    accepted = true;
  });
  return accepted;
}
