// Checks that, outside the checkout, npm installs a working `s1c33` from the tarball and from a git URL.
// The URL gives the last commit; the tarball, the working tree.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { name, version } from '../package.json';
import { inTemporaryFolder, PROJECT_ROOT, runCommand, runScript } from './lib/script';

function checkLockFile(): void {
  const lock = fs.readFileSync(path.join(PROJECT_ROOT, 'package-lock.json'), 'utf8');
  assert.ok(!lock.includes('"resolved":'), 'package-lock.json names a registry host in a "resolved" field.');
}

function checkInstall(source: string, cwd: string, global = false): void {
  fs.mkdirSync(cwd);
  fs.writeFileSync(path.join(cwd, 'package.json'), '{ "private": true }');
  const scope = global ? ['--global', '--install-links', '--prefix', cwd] : [];
  runCommand('npm', ['install', ...scope, '--no-audit', '--no-fund', '--prefer-offline', source], { cwd });
  const modules = runCommand('npm', ['root', ...scope], { cwd }).trim();
  const globalBin = process.platform === 'win32' ? cwd : path.join(cwd, 'bin');
  const bin = global ? globalBin : path.join(modules, '.bin');
  const s1c33 = (...args: string[]): string => runCommand(path.join(bin, 's1c33'), args, { cwd });
  const example = (file: string): string => path.join(modules, name, 'examples', file);
  assert.equal(s1c33('--version').trim(), version);
  assert.equal(s1c33('run', example('hello.s')), 'Hello, S1C33!\n');
  // These options load code that is bundled apart.
  s1c33('run', example('hello.s'), '--board', example('controller.board.json'), '--save-state', 'saved');
  assert.ok(fs.statSync(path.join(cwd, 'saved')).size > 0, 'The saved state is empty.');
  console.log(`${source} installs a working s1c33${global ? ' globally' : ''}.`);
}

runScript(() =>
  inTemporaryFolder((folder) => {
    checkLockFile();
    runCommand('npm', ['pack', '--pack-destination', folder], { cwd: PROJECT_ROOT });
    checkInstall(path.join(folder, `${name}-${version}.tgz`), path.join(folder, 'from tarball'));
    const url = `git+${pathToFileURL(PROJECT_ROOT).href}`;
    checkInstall(url, path.join(folder, 'global from git'), true);
    checkInstall(url, path.join(folder, 'from git'));
  }),
);
