// `npm run package`: writes the .vsix into the project's root.
import { packageExtension } from './lib/package-extension';
import { PROJECT_ROOT, runScript } from './lib/script';

runScript(async () => {
  await packageExtension(PROJECT_ROOT);
});
