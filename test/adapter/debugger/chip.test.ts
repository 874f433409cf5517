import assert from 'node:assert/strict';
import path from 'node:path';
import { EXAMPLES } from '../../cli/command';
import { withAdapter } from '../client';
import { exitWith, firmware } from '../programs';

const BREAKS = firmware(`
  ld.w %r1,0
again:
  brk ; brk
  add %r1,1 ; after
  cmp %r1,2
  jrne again
${exitWith(0)}`);
const WRITES_WITHOUT_KEY = firmware(`  ld.w %r0,7\n  xld.b [0x40180],%r0 ; write\n${exitWith(0)}`);

describe('The chip under the debugger', () => {
  withAdapter('stops on each brk, and goes on after it', async (client) => {
    await client.load(BREAKS);
    assert.equal((await client.go('configurationDone')).reason, 'breakpoint');
    await client.assertAt('brk');
    await client.go('continue');
    await client.assertAt('brk');
    assert.equal(await client.valueOf('r1'), 1);
    await client.go('next');
    await client.assertAt('after');
    assert.deepEqual(await client.until('exited', 'continue'), { exitCode: 0 });
  });

  withAdapter('stops once where a breakpoint is on a brk', async (client) => {
    await client.load(BREAKS);
    await client.breakAt('brk');
    await client.go('configurationDone');
    await client.go('continue');
    assert.equal(await client.valueOf('r1'), 1);
  });

  withAdapter('plays a stimulus file, and shows serial output', async (client) => {
    const program = path.join(EXAMPLES, 'serial-echo.s');
    await client.load('', { program, cwd: EXAMPLES, stimulus: 'serial-echo.stimulus.json' });
    await client.until('exited', 'configurationDone');
    assert.equal(client.output(), 'HELLO, WORLD.');
  });

  withAdapter('fails the launch on a bad stimulus file, and reports its place', async (client) => {
    const stimulus = client.write('a.stimulus.json', '{ "version": 1,\n"events": 3 }');
    await assert.rejects(client.load(BREAKS, { stimulus }), /json:2:11: error: "events" must be a list/);
    assert.equal(client.events('s1c33/diagnostics')[0].diagnostics[0].file, stimulus);
  });

  withAdapter('links a finding to its source line', async (client) => {
    await client.load(WRITES_WITHOUT_KEY);
    await client.until('exited', 'configurationDone');
    const [{ output, source, line }] = client.events('output');
    assert.deepEqual([source.path, line], [client.program, client.line('write')]);
    assert.match(output, /main\.s:\d+: warning: .*\[clock-register-locked\]\n$/);
  });

  withAdapter('leaves out a check that is switched off', async (client) => {
    await client.load(WRITES_WITHOUT_KEY, { checks: { 'clock-register-locked': false } });
    await client.until('exited', 'configurationDone');
    assert.equal(client.output('stderr'), '');
  });

  withAdapter('refuses an unknown check, and a setting that is not true or false', async (client) => {
    await assert.rejects(client.load(BREAKS, { checks: { 'ignore-ext': false } }), /mean "ignored-ext"/);
    await assert.rejects(client.load(BREAKS, { checks: { all: 'off' } }), /"checks.all" must be true or/);
  });
});
