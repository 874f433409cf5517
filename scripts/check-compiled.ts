// Runs the programs of a folder through dist/cli.js on both engines, and fails unless each prints what is expected and trips no check.
// `expected.tsv` has a row for each: its file name, a tab, and the line that it prints.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { type Engine, ENGINES } from '../emulator/machine';
import { InputError } from '../toolchain/diagnostics';
import { readInputFile } from '../toolchain/files';
import { decodeText } from '../toolchain/text';

const CLI = join(__dirname, '..', 'dist', 'cli.js');
const MAX_CYCLES = '1e10';
const FINDING = /: warning: .* \[[a-z\d-]+\]$/m;

function readExpectations(folder: string): [name: string, output: string][] {
  const path = join(folder, 'expected.tsv');
  const rows = decodeText(readInputFile(path))
    .split(/\r?\n/)
    .flatMap((row, at): [string, string][] => {
      if (row.trim() === '' || row.startsWith('#')) return [];
      const tab = row.indexOf('\t');
      if (tab < 0) throw InputError.at(path, 'expected a file name, a tab and a line of output', at + 1);
      return [[row.slice(0, tab), `${row.slice(tab + 1)}\n`]];
    });
  if (rows.length === 0) throw InputError.at(path, 'no programs are listed');
  return rows;
}

function passes(path: string, expected: string, engine: Engine): boolean {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [CLI, 'run', path, '--engine', engine, '--max-cycles', MAX_CYCLES],
    {
      encoding: 'utf8',
    },
  );
  if (status === 0 && stdout === expected) {
    if (!FINDING.test(stderr)) return true;
    console.error(`${path} (${engine}): a firmware check tripped\n${stderr}`.trimEnd());
    return false;
  }
  const difference = `expected ${JSON.stringify(expected)}, got ${JSON.stringify(stdout)}`;
  console.error(`${path} (${engine}): ${difference} and exit status ${status}\n${stderr}`.trimEnd());
  return false;
}

function check(folder: string): boolean {
  const expectations = readExpectations(folder);
  const results = ENGINES.map((engine) => {
    const passed = expectations.filter(([name, output]) => passes(join(folder, name), output, engine)).length;
    console.log(`${engine}: ${passed} of ${expectations.length} programs print their expected output`);
    return passed === expectations.length;
  });
  return results.every(Boolean);
}

if (process.argv.length !== 3) {
  console.error('Usage: tsx scripts/check-compiled.ts FOLDER');
  process.exit(2);
}
try {
  process.exitCode = check(process.argv[2]) ? 0 : 1;
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
