// Runs the programs of a folder through dist/cli.js on both engines, and fails unless each prints what is expected and trips no check.
// Each must also disassemble to source that assembles to the same bytes.
// `expected.tsv` has a row for each: its file name, a tab, and the line that it prints.
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Engine, ENGINES } from '../emulator/machine';
import { InputError } from '../toolchain/diagnostics';
import { readInputFile } from '../toolchain/files';
import { loadProgram } from '../toolchain/load-program';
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

function s1c33(...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', maxBuffer: Infinity });
}

function contentsOf(path: string): string {
  return loadProgram(path)
    .program.segments.map(({ address, bytes }) => `${address}:${Buffer.from(bytes).toString('hex')}`)
    .sort()
    .join();
}

function reassembles(path: string): boolean {
  const folder = mkdtempSync(join(tmpdir(), 's1c33-'));
  try {
    const [source, image] = [join(folder, 'program.s'), join(folder, 'program.elf')];
    writeFileSync(source, s1c33('disasm', '--source', path).stdout);
    const { status, stderr } = s1c33('asm', source, '-o', image);
    if (status === 0 && contentsOf(image) === contentsOf(path)) return true;
    console.error(`${path}: its disassembly does not give the same bytes\n${stderr}`.trimEnd());
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function passes(path: string, expected: string, engine: Engine): boolean {
  const { status, stdout, stderr } = s1c33('run', path, '--engine', engine, '--max-cycles', MAX_CYCLES);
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
  const same = expectations.filter(([name]) => reassembles(join(folder, name))).length;
  console.log(`disasm --source: ${same} of ${expectations.length} programs reassemble to the same bytes`);
  return results.every(Boolean) && same === expectations.length;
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
