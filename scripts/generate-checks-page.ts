// `npm run checks-page`: rewrites docs/firmware-checks.md from the catalogue.
import fs from 'node:fs';
import { buildChecksPage, CHECKS_PAGE } from './lib/checks-page';
import { runScript } from './lib/script';

runScript(async () => fs.writeFileSync(CHECKS_PAGE, await buildChecksPage()));
