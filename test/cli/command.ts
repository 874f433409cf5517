import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const CLI = join(__dirname, '..', '..', 'dist', 'cli.js');
export const FIXTURES = join(__dirname, '..', 'fixtures');
export const EXAMPLES = join(__dirname, '..', '..', 'examples');
export const C_FIRMWARE = join(FIXTURES, 'firmware', 'c');

export function s1c33(...args) {
  return s1c33With({}, ...args);
}

export function s1c33With({ execArgv = [], ...options }, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...execArgv, CLI, ...args], {
    encoding: 'utf8',
    timeout: 100_000,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Gives a suite a temporary folder: the result names a file there, and writes it if given contents. */
export function scratchFiles() {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 's1c33-'))));
  after(() => rmSync(folder, { recursive: true }));
  return (name, contents?) => {
    const path = join(folder, name);
    if (contents !== undefined) writeFileSync(path, contents);
    return path;
  };
}

/** A source file that boots into the given lines, the first of which is line 3. */
export function bootSource(...lines) {
  return ['\t.word start', 'start:', ...lines.map((line) => `\t${line}`), ''].join('\n');
}

export const PRINT_A = ['xld.w %r0,0x60000', 'xld.w %r1,65', 'ld.b [%r0],%r1'];

export function exitWith(code) {
  return ['xld.w %r0,0x60008', `xld.w %r1,${code}`, 'ld.w [%r0],%r1'];
}
