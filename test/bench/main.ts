// Measures the built dist/cli.js in child processes, prints Markdown tables, and fails on any wrong output.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { runScript } from '../../scripts/lib/script';
import { assembler } from './sections/assembler';
import { coldCode } from './sections/cold-code';
import { debugData } from './sections/debug-data';
import { debugging } from './sections/debugging';
import { history } from './sections/history';
import { standby } from './sections/standby';
import { startUp } from './sections/start-up';
import { peripherals, programs } from './sections/throughput';
import { views } from './sections/views';

const SECTIONS = new Map<string, (runs: number) => void | Promise<void>>([
  ['programs', programs],
  ['peripherals', peripherals],
  ['standby', standby],
  ['cold-code', coldCode],
  ['start-up', startUp],
  ['debugging', debugging],
  ['history', history],
  ['views', views],
  ['debug-data', debugData],
  ['assembler', assembler],
]);

runScript(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { runs: { type: 'string', default: '3' } },
  });
  const runs = Number(values.runs);
  const all = [...SECTIONS.keys()];
  if (!Number.isInteger(runs) || runs < 1 || positionals.some((name) => !SECTIONS.has(name)))
    throw new Error(`Usage: npm run bench -- [--runs N] [${all.join('|')}]...`);
  console.log(`${cpus()[0]?.model}, Node ${process.version}. The best of ${runs}, unless marked otherwise.`);
  for (const name of positionals.length > 0 ? positionals : all) await SECTIONS.get(name)!(runs);
});
