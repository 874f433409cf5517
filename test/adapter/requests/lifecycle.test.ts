import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { withAdapter } from '../client';
import { CALLS, firmware, SPIN } from '../programs';

async function savedMachine(client, name) {
  const saved = await client.ask('s1c33/saveState', { path: path.join(client.directory, name) });
  return JSON.parse(readFileSync(saved.path, 'utf8'));
}

describe('Restart', () => {
  withAdapter('loads the rebuilt code and symbols, and binds breakpoints again', async (client) => {
    await client.load(firmware('  ld.w %r1,3\n  nop ; here'));
    const [before] = await client.breakAt('here');
    await client.go('configurationDone');
    client.write('main.s', firmware('  xld.w %r1,0x12345678\nadded: nop ; here'));
    assert.deepEqual((await client.go('restart')).hitBreakpointIds, [before.id]);
    await client.assertAt('here');
    assert.equal(await client.valueOf('r1'), 0x12345678);
    const { breakpoint } = client.events('breakpoint').at(-1);
    // Two ext words more.
    assert.equal(Number(breakpoint.instructionReference), Number(before.instructionReference) + 4);
    assert.equal(await client.valueOf('&added'), Number(breakpoint.instructionReference));
  });

  withAdapter('equals a fresh launch, and the old run sends nothing more', async (client) => {
    await client.stopAtEntry(SPIN);
    const fresh = await savedMachine(client, 'fresh');
    const [{ id: frameId }] = await client.stack();
    await client.ask('writeMemory', { memoryReference: '0x100', data: 'AQID' });
    await client.ask('continue');
    assert.equal((await client.go('restart')).reason, 'entry');
    await client.breakAt('spin');
    const heard = client.messages.length;
    await setTimeout(50);
    assert.deepEqual(client.messages.slice(heard), []);
    assert.deepEqual(await savedMachine(client, 'restarted'), fresh);
    await assert.rejects(client.ask('scopes', { frameId }), /no longer/);
  });

  withAdapter('counts hits anew', async (client) => {
    await client.load(SPIN);
    const breakpoints = [{ line: client.line('spin'), hitCondition: '==3' }];
    await client.ask('setBreakpoints', { source: { path: client.program }, breakpoints });
    for (const request of ['configurationDone', 'restart']) {
      await client.go(request);
      assert.equal(await client.valueOf('r1'), 2);
    }
  });

  withAdapter('watches a variable at its new address', async (client) => {
    const source = (gap) =>
      firmware(`  xld.w [total],%r0\n  halt ; after\n  .comm gap ${gap}\n  .comm total 4`);
    await client.stopAtEntry(source(4));
    const { dataId } = await client.ask('dataBreakpointInfo', {
      variablesReference: await client.scope('Globals'),
      name: 'total',
    });
    await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, accessType: 'write' }] });
    client.write('main.s', source(64));
    await client.go('restart');
    assert.equal((await client.go('continue')).reason, 'data breakpoint');
    await client.assertAt('after');
  });

  withAdapter('takes new launch arguments, and keeps them', async (client) => {
    await client.stopAtEntry(CALLS);
    await client.go('restart', { arguments: { program: client.program, runToEntryPoint: 'leaf' } });
    await client.assertAt('leaf');
    await client.go('restart');
    await client.assertAt('leaf');
  });

  withAdapter('reports a program that no longer assembles, and leaves the old one usable', async (client) => {
    await client.stopAt(CALLS, 'first');
    client.write('main.s', '  nop\n  bogus\n');
    await assert.rejects(client.ask('restart'), /main\.s:2:3: error/);
    assert.equal(client.events('s1c33/diagnostics').at(-1).diagnostics[0].line, 2);
    assert.deepEqual(client.events('continued'), []);
    await client.go('next');
    await client.assertAt('wide');
  });

  withAdapter('is refused before a launch', (client) => assert.rejects(client.ask('restart'), /No program/));
});

describe('Reset', () => {
  withAdapter('stops at the entry again, and keeps memory', async (client) => {
    await client.stopAtEntry(SPIN);
    await client.ask('writeMemory', { memoryReference: '0x100', data: 'Kg==' });
    await client.ask('continue');
    assert.equal((await client.go('s1c33/reset')).reason, 'entry');
    await client.assertAt('boot');
    assert.equal((await client.ask('readMemory', { memoryReference: '0x100', count: 1 })).data, 'Kg==');
  });

  withAdapter('runs to the entry point again', async (client) => {
    await client.stopAtEntry(CALLS, { runToEntryPoint: 'leaf' });
    await client.go('stepOut');
    await client.go('s1c33/reset');
    await client.assertAt('leaf');
  });

  withAdapter('keeps the port settings if hot, and not if cold', async (client) => {
    await client.stopAtEntry(SPIN);
    const directions = { memoryReference: '0x402d2', count: 1 };
    await client.ask('writeMemory', { ...directions, data: 'Kg==' });
    await client.go('s1c33/reset', { hot: true });
    assert.equal((await client.ask('readMemory', directions)).data, 'Kg==');
    await client.go('s1c33/reset', { hot: false });
    assert.equal((await client.ask('readMemory', directions)).data, 'AA==');
  });

  withAdapter('returns a program with no reset vector to its start', async (client) => {
    await client.stopAtEntry('  .org 0x100\n  nop ; start\n  nop\n');
    await client.go('next');
    await client.go('s1c33/reset');
    assert.equal(await client.valueOf('pc'), 0x100);
  });
});

describe('Raising NMI', () => {
  withAdapter('enters the handler, once the stack is set', async (client) => {
    await client.stopAtEntry(SPIN);
    await assert.rejects(client.ask('s1c33/nmi'), /until the firmware has set %sp/);
    await client.go('s1c33/runFor', { cycles: 1000 });
    await client.breakAt('handler');
    await client.ask('s1c33/nmi');
    await client.go('continue');
    await client.assertAt('handler');
  });
});

describe('Running for a while', () => {
  withAdapter('stops after so many clocks, or so much time', async (client) => {
    await client.stopAtEntry(SPIN);
    for (const [duration, clocks] of [
      [{ cycles: 5000 }, 5000],
      [{ seconds: 0.001 }, 20_000],
    ] as const) {
      const start = await client.valueOf('cycles');
      await client.go('s1c33/runFor', duration);
      const late = (await client.valueOf('cycles')) - start - clocks;
      assert.ok(late >= 0 && late < 30, `${late} clocks late`);
    }
    const order = client.messages
      .map(({ event }) => event)
      .filter((name) => /^(continued|stopped)$/.test(name));
    assert.deepEqual(order, ['stopped', 'continued', 'stopped', 'continued', 'stopped']);
  });

  withAdapter('refuses what is no duration', async (client) => {
    await client.stopAtEntry(SPIN);
    for (const duration of [{}, { cycles: 1, seconds: 1 }, { cycles: 0.5 }, { cycles: 0 }, { seconds: '1' }])
      await assert.rejects(client.ask('s1c33/runFor', duration), /"(cycles|seconds)"/);
  });
});

describe('Jump to cursor', () => {
  const targetsAt = async (client, line) =>
    (await client.ask('gotoTargets', { source: { path: client.program }, line })).targets;

  withAdapter('moves to the next line with code, and runs nothing', async (client) => {
    await client.stopAt(CALLS, 'first');
    const cycles = await client.valueOf('cycles');
    const [target] = await targetsAt(client, client.line('blank'));
    assert.equal(target.line, client.line('wide'));
    assert.equal((await client.go('goto', { targetId: target.id })).reason, 'goto');
    await client.assertAt('wide');
    assert.deepEqual([await client.valueOf('r1'), await client.valueOf('cycles')], [0, cycles]);
  });

  withAdapter('has no target past the code, and refuses a bad one or a running program', async (client) => {
    await client.stopAtEntry(SPIN);
    assert.deepEqual(await targetsAt(client, 1000), []);
    await assert.rejects(client.ask('goto', { targetId: 1 }), /no instruction/);
    await client.ask('continue');
    await assert.rejects(client.ask('goto', { targetId: 0xc00040 }), /is running/);
  });
});

describe('Launching from a saved state', () => {
  withAdapter('goes on from there, with or without the symbols', async (client) => {
    await client.load(CALLS, { cwd: client.directory });
    await client.breakAt('leaf');
    await client.go('configurationDone');
    const pc = await client.valueOf('pc');
    await client.ask('s1c33/saveState', { path: 'a.s1c33state' });
    const launch = { cwd: client.directory, state: 'a.s1c33state', stopOnEntry: true };
    await client.go('restart', { arguments: { ...launch, program: 'main.s' } });
    await client.assertAt('leaf');
    await client.go('restart', { arguments: launch });
    assert.deepEqual([await client.valueOf('pc'), await client.valueOf('r2')], [pc, 6]);
    assert.equal((await client.stack())[0].source, undefined);
    assert.equal((await client.until('exited', 'continue')).exitCode, 0);
  });

  withAdapter('says why a state cannot be saved', async (client) => {
    await client.stopAtEntry(SPIN);
    await assert.rejects(savedMachine(client, 'absent/a'), /cannot write the file: no such file or folder/);
  });
});
