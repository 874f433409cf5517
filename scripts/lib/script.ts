import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import spawn from 'cross-spawn';

export const PROJECT_ROOT = path.resolve(__dirname, '..', '..');

/** Runs a script's body; a failure is reported as its message alone. */
export function runScript(body: () => Promise<void>): void {
  body().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
}

/** Runs a command to its end and returns its standard output; throws with its last words if it fails. */
export function runCommand(
  command: string,
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): string {
  const result = spawn.sync(command, args, { ...options, encoding: 'utf8', maxBuffer: Infinity });
  if (result.status === 0) return result.stdout;
  const cause = result.error?.message ?? `${result.stdout}${result.stderr}`.split('\n').slice(-30).join('\n');
  throw new Error(`\`${[command, ...args].join(' ')}\` failed:\n${cause}`);
}

export async function inTemporaryFolder<Result>(
  use: (folder: string) => Result | Promise<Result>,
): Promise<Result> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 's1c33-'));
  try {
    return await use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

export function hasCommand(command: string): boolean {
  return spawn.sync(command, ['--version'], { stdio: 'ignore' }).status === 0;
}
