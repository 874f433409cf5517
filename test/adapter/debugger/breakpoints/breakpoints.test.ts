import assert from 'node:assert/strict';
import { withAdapter } from '../../client';
import { CALLS, exitWith, firmware, SPIN } from '../../programs';

describe('line breakpoints', () => {
  withAdapter('move to the next line with code, and name themselves when hit', async (client) => {
    await client.load(CALLS);
    const [{ id, line, verified }] = await client.breakAt('blank');
    assert.deepEqual([verified, line], [true, client.line('wide')]);
    const stop = await client.go('configurationDone');
    assert.deepEqual([stop.reason, stop.hitBreakpointIds], ['breakpoint', [id]]);
    await client.assertAt('wide');
  });

  withAdapter('stop at the very first instruction, and once on each pass', async (client) => {
    await client.load(CALLS);
    await client.breakAt('boot', 'sum');
    await client.go('configurationDone');
    await client.assertAt('boot');
    for (const expected of [3, 2, 1]) {
      await client.go('continue');
      assert.equal(await client.valueOf('r1'), expected);
    }
    await client.until('terminated', 'continue');
  });

  withAdapter('stop at every address of a line', async (client) => {
    const path = client.write('twice.inc', '  add %r1,1\n');
    await client.load(firmware(`#include "twice.inc"\n  nop\n#include "twice.inc"\n${exitWith(0)}`));
    await client.ask('setBreakpoints', { source: { path }, breakpoints: [{ line: 1 }] });
    await client.go('configurationDone');
    await client.go('continue');
    assert.equal(await client.valueOf('r1'), 1);
    assert.equal((await client.stack())[0].source.path, path);
  });

  withAdapter('say why they cannot be set', async (client) => {
    await client.load(CALLS);
    for (const [path, reason] of [
      [client.program, /no code/],
      [client.write('other.s', ''), /this file/],
    ]) {
      const { breakpoints } = await client.ask('setBreakpoints', {
        source: { path },
        breakpoints: [{ line: 999 }],
      });
      assert.equal(breakpoints[0].verified, false);
      assert.match(breakpoints[0].message, reason);
    }
  });

  withAdapter('bind at launch if set before it, in the line numbering of the client', async (client) => {
    const program = client.write('main.s', firmware(exitWith(0)));
    const line = firmware('')
      .split('\n')
      .findIndex((text) => text.endsWith('; set sp'));
    await client.ask('initialize', { adapterID: 's1c33', linesStartAt1: false });
    await client.ask('setBreakpoints', { source: { path: program }, breakpoints: [{ line }] });
    await client.ask('configurationDone');
    await client.go('launch', { program });
    assert.equal(client.events('breakpoint')[0].breakpoint.verified, true);
    assert.equal((await client.stack())[0].line, line);
    assert.equal(await client.valueOf('r0'), 0x2000);
  });

  withAdapter('take effect when set while running', async (client) => {
    await client.load(SPIN);
    await client.ask('configurationDone');
    const breakpoints = [{ line: client.line('spin') }];
    await client.go('setBreakpoints', { source: { path: client.program }, breakpoints });
    await client.assertAt('spin');
  });
});

describe('instruction breakpoints', () => {
  const set = async (client, breakpoints) =>
    (await client.ask('setInstructionBreakpoints', { breakpoints })).breakpoints;

  withAdapter('take positive and negative offsets in bytes', async (client) => {
    await client.stopAtEntry(CALLS);
    const sum = await client.valueOf('&sum');
    const instructionReference = `0x${(sum + 4).toString(16)}`;
    await set(client, [
      { instructionReference, offset: -2 },
      { instructionReference, offset: 2 },
    ]);
    for (const expected of [sum + 2, sum + 6]) {
      assert.equal((await client.go('continue')).reason, 'instruction breakpoint');
      assert.equal(await client.valueOf('pc'), expected);
    }
  });

  withAdapter('stay unverified, with a reason, where no instruction can be', async (client) => {
    await client.stopAtEntry(CALLS);
    const references = ['0xc00041', 'main', '-2', '0xc00040'];
    const results = await set(
      client,
      references.map((instructionReference) => ({ instructionReference })),
    );
    assert.deepEqual(
      results.map(({ verified }) => verified),
      [false, false, false, true],
    );
    [/odd/, /not an address/, /outside/].forEach((reason, at) => assert.match(results[at].message, reason));
  });

  withAdapter('share one spelling with all other responses, and go with an empty set', async (client) => {
    await client.stopAtEntry(CALLS);
    // Sixteen vectors and a handler of two words come first.
    const memoryReference = '0XC00044';
    const spellings = [
      (await set(client, [{ instructionReference: memoryReference }]))[0].instructionReference,
      (await client.breakAt('boot'))[0].instructionReference,
      (await client.stack())[0].instructionPointerReference,
      (await client.ask('disassemble', { memoryReference, instructionCount: 1 })).instructions[0].address,
      (await client.ask('readMemory', { memoryReference, count: 1 })).address,
      (await client.variables(await client.scope('Registers'))).pc.memoryReference,
    ];
    assert.deepEqual(new Set(spellings), new Set(['0x00c00044']));
    await set(client, [{ instructionReference: '0xc00040' }]);
    await set(client, []);
    await client.until('terminated', 'continue');
  });
});
