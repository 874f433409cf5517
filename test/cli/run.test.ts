import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadProgram } from '../../toolchain/load-program';
import { saveProgram } from '../../toolchain/save-program';
import {
  bootSource,
  C_FIRMWARE,
  CLI,
  EXAMPLES,
  exitWith,
  FIXTURES,
  PRINT_A,
  s1c33,
  scratchFiles,
} from './command';

const HELLO = join(C_FIRMWARE, 'hello.bin');

describe('s1c33 run', () => {
  const file = scratchFiles();
  const runSource = (lines, ...args) => s1c33('run', file('main.s', bootSource(...lines)), ...args);

  const firmware = [
    [C_FIRMWARE, 'translator'],
    [C_FIRMWARE, 'interpreter'],
    [join(FIXTURES, 'firmware', 'speed'), 'translator'],
  ];
  for (const [folder, engine] of firmware) {
    for (const name of readdirSync(folder).filter((name) => /\.(elf|bin|hex|mot)$/.test(name))) {
      it(`prints the expected output of ${name} on the ${engine}`, () => {
        const stdout = readFileSync(join(folder, `${name.split(/[-.]/)[0]}.expected.txt`), 'utf8');
        assert.deepEqual(s1c33('run', join(folder, name), '--engine', engine), {
          status: 0,
          stdout,
          stderr: '',
        });
      }).timeout(120_000);
    }
  }

  it('names the engine and the peak memory in its statistics', () => {
    assert.match(s1c33('run', HELLO, '--stats').stderr, /^engine: +translator\npeak memory: +\d+ MB$/m);
    assert.match(s1c33('run', HELLO, '--stats', '--engine', 'interpreter').stderr, /^engine: +interpreter$/m);
  });

  it('falls back to the interpreter where generating code is forbidden', () => {
    const args = ['--jitless', CLI, 'run', join(C_FIRMWARE, 'calls-O2-stabs.elf'), '--stats'];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    assert.deepEqual([status, stdout], [0, readFileSync(join(C_FIRMWARE, 'calls.expected.txt'), 'utf8')]);
    assert.match(stderr, /^engine: +interpreter$/m);
  });

  it('counts the same clocks at any speed', () => {
    const counts = (speed) => {
      const { status, stderr } = s1c33('run', join(EXAMPLES, 'sleep-alarm.s'), '--stats', '--speed', speed);
      assert.equal(status, 0);
      return stderr.split('host time')[0];
    };
    assert.equal(counts('1000'), counts('unlimited'));
  });

  it('exits with 1 when the firmware reports another code than 0', () => {
    const { status, stdout, stderr } = runSource([...PRINT_A, ...exitWith(256)]);
    assert.deepEqual([status, stdout], [1, 'A']);
    assert.match(stderr, /code 256/);
  });

  it('names the address, word, symbol and line of a fault', () => {
    const { status, stdout, stderr } = runSource(['nop', '.half 0xffff']);
    assert.deepEqual([status, stdout], [3, '']);
    assert.match(stderr, /0xffff/);
    assert.match(stderr, /at 0x00c00006 in .*main\.s:4\n/);
    assert.match(runSource(['nop']).stderr, /at 0x00c00006 just after start \(.*main\.s:3\)/);
    assert.match(runSource(['jp.d start', 'ret']).stderr, /at 0x00c00006 in start\+0x2 \(.*main\.s:4\)/);
  });

  it('refuses an image that wraps round its memory', () => {
    // The 8 KB of internal RAM are mirrored at 0x2000.
    const bytes = new Uint8Array(0x2002).fill(1, 0x2000);
    saveProgram({ segments: [{ address: 0, bytes }], symbols: [], lines: [] }, file('long.hex'));
    const { status, stderr } = s1c33('run', file('long.hex'));
    assert.equal(status, 2);
    assert.match(stderr, /would overwrite 0x00000000 through a mirror/);
  });

  it('exits with 3 from a standby that nothing can end', () => {
    const { status, stderr } = runSource(['slp']);
    assert.equal(status, 3);
    assert.match(stderr, /SLEEP mode, and nothing can wake it/);
  });

  it('exits with 124 at the cycle limit, and keeps the output so far', () => {
    const { status, stdout, stderr } = runSource([...PRINT_A, 'jp 0'], '--max-cycles', '5e6', '--stats');
    assert.deepEqual([status, stdout], [124, 'A']);
    assert.match(stderr, /^cycles: +50000\d\d$/m);
  });

  it('keeps the register log off standard output', () => {
    const { status, stdout, stderr } = runSource(['xld.w %r0,0x60014', 'ld.h [%r0],%r0', ...exitWith(0)]);
    assert.deepEqual([status, stdout], [0, '']);
    assert.match(stderr, /60014/);
  });

  it('starts a program that has no reset vector at its entry point, and skips what has no memory', () => {
    // A word at 0xF000000, then two undefined words at 0x100000; the entry point is the second.
    const records = ['S3070F0000000000E9', 'S30900100000FFFFFFFFEA', 'S70500100002E8'];
    const { status, stderr } = s1c33('run', file('ram.mot', records.join('\n')));
    assert.equal(status, 3);
    assert.match(stderr, /warning: board generic has no memory at 0x0f000000 to 0x0f000001/);
    assert.match(stderr, /at 0x00100002/);
  });

  it('ends quietly when the reader of its output goes away', async () => {
    const source = file('endless.s', bootSource(...PRINT_A, 'jp start'));
    const child = spawn(process.execPath, [CLI, 'run', source], { timeout: 20_000 });
    let stderr = '';
    child.stderr.on('data', (data) => (stderr += data));
    child.stdout.once('data', () => child.stdout.destroy());
    const [status] = await once(child, 'close');
    assert.deepEqual([status, stderr], [141, '']);
  });

  it('plays a stimulus file', () => {
    const events = [{ at: '1ms', pin: 'K60', level: 1 }];
    const stimulus = file('key.stimulus.json', JSON.stringify({ version: 1, events }));
    const waitForKey = ['xbtst [0x402c4],0', 'jreq start', ...exitWith(0)];
    const { status, stderr } = runSource(waitForKey, '--stimulus', stimulus, '--stats');
    assert.equal(status, 0);
    assert.match(stderr, /^emulated time: 0\.0010/m);
  });

  describe('with firmware that trips a check', () => {
    // CLG_PWR is written three times from one place, without its key.
    const lines = [
      'ld.w %r1,3',
      'ld.w %r0,7',
      'again: xld.b [0x40180],%r0',
      'sub %r1,1',
      'jrne again',
      ...exitWith(0),
    ];
    const ID = 'clock-register-locked';

    it('warns once, with the line, the fix and the id', () => {
      const { status, stdout, stderr } = runSource(lines);
      assert.deepEqual([status, stdout], [0, '']);
      assert.match(stderr, /^.*main\.s:5: warning: .+\. .*0x96.*\. \[clock-register-locked\]\n$/);
    });

    it('names the address where there is no source', () => {
      s1c33('asm', file('main.s', bootSource(...lines)), '-o', file('main.elf'));
      saveProgram({ ...loadProgram(file('main.elf')).program, lines: [] }, file('no-lines.elf'));
      assert.match(s1c33('run', file('no-lines.elf')).stderr, /^0x00c0000e <\w+\+0x\w+>: warning: /);
    });

    it('switches checks singly and all at once', () => {
      assert.equal(runSource(lines, '--no-check', ID).stderr, '');
      assert.equal(runSource(lines, '--no-check', 'all').stderr, '');
      assert.match(runSource(lines, '--check', ID, '--no-check', 'all').stderr, /clock-register-locked/);
      const unset = ['add %r1,%r2', ...exitWith(0)];
      assert.equal(runSource(unset).stderr, '');
      assert.match(runSource(unset, '--check', 'all').stderr, /\[uninitialised-read\]/);
    });
  });

  const refusals = {
    'an unknown check': [
      () => ['run', HELLO, '--check', 'uninitialized-read'],
      /Did you mean "uninitialised-read"/,
    ],
    'a bad stimulus file': [
      () => ['run', HELLO, '--stimulus', file('bad.json', '{\n,')],
      /bad\.json:2:1: error/,
    ],
    'no command': [() => [], /Usage/],
    'no program': [() => ['run'], /name a program to run/],
    'a cycle limit that is no number': [() => ['run', HELLO, '--max-cycles', 'ten'], /whole number/],
    'an unknown engine': [() => ['run', HELLO, '--engine', 'steam'], /interpreter/],
    'a speed of 0': [() => ['run', HELLO, '--speed', '0'], /positive multiple/],
    'an unknown board': [() => ['run', HELLO, '--board', 'oak'], /oak: error: no such board.*generic-221/],
    'a missing file': [() => ['run', file('absent.elf')], /absent\.elf: error: .*no such file/],
    'an assembly error': [() => ['run', file('bad.s', bootSource('frob'))], /bad\.s:3:2: error/],
    'a program with nothing loadable': [
      () => ['run', file('far.mot', 'S3070F0000000000E9\nS70500000000FA')],
      /far\.mot: error: nothing can be loaded/,
    ],
  };
  for (const [title, [args, message]] of Object.entries(refusals)) {
    it(`exits with 2 for ${title}`, () => {
      const { status, stdout, stderr } = s1c33(...args());
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /^\s+at .*\.js/m);
    });
  }
});
