import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { launchMachine } from '../../adapter/debugger/launch/launch-machine';
import { C_FIRMWARE, EXAMPLES, s1c33With } from '../cli/command';

const { configurations } = JSON.parse(fs.readFileSync(path.join(EXAMPLES, '.vscode', 'launch.json'), 'utf8'));
const OUTPUTS = {
  'hello.s': 'Hello, S1C33!\n',
  'software-trap.s': '3\n2\n1\n',
  'timer-setup.s': '',
  'blink.s': '',
  'overrun.s': 'Balance: 0\n',
  'pwm.s': '',
  'serial-echo.s': 'HELLO, WORLD.',
  'adc-idma.s': '000\n100\n200\n3ff\n',
  'hsdma-copy.s': 'Copied by HSDMA.\n',
  'sleep-alarm.s': '2\n',
  'c/types.elf': fs.readFileSync(path.join(C_FIRMWARE, 'types.expected.txt'), 'utf8'),
};

/** Runs an example to its end, and gives the times of a pin's edges in microseconds. */
function runExample(file, pin = 'P07') {
  const { machine } = launchMachine({ program: path.join(EXAMPLES, file) });
  const edges = [];
  machine.chip.pins.pin(pin).changed.on(() => edges.push(machine.seconds * 1e6));
  assert.deepEqual(machine.run(1e10), { reason: 'exit', code: 0 });
  return { machine, gaps: edges.slice(1).map((time, at) => Math.round(time - edges[at])) };
}

describe('The examples', () => {
  for (const [file, stdout] of Object.entries(OUTPUTS)) {
    it(`${file} runs to its end with no warning`, () => {
      const { stimulus } = configurations.find(({ program }) => program === file);
      const args = ['run', file, '--max-cycles', '1e10', ...(stimulus ? ['--stimulus', stimulus] : [])];
      assert.deepEqual(s1c33With({ cwd: EXAMPLES }, ...args), { status: 0, stdout, stderr: '' });
    });
  }

  it('blink.s toggles P07 ten times, 200 ms apart', () => {
    assert.deepEqual(runExample('blink.s').gaps, Array(9).fill(200_000));
  });

  it('button.s waits for ever, and switches P07 at each falling edge of K50', () => {
    const { machine } = launchMachine({ program: path.join(EXAMPLES, 'button.s') });
    const levels = ([null, 0, null, 0] as const).map((level) => {
      machine.apply({ kind: 'pin', pin: 'K50', level });
      assert.deepEqual(machine.run(1e10), { reason: 'stuck' });
      return machine.chip.pins.pin('P07').level;
    });
    assert.deepEqual(levels, [0, 1, 1, 0]);
  });

  it('pwm.s widens the pulse on P23 by 100 µs in each millisecond', () => {
    const highAndLow = [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((n) => [100 * n, 900 - 100 * n]);
    assert.deepEqual(runExample('pwm.s', 'P23').gaps, highAndLow.slice(0, -1));
  });

  it('sleep-alarm.s wakes after 3 s for the crystal, two minutes, and 13 ms for the oscillator', () => {
    const { seconds } = runExample('sleep-alarm.s').machine;
    // The clock timer's first count may come up to 1/256 s early.
    assert.ok(seconds > 123.009 && seconds < 123.014, `${seconds}`);
  });

  it('each have a launch configuration and a test', () => {
    const files = [
      ...fs.readdirSync(EXAMPLES).filter((file) => file.endsWith('.s')),
      'c/types.elf',
      'piece/bricks.s',
    ].sort();
    const programs = configurations.map(({ program }) => program).filter((program) => program !== '${file}');
    assert.deepEqual(programs.sort(), files.sort());
    assert.deepEqual([...Object.keys(OUTPUTS), 'button.s', 'piece/bricks.s'].sort(), files);
  });
});
