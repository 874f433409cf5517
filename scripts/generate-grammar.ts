// `npm run grammar`: rewrites the TextMate grammar.
import fs from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { buildGrammar, GRAMMAR_FILE } from './lib/grammar';
import { runScript } from './lib/script';

runScript(async () => {
  const options = { ...(await resolveConfig(GRAMMAR_FILE)), filepath: GRAMMAR_FILE };
  fs.writeFileSync(GRAMMAR_FILE, await format(JSON.stringify(buildGrammar()), options));
});
