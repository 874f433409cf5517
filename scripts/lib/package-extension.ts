import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import { name, version } from '../../package.json';
import { PROJECT_ROOT, runCommand } from './script';

/**
 * Bundles and packages the extension into `folder`, and returns the .vsix.
 * It builds in a temporary folder, so runs cannot disturb each other or ship a stale file from dist/.
 */
export async function packageExtension(folder: string): Promise<string> {
  const staging = fs.mkdtempSync(path.join(os.tmpdir(), 's1c33-package-'));
  try {
    for (const file of await listFiles({ cwd: PROJECT_ROOT, packageManager: PackageManager.None })) {
      if (!file.startsWith('dist/')) fs.cpSync(path.join(PROJECT_ROOT, file), path.join(staging, file));
    }
    fs.copyFileSync(path.join(PROJECT_ROOT, '.vscodeignore'), path.join(staging, '.vscodeignore'));
    const webpack = [
      require.resolve('webpack/bin/webpack.js'),
      '--env',
      `dist=${path.join(staging, 'dist')}`,
    ];
    runCommand(process.execPath, webpack, { cwd: PROJECT_ROOT });
    const packagePath = path.join(folder, `${name}-${version}.vsix`);
    await createVSIX({
      cwd: staging,
      packagePath,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
    return packagePath;
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}
