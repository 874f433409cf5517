import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { C_FIRMWARE, CLI } from '../../cli/command';
import { median, printHeader, printRow, repeat } from '../measure';

/** A start is short and noisy. */
const STARTS_PER_RUN = 5;

function milliseconds(args: string[], output: string): number {
  const started = performance.now();
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  assert.deepEqual({ status, stdout }, { status: 0, stdout: output });
  return performance.now() - started;
}

export function startUp(runs: number): void {
  const output = readFileSync(path.join(C_FIRMWARE, 'hello.expected.txt'), 'utf8');
  const pairs = repeat(runs * STARTS_PER_RUN, () => [
    milliseconds(['-e', '0'], ''),
    milliseconds([CLI, 'run', path.join(C_FIRMWARE, 'hello.bin')], output),
  ]);
  const [bare, hello] = [0, 1].map((column) => median(pairs.map((pair) => pair[column])));
  printHeader('Start to end', '`node -e 0`, ms', '`s1c33 run hello.bin`, ms', 'Difference, ms');
  printRow('median', bare, hello, hello - bare);
}
