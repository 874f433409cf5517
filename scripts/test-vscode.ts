// `npm run test:vscode -- [--version 1.100|1.139] [NAME]...`: runs test/vscode/NAME.e2e.ts, or all of them.
// Each file has a process of its own, so that one that hangs or crashes spoils no other.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { ensureCodeServer } from './lib/code-server';
import { codeServerFor } from './lib/install-code-server';
import { packageExtension } from './lib/package-extension';
import { inTemporaryFolder, PROJECT_ROOT, runScript } from './lib/script';

const TESTS = path.join(PROJECT_ROOT, 'test', 'vscode');
const SUFFIX = '.e2e.ts';
const MOCHA = [require.resolve('mocha/bin/mocha.js'), '--timeout=300000', '--reporter=spec', '--exit'];

function chooseTests(wanted: string[]): string[] {
  const files = fs.readdirSync(TESTS).filter((file) => file.endsWith(SUFFIX));
  const all = files.map((file) => path.basename(file, SUFFIX));
  const unknown = wanted.find((name) => !all.includes(name));
  if (unknown !== undefined) throw new Error(`There is no test ${unknown}. Choose from ${all.join(', ')}.`);
  return wanted.length > 0 ? wanted : all;
}

function passes(name: string, vsix: string): boolean {
  const { status, signal } = spawnSync(process.execPath, [...MOCHA, path.join(TESTS, name + SUFFIX)], {
    cwd: PROJECT_ROOT,
    env: { ...process.env, S1C33_VSIX: vsix },
    stdio: 'inherit',
  });
  if (signal === 'SIGINT') throw new Error('Interrupted.');
  return status === 0;
}

function runTests(names: string[], vsix: string): void {
  const flaky: string[] = [];
  const failed: string[] = [];
  for (const name of names) {
    if (passes(name, vsix)) continue;
    console.log(`${name}${SUFFIX} failed. Running it once more.`);
    (passes(name, vsix) ? flaky : failed).push(name);
  }
  console.log(`${names.length - failed.length} of ${names.length} files passed.`);
  if (flaky.length > 0) console.log(`Passed only at the second try: ${flaky.join(', ')}.`);
  if (failed.length > 0) throw new Error(`Failed twice: ${failed.join(', ')}.`);
}

runScript(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { version: { type: 'string' } },
  });
  const names = chooseTests(positionals);
  if (values.version !== undefined) {
    if (process.env.CODE_SERVER_DIR) throw new Error('Give either --version or CODE_SERVER_DIR, not both.');
    process.env.CODE_SERVER_VERSION = codeServerFor(values.version);
  }
  // A first install takes longer than a test may.
  console.log(`Testing in ${ensureCodeServer()}`);
  await inTemporaryFolder(async (folder) => runTests(names, await packageExtension(folder)));
});
