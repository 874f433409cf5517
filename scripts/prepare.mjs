// Builds dist/ when npm packs the project. Plain JavaScript, because the build tools may be missing:
// in a global install from a git URL, npm does not fetch them.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import process from 'node:process';

const WEBPACK = 'node_modules/webpack/bin/webpack.js';
const { npm_execpath: npm, npm_config_global: global, npm_config_install_links: copies } = process.env;

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(WEBPACK)) {
  // npm would report success, and leave a link to a temporary clone that it has deleted.
  if (global === 'true' && copies !== 'true') {
    process.stderr.write('To install s1c33 globally from git, add --install-links to the command.\n');
    process.exit(1);
  }
  node(npm, 'ci', '--prefix=.', '--global=false', '--location=project', '--include=dev', '--ignore-scripts');
}
node(WEBPACK);
