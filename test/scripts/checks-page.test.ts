import assert from 'node:assert/strict';
import fs from 'node:fs';
import { buildChecksPage, CHECKS_PAGE } from '../../scripts/lib/checks-page';

describe('The page of firmware checks', () => {
  it('is current; if not, run `npm run checks-page`', async () => {
    assert.equal(fs.readFileSync(CHECKS_PAGE, 'utf8'), await buildChecksPage());
  });
});
