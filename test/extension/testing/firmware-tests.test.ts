import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { runChild } from '../../../extension/testing/child';
import { coverageTotals } from '../../../extension/testing/coverage-totals';
import { runArguments, stimulusFor } from '../../../extension/testing/launch';
import { EXAMPLES } from '../../cli/command';

const CLI = path.join(__dirname, '../../..', 'dist', 'cli.js');

describe('A firmware test', () => {
  let cwd;
  before(() => (cwd = fs.mkdtempSync(path.join(os.tmpdir(), 's1c33 tests (a) '))));
  after(() => fs.rmSync(cwd, { recursive: true }));

  function source(...lines) {
    const file = path.join(cwd, '-a.test.s');
    fs.writeFileSync(file, ['\t.word boot', 'boot:', ...lines, ''].join('\n'));
    return file;
  }

  async function run(program, launch = {}, maxCycles = 1e6, cancel = new AbortController()) {
    let output = '';
    const args = runArguments({ program, cwd, stimulus: stimulusFor(program), ...launch }, maxCycles);
    const verdict = await runChild([CLI, ...args], {
      cwd,
      signal: cancel.signal,
      decode: String,
      write(text) {
        output += text;
        if (maxCycles === 0) cancel.abort();
      },
    });
    return { problems: [], ...verdict, output };
  }

  for (const name of ['checksum', 'button']) {
    it(`passes for the example ${name}.test.s`, async () => {
      const verdict = await run(path.join(EXAMPLES, 'tests', `${name}.test.s`));
      assert.deepEqual(verdict, { state: 'passed', problems: [], output: '' });
    });
  }

  it('fails with its exit code, and is assembled with the defines', async () => {
    const program = source('ld.w %r0,CODE', 'xld.w [0x60008],%r0');
    const { state, problems } = await run(program, { assembler: { defines: { CODE: 7 } } });
    assert.deepEqual([state, problems], ['failed', [{ message: 'The firmware exited with code 7.' }]]);
  });

  for (const [cause, lines, message] of [
    ['the cycle limit', ['nop', 'spin: jp spin'], /limit of 1000000 cycles/],
    ['a standby that cannot end', ['halt', 'nop'], /nothing can wake it/],
  ] as const) {
    it(`fails at the line of ${cause}`, async () => {
      const program = source(...lines);
      const { state, problems } = await run(program);
      assert.deepEqual([state, problems[0].file, problems[0].line], ['failed', program, 4]);
      assert.match(problems[0].message, message);
    });
  }

  it('is an error at each line that does not assemble', async () => {
    const { state, problems } = await run(source('frob %r0', 'jp nowhere'));
    assert.deepEqual([state, problems.map(({ line }) => line)], ['errored', [3, 4]]);
  });

  it('is an error on an unknown board', async () => {
    const { state, problems } = await run(source('nop'), { board: 'nonesuch' });
    assert.equal(state, 'errored');
    assert.match(problems[0].message, /nonesuch/);
  });

  it('shows its output, and is skipped when cancelled', async () => {
    const program = source("xld.w %r0,'A'", 'xld.b [0x60000],%r0', 'spin: jp spin');
    assert.deepEqual(await run(program, {}, 0), { state: 'skipped', problems: [], output: 'A' });
  });
});

describe('Coverage of several tests', () => {
  it('adds up lines, jumps and calls, wherever each program has the code', () => {
    const report = (address, taken, notTaken) => ({
      lines: [
        {
          file: 'a.c',
          line: 3,
          clocks: 9,
          count: taken + notTaken,
          branches: [{ address, taken, notTaken }],
        },
      ],
      functions: [{ name: 'f', address, file: 'a.c', line: 2, calls: 1, selfClocks: 9, totalClocks: 9 }],
    });
    assert.deepEqual(coverageTotals([report(0x100, 2, 0), report(0x200, 0, 3)]).get('a.c'), {
      lines: new Map([[3, { count: 5, jumps: [{ taken: 2, notTaken: 3 }] }]]),
      functions: new Map([['f', { line: 2, calls: 2 }]]),
    });
  });
});
