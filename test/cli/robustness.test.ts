import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import manifest from '../../package.json';
import { randomRegisterWriters, randomRoms } from '../random-firmware';
import { bootSource, CLI, exitWith, PRINT_A, s1c33, s1c33With, scratchFiles } from './command';

const SPIN = bootSource(...PRINT_A, 'spin: jp spin');

describe('s1c33 --help', () => {
  const file = scratchFiles();

  it('gives every command examples that work', () => {
    const cwd = dirname(file('main.s', bootSource(...exitWith(0))));
    assert.equal(s1c33With({ cwd }, 'asm', 'main.s', '-o', 'firmware.elf').status, 0);
    const commands = [...s1c33('--help').stdout.matchAll(/^ {2}(?!help)([a-z]+) /gm)].map(([, name]) => [
      name,
    ]);
    assert.equal(commands.length, 5);
    for (const command of [[], ...commands]) {
      const { status, stdout } = s1c33(...command, '--help');
      const examples = [...stdout.matchAll(/^ {4}s1c33 (.*)$/gm)].map(([, line]) => line.split(' '));
      assert.deepEqual([status, examples.length > 0], [0, true], stdout);
      for (const example of examples)
        assert.equal(s1c33With({ cwd }, ...example).status, 0, example.join(' '));
    }
  });

  it('has --version beside it', () => {
    assert.deepEqual(s1c33('--version'), { status: 0, stdout: `${manifest.version}\n`, stderr: '' });
  });
});

describe('s1c33 in trouble', () => {
  const file = scratchFiles();
  const withPreload = (code, ...args) =>
    s1c33With({ execArgv: ['--require', file('preload.js', code)] }, ...args);

  it('ends random firmware with a documented status', () => {
    const programs = [
      ...randomRoms(33, 6).map((rom, at) => file(`noise${at}.bin`, rom)),
      ...randomRegisterWriters(33, 3).map((source, at) => file(`noise${at}.s`, source)),
    ];
    for (const program of programs) {
      const { status, stderr } = s1c33('run', program, '--max-cycles', '2e5', '--check', 'all');
      assert.ok([0, 1, 3, 124].includes(status!), stderr);
      assert.doesNotMatch(stderr, /Error|cli\.js/);
    }
  });

  it('prints one line for an unexpected exception, in a command or beside it', () => {
    const fail = '() => { throw new TypeError("odd\\nmore"); }';
    for (const code of [`process.resourceUsage = ${fail};`, `setTimeout(${fail});`]) {
      const program = file('exit.s', bootSource(...exitWith(0)));
      const { status, stderr } = withPreload(code, 'run', program, '--stats');
      assert.equal(status, 70);
      assert.match(stderr, /(^|\n)s1c33: internal error: TypeError: odd\n$/);
    }
  });

  it('refuses one file for two recordings', () => {
    const cwd = file('twice');
    mkdirSync(cwd);
    const { status, stderr } = s1c33With({ cwd }, 'run', file('spin.s', SPIN), '--vcd', 'a', '--report', 'a');
    assert.deepEqual([status, readdirSync(cwd)], [2, []]);
    assert.match(stderr, /named for two outputs/);
  });

  it('keeps a source that an output names in another way', () => {
    mkdirSync(file('real'));
    symlinkSync(file('real'), file('alias'), 'junction');
    const source = file(join('real', 'main.s'), SPIN);
    const { status } = s1c33('asm', source, '-o', file('a.bin'), '--map', file(join('alias', 'main.s')));
    assert.deepEqual([status, readFileSync(source, 'utf8')], [2, SPIN]);
  });

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    it(`leaves whole files and nothing else after ${signal}`, async function () {
      if (process.platform === 'win32') this.skip();
      const cwd = file(signal);
      mkdirSync(cwd);
      const args = [CLI, 'run', file('spin.s', SPIN), '--vcd', 'a.vcd', '--report', 'a.json'];
      const child = spawn(process.execPath, args, { cwd });
      await once(child.stdout, 'data');
      child.kill(signal);
      assert.deepEqual(await once(child, 'close'), [null, signal]);
      assert.deepEqual(readdirSync(cwd).sort(), ['a.json', 'a.vcd']);
      assert.ok(JSON.parse(readFileSync(join(cwd, 'a.json'), 'utf8')).totalClocks > 0);
    });
  }

  describe('the progress line', () => {
    const ERASE = '\x1b[K';
    /** Both streams become one terminal, and the host's clock runs fast. */
    const TERMINAL = `process.stdout.isTTY = process.stderr.isTTY = true;
      process.env.TERM = 'xterm';
      process.stderr.write = (text) => process.stdout.write(text);
      let now = 0;
      performance.now = () => (now += 1000);`;
    const run = (preload, ...lines) =>
      withPreload(
        preload,
        'run',
        file('long.s', bootSource(...lines, 'spin: jp spin')),
        '--max-cycles',
        '1e7',
      );

    it('follows whole lines, and is erased before the last message', () => {
      const { stdout } = run(TERMINAL, ...PRINT_A, 'ld.w %r1,10', 'ld.b [%r0],%r1');
      assert.match(stdout, /^A\n\rRunning: 0\.1 s emulated, 2,000,0\d\d cycles, 20% of the limit/);
      assert.ok(stdout.includes(`${ERASE}\r${ERASE}s1c33: Reached the limit`));
    });

    it('leaves an unfinished line alone', () => {
      assert.match(run(TERMINAL, ...PRINT_A).stdout, /^As1c33: Reached the limit/);
    });

    it('is only for terminals', () => {
      assert.match(run(`${TERMINAL} process.stderr.isTTY = false;`).stdout, /^s1c33: Reached the limit/);
    });
  });
});
