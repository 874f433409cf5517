// `npm run icon`: renders media/icon.svg as the PNG that VS Code needs.
import fs from 'node:fs';
import path from 'node:path';
import { launchChromium } from './lib/chromium';
import { PROJECT_ROOT, runScript } from './lib/script';

const MEDIA = path.join(PROJECT_ROOT, 'media');

runScript(async () => {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.setContent(fs.readFileSync(path.join(MEDIA, 'icon.svg'), 'utf8'));
    await page.locator('svg').screenshot({ path: path.join(MEDIA, 'icon.png'), omitBackground: true });
  } finally {
    await browser.close();
  }
});
