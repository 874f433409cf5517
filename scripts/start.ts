// `npm start`: packages the extension and opens examples/ with it.
import path from 'node:path';
import { CACHE_FOLDER, CodeServer, ensureCodeServer } from './lib/code-server';
import { packageExtension } from './lib/package-extension';
import { hasCommand, PROJECT_ROOT, runCommand, runScript } from './lib/script';

const EXAMPLES = path.join(PROJECT_ROOT, 'examples');
const FIRST_STEP = 'Open hello.s and press F5.';

function openInDesktop(vsix: string): void {
  runCommand('code', ['--install-extension', vsix, '--force']);
  runCommand('code', ['--new-window', EXAMPLES]);
  console.log(`\nThe extension is installed in VS Code. ${FIRST_STEP}`);
}

async function openInCodeServer(vsix: string): Promise<void> {
  const port = process.env.PORT || '8080';
  if (!/^\d+$/.test(port) || Number(port) > 0xffff) {
    throw new Error(`PORT is ${port}; it must be a number from 0 to 65535.`);
  }
  const server = new CodeServer(ensureCodeServer(), path.join(CACHE_FOLDER, 'profile'));
  server.installExtension(vsix);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => void server.stop());
  const url = await server
    .start(EXAMPLES, Number(port), ['--auth=password'])
    .catch(async (error: unknown) => {
      await server.stop();
      if (!server.log.includes('EADDRINUSE')) throw error;
      throw new Error(`Port ${port} is in use. Set PORT to another, or to 0 for any free one.`);
    });
  console.log(`\nVS Code is at ${url}\nIts password is in ${server.configFile}`);
  console.log(`${FIRST_STEP} Ctrl+C here stops the server.`);
}

runScript(async () => {
  const vsix = await packageExtension(PROJECT_ROOT);
  if (hasCommand('code')) openInDesktop(vsix);
  else await openInCodeServer(vsix);
});
