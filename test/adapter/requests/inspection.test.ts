import assert from 'node:assert/strict';
import path from 'node:path';
import { C_FIRMWARE, withAdapter } from '../client';
import { CALLS, firmware, SPIN } from '../programs';

describe('the call stack', () => {
  withAdapter('lists callers at their call lines, in pages', async (client) => {
    await client.stopAt(CALLS, 'done');
    const lines = ['done', 'recurse', 'recurse', 'call'].map((mark) => client.line(mark));
    assert.deepEqual(
      (await client.stack()).map(({ line }) => line),
      lines,
    );
    const { stackFrames, totalFrames } = await client.ask('stackTrace', { startFrame: 2, levels: 1 });
    assert.deepEqual([stackFrames.map(({ name }) => name), totalFrames], [['sum'], 4]);
  });

  withAdapter('marks a handler, and goes on to the interrupted code', async (client) => {
    await client.stopAt(CALLS, 'reti');
    const [handler, interrupted] = await client.stack();
    assert.equal(handler.name, 'handler [int 0]');
    assert.equal(interrupted.name, 'boot');
  });

  withAdapter('is short when the stack is full of one return address', async (client) => {
    const source = firmware(`
  xld.w %r1,0x100000
  ld.w %sp,%r1
  xld.w %r2,back
  xld.w %r3,20000
fill:
  ld.w [%r1]+,%r2
  sub %r3,1
  jrne fill
  jp back
again:
  call again
back:
  ret ; corrupt`);
    await client.stopAt(source, 'corrupt');
    const { length } = await client.stack();
    assert.ok(length >= 1 && length <= 1000, `${length} frames`);
    await client.ask('setVariable', {
      variablesReference: await client.scope('Registers'),
      name: 'sp',
      value: '0x3000000',
    });
    assert.equal((await client.stack()).length, 1);
  });

  withAdapter('refuses ids from before a step, quietly', async (client) => {
    await client.stopAt(CALLS, 'call');
    const [{ id: frameId }] = await client.stack();
    const variablesReference = await client.scope('Registers');
    const askStale = () =>
      ['scopes', 'evaluate', 'variables'].map((command) =>
        assert.rejects(client.ask(command, { frameId, variablesReference, expression: 'pc' }), /no longer/),
      );
    await Promise.all([client.go('stepIn'), ...askStale()]);
    await client.scope('Registers');
    await Promise.all(askStale());
    const failures = client.messages.filter(({ success }) => success === false);
    assert.deepEqual(
      failures.map(({ body }) => body.error.showUser),
      Array(6).fill(false),
    );
  });
});

describe('variables', () => {
  withAdapter('show and edit registers, each with a memory reference', async (client) => {
    await client.stopAt(CALLS, 'call');
    const variablesReference = await client.scope('Registers');
    const registers = await client.variables(variablesReference);
    assert.equal(Object.values(registers).filter(({ memoryReference }) => memoryReference).length, 21);
    assert.deepEqual([registers.r3.value, registers.sp.memoryReference], ['0x12345678', '0x00002000']);
    const { value } = await client.ask('setVariable', { variablesReference, name: 'r1', value: 'r1 + 1' });
    assert.equal(value, '0x00000004');
    await client.go('next');
    assert.equal(await client.valueOf('r2'), 4 + 3 + 2 + 1);
  });

  withAdapter('show and edit the flags of the PSR', async (client) => {
    await client.stopAt(firmware('  cmp %r0,%r0\n  nop ; equal'), 'equal');
    const registers = await client.scope('Registers');
    const { variablesReference } = (await client.variables(registers)).psr;
    const { Z, C } = await client.variables(variablesReference);
    assert.deepEqual([Z.value, C.value], ['1', '0']);
    await client.ask('setVariable', { variablesReference, name: 'IL', value: '5' });
    assert.equal((await client.variables(registers)).psr.value, '0x00000502 [Z IL=5]');
    await assert.rejects(client.ask('setVariable', { variablesReference, name: 'C', value: '2' }), /0 to 1/);
  });

  withAdapter("show a caller's own SP", async (client) => {
    await client.stopAt(CALLS, 'sum');
    assert.equal((await client.variables(await client.scope('Registers', 0))).sp.value, '0x00001ffc');
    assert.equal((await client.variables(await client.scope('Registers', 1))).sp.value, '0x00002000');
  });

  withAdapter('move the top frame when the PC is edited', async (client) => {
    await client.stopAt(CALLS, 'call');
    const variablesReference = await client.scope('Registers');
    const edit = { variablesReference, name: 'pc', value: '&leaf' };
    assert.deepEqual(await client.until('invalidated', 'setVariable', edit), { areas: ['all'] });
    await client.assertAt('leaf');
  });

  withAdapter('show and edit data symbols', async (client) => {
    const program = path.join(C_FIRMWARE, 'hello-O0-stabs.elf');
    await client.stopAtEntry('', { program, runToEntryPoint: 'show' });
    const variablesReference = await client.scope('Globals');
    const globals = await client.variables(variablesReference);
    assert.equal(globals.counter.value, '15');
    assert.equal(globals['.LC0'], undefined);
    await client.ask('setVariable', { variablesReference, name: 'counter', value: '0' });
    assert.deepEqual(await client.until('exited', 'continue'), { exitCode: 1 });
  });
});

describe('evaluation', () => {
  withAdapter('expands an array in pages of editable elements', async (client) => {
    await client.stopAtEntry(`${SPIN}\n  .comm buffer 400`);
    const { variablesReference, indexedVariables } = await client.ask('evaluate', { expression: 'buffer' });
    assert.equal(indexedVariables, 100);
    await client.ask('setVariable', { variablesReference, name: '[51]', value: '7' });
    const { variables } = await client.ask('variables', {
      variablesReference,
      filter: 'indexed',
      start: 51,
      count: 1,
    });
    assert.deepEqual(
      variables.map(({ evaluateName, value }) => [evaluateName, value]),
      [['buffer[51]', '7']],
    );
    assert.equal(await client.valueOf('*(int *)((char *)&buffer + 204)'), 7);
    assert.deepEqual((await client.ask('variables', { variablesReference, filter: 'named' })).variables, []);
  });

  withAdapter('serves watches, hovers and the console, and explains a mistake', async (client) => {
    await client.stopAt(CALLS, 'call');
    const [{ id: frameId }] = await client.stack();
    for (const context of ['watch', 'hover', 'repl']) {
      assert.match(
        (await client.ask('evaluate', { expression: 'total', frameId, context })).result,
        /^1234\b/,
      );
    }
    const { memoryReference } = await client.ask('evaluate', { expression: '&total', frameId });
    const { data } = await client.ask('readMemory', { memoryReference, count: 4 });
    assert.equal(Buffer.from(data, 'base64').readInt32LE(), 1234);
    await assert.rejects(client.ask('evaluate', { expression: 'nothing', frameId }), /nothing/);
  });

  withAdapter('works while the program runs', async (client) => {
    await client.stopAt(SPIN, 'spin');
    await client.ask('continue');
    assert.equal(await client.valueOf('sp'), 0x2000);
  });

  withAdapter('reads the I/O registers without costing a clock', async (client) => {
    await client.stopAt(firmware('  xld.w %r1,0x40145\n  ld.w %r2,9\n  ld.b [%r1],%r2\n  nop ; set'), 'set');
    const cycles = await client.valueOf('cycles');
    assert.equal((await client.ask('s1c33/peripherals')).values.PSC_T8_45_CTL, 9);
    assert.equal(await client.valueOf('cycles'), cycles);
  });
});
