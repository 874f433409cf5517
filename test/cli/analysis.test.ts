import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { C_FIRMWARE, EXAMPLES, s1c33, scratchFiles } from './command';

const sum = (numbers) => numbers.reduce((all, one) => all + one, 0);

describe('s1c33 run with an analysis', () => {
  const file = scratchFiles();
  const source = join(C_FIRMWARE, 'calls.c');

  function analyse(program, ...more) {
    const flags = ['--profile', file('p'), '--coverage', file('c'), '--report', file('r')];
    const run = s1c33('run', program, '--stats', ...flags, ...more);
    const [profile, lcov, report] = ['p', 'c', 'r'].map((name) => readFileSync(file(name), 'utf8'));
    return { ...run, profile: JSON.parse(profile), lcov, report: JSON.parse(report) };
  }

  for (const program of [
    join(C_FIRMWARE, 'calls-O2-dwarf2.elf'),
    join(C_FIRMWARE, 'hello.bin'),
    ...readdirSync(EXAMPLES).flatMap((name) =>
      /dma|sleep|trap/.test(name) && name.endsWith('.s') ? join(EXAMPLES, name) : [],
    ),
  ]) {
    it(`accounts for every clock of ${program.split(/[\\/]/).at(-1)}, and changes nothing`, () => {
      const limit = ['--max-cycles', '2e6'];
      const plain = s1c33('run', program, '--stats', ...limit);
      const [cycles, seconds] = [/^cycles: +(\d+)/m, /^emulated time: (\S+)/m].map((figure) =>
        Number(figure.exec(plain.stderr)[1]),
      );
      const { status, stdout, report, profile } = analyse(program, ...limit);
      assert.deepEqual([status, stdout], [plain.status, plain.stdout]);
      assert.equal(report.totalClocks, cycles);
      assert.equal(sum(profile.nodes.map(({ hitCount }) => hitCount)), cycles);
      assert.ok(Math.abs(sum(profile.timeDeltas) / 1e6 - seconds) < 1e-4);
    });
  }

  it('shows DMA and standby apart', () => {
    const { clocks } = analyse(join(EXAMPLES, 'adc-idma.s'), '--max-cycles', '2e6').report;
    assert.deepEqual([clocks.dma > 0, clocks.standby], [true, 0]);
    const asleep = analyse(join(EXAMPLES, 'sleep-alarm.s')).report.clocks;
    assert.deepEqual([asleep.dma, asleep.standby > asleep.program], [0, true]);
  });

  it('names a handler that begins at a local label', () => {
    const { deepestStack } = analyse(join(EXAMPLES, 'adc-idma.s')).report;
    // The PC, the PSR and %r0 to %r9.
    assert.deepEqual([deepestStack.bytes, deepestStack.path], [48, ['(interrupt: A/D)', 'on_samples']]);
  });

  it('leaves the machine in the very state that a plain run does', () => {
    const program = join(EXAMPLES, 'adc-idma.s');
    s1c33('run', program, '--save-state', file('plain'));
    analyse(program, '--save-state', file('analysed'));
    assert.ok(readFileSync(file('analysed')).equals(readFileSync(file('plain'))));
  });

  it('gives the coverage that calls.c implies', () => {
    const { report, lcov, profile } = analyse(join(C_FIRMWARE, 'calls-O0-stabs.elf'));
    const record = lcov
      .split('end_of_record')
      .find((text) => text.includes(`SF:${source}\n`))
      .split('\n');
    // fib(15) makes 2 F(16) - 1 calls, of which F(16) = 987 are leaves.
    const calls = {
      fib: 1973,
      factorial: 10,
      classify: 8,
      seven: 1,
      total: 1,
      sort: 1,
      big_frame: 1,
      main: 1,
    };
    for (const [name, count] of Object.entries(calls))
      assert.ok(record.includes(`FNDA:${count},${name}`), name);
    const counts = {
      10: 10,
      12: 1,
      14: 9,
      21: 1973,
      22: 987,
      23: 986,
      36: 6,
      37: 5,
      45: 1,
      51: 2,
      59: 39,
      75: 301,
      76: 300,
      90: 8,
    };
    for (const [line, count] of Object.entries(counts))
      assert.ok(record.includes(`DA:${line},${count}`), line);
    const outcomes = (line) =>
      record.filter((row) => row.startsWith(`BRDA:${line},`)).map((row) => Number(row.split(',')[3]));
    assert.deepEqual(outcomes(21).sort(), [986, 987]);
    assert.deepEqual(outcomes(9).sort(), [0, 10]);
    const fib = report.functions.find(({ name }) => name === 'fib');
    const inFib = report.lines.filter(({ file, line }) => file === source && line >= 19 && line <= 24);
    assert.equal(sum(inFib.map(({ clocks }) => clocks)), fib.selfClocks);
    assert.equal(fib.totalClocks, fib.selfClocks);
    const frames = profile.nodes.filter(({ callFrame }) => callFrame.functionName === 'fib');
    assert.equal(frames.length, 15);
    assert.equal(frames[0].callFrame.url, pathToFileURL(source).href);
    assert.deepEqual(report.deepestStack.path.slice(0, 3), ['_start', 'main', 'big_frame']);
  });

  it('refuses a bad path before the run, and leaves nothing behind', () => {
    const before = readdirSync(dirname(file('x')));
    const program = join(C_FIRMWARE, 'hello.bin');
    const { status, stdout, stderr } = s1c33(
      'run',
      program,
      '--profile',
      file('x'),
      '--report',
      file('no/r'),
    );
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /no such file or folder/);
    assert.match(
      s1c33('run', program, '--profile', file('x'), '--report', file('x')).stderr,
      /a file of their own/,
    );
    assert.deepEqual(readdirSync(dirname(file('x'))), before);
  });
});
