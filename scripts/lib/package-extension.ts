import fs from 'node:fs';
import path from 'node:path';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import { name, version } from '../../package.json';
import { inTemporaryFolder, PROJECT_ROOT, runCommand } from './script';

const MAX_BYTES = 3_000_000;

/**
 * Bundles the extension and packages the manifest's `files` into `folder`, and returns the .vsix.
 * It builds in a temporary folder, so runs cannot disturb each other or ship a stale file from dist/.
 */
export function packageExtension(folder: string): Promise<string> {
  return inTemporaryFolder(async (staging) => {
    for (const file of await listFiles({ cwd: PROJECT_ROOT, packageManager: PackageManager.None })) {
      if (!file.startsWith('dist/')) fs.cpSync(path.join(PROJECT_ROOT, file), path.join(staging, file));
    }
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
    const { size } = fs.statSync(packagePath);
    if (size > MAX_BYTES) throw new Error(`${packagePath} has ${size} bytes; the limit is ${MAX_BYTES}.`);
    return packagePath;
  });
}
