import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, EXAMPLES, exitWith, s1c33With, scratchFiles } from './command';

const ECHO = join(EXAMPLES, 'serial-echo.s');
const IDLE = 'idle:\n';
/** 16-bit timer 0 has HSDMA channel 0 copy a byte of RAM onto itself at 5 kHz, for an hour. */
const BUSY = [
  ['b', 0x40298, 6],
  ['w', 0x48220, 0x80ffffff],
  ['w', 0x48224, 0],
  ['w', 0x48228, 0],
  ['h', 0x4822c, 1],
  ['b', 0x40147, 0b1000],
  ['w', 0x48180, 3999 << 16],
  ['b', 0x48186, 3],
].flatMap(([size, address, value]) => [`xld.w %r0,${value}`, `xld.${size} [${address}],%r0`]);

describe('The serial console of s1c33 run', () => {
  const file = scratchFiles();
  /** The echo example, with lines that run once the channel is set up. */
  const echoWith = (...lines) =>
    file(
      'echo.s',
      readFileSync(ECHO, 'utf8').replace(IDLE, `${lines.map((line) => ` ${line}\n`).join('')}${IDLE}`),
    );
  const start = (program) => spawn(process.execPath, [CLI, 'run', program], { timeout: 20_000 });

  it('loses nothing of a long input, and takes the same clocks from a file as from a pipe', () => {
    const text = `${'the quick brown fox\n'.repeat(2000)}.`;
    const fast = file('fast.s', readFileSync(ECHO, 'utf8').replace('xld.w   %r0,32', 'xld.w   %r0,0'));
    const descriptor = openSync(file('input.txt', text), 'r');
    const runs = [{ input: text }, { stdio: [descriptor, 'pipe', 'pipe'] }].map((options) =>
      s1c33With(options, 'run', fast, '--stats'),
    );
    closeSync(descriptor);
    for (const { status, stdout } of runs) assert.deepEqual([status, stdout], [0, text.toUpperCase()]);
    const [piped, redirected] = runs.map(({ stderr }) => Number(/^cycles: +(\d+)/m.exec(stderr)[1]));
    assert.equal(piped, redirected);
  }).timeout(60_000);

  it('waits in standby for input that comes later', async () => {
    const child = start(ECHO);
    for (const letter of 'ab') {
      child.stdin.write(letter);
      assert.equal(String(await once(child.stdout, 'data')), letter.toUpperCase());
    }
    child.stdin.write('.');
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });

  for (const [title, lines] of Object.entries({ quiet: [], busy: BUSY })) {
    it(`exits with 3 at the end of the input, with ${title} peripherals`, () => {
      const { status, stdout, stderr } = s1c33With({ input: 'abc' }, 'run', echoWith(...lines));
      assert.deepEqual([status, stdout], [3, 'ABC']);
      assert.match(stderr, /standard input has ended/);
    });
  }

  it('exits with 3 after an emulated second of standby for good with busy peripherals', () => {
    const program = echoWith(...BUSY, 'ld.w %r0,0', 'ld.w %psr,%r0');
    const { status, stderr } = s1c33With({}, 'run', program, '--stats');
    assert.equal(status, 3);
    assert.match(stderr, /nothing can wake it[^]*emulated time: 1\.[0-2]/);
  });

  it('is not held up by an open input that stays silent', async () => {
    assert.deepEqual(await once(start(echoWith(...exitWith(0))), 'exit'), [0, null]);
    assert.deepEqual(await once(start(echoWith('ld.w %r0,0', 'ld.w %psr,%r0')), 'exit'), [3, null]);
  });

  it('prints what the transmitter still holds at the exit', () => {
    const send = (letter) => ['call wait_for_buffer', `xld.w %r0,'${letter}'`, 'xld.b [SIO0_TXD],%r0'];
    const { status, stdout } = s1c33With({}, 'run', echoWith(...send('o'), ...send('k'), ...exitWith(0)));
    assert.deepEqual([status, stdout], [0, 'ok']);
  });
});
