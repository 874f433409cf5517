import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bootSource, CLI, EXAMPLES, PRINT_A, s1c33, scratchFiles } from './command';

const PWM = join(EXAMPLES, 'pwm.s');

describe('s1c33 run --vcd', () => {
  const file = scratchFiles();

  it('writes the falling edges of the PWM example a millisecond apart', () => {
    assert.equal(s1c33('run', PWM, '--vcd', file('pwm.vcd'), '--signal', 'p23', 'handler').status, 0);
    const text = readFileSync(file('pwm.vcd'), 'utf8');
    assert.match(text, /\$var wire 1 % P23 \$end\n\$var wire 8 & handler \$end/);
    const [, count, unit] = /\$timescale (\d+) ([np])s/.exec(text);
    const picoseconds = Number(count) * (unit === 'n' ? 1000 : 1);
    const falls = [...text.matchAll(/^#(\d+)\n0%/gm)].map(([, time]) => Number(time) * picoseconds);
    assert.deepEqual(
      falls.slice(1).map((time, at) => time - falls[at]),
      Array(8).fill(1e9),
    );
  });

  it('leaves an earlier file alone when it refuses', () => {
    const { status, stderr } = s1c33('run', PWM, '--vcd', file('old.vcd', 'old'), '--signal', 'P99');
    assert.equal(status, 2);
    assert.match(stderr, /no signal "P99"/);
    assert.equal(readFileSync(file('old.vcd'), 'utf8'), 'old');
    assert.match(s1c33('run', PWM, '--signal', 'P23').stderr, /--signal needs --vcd/);
    assert.match(s1c33('run', PWM, '--vcd', file('no/x.vcd')).stderr, /x\.vcd.*no such file or folder/);
  });

  it('finishes the file when the run is interrupted', async function () {
    if (process.platform === 'win32') this.skip();
    const program = file('spin.s', bootSource(...PRINT_A, 'spin: jp spin'));
    const child = spawn(process.execPath, [CLI, 'run', program, '--vcd', file('spin.vcd')]);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    assert.deepEqual(await once(child, 'close'), [null, 'SIGINT']);
    assert.match(readFileSync(file('spin.vcd'), 'utf8'), /\n#[1-9]\d*\n$/);
    assert.deepEqual(
      readdirSync(dirname(program)).filter((name) => name.endsWith('.tmp')),
      [],
    );
  });
});
