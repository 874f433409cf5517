import assert from 'node:assert/strict';
import { withAdapter } from '../../client';
import { CALLS, firmware, SPIN } from '../../programs';

const BY_INSTRUCTION = { granularity: 'instruction' };

async function walk(client, command, marks, args = {}) {
  for (const mark of marks) {
    assert.equal((await client.go(command, args)).reason, 'step');
    await client.assertAt(mark);
  }
}

describe('stepping', () => {
  withAdapter('goes over wide lines, calls, delayed calls and software exceptions', async (client) => {
    await client.stopAtEntry(CALLS);
    await walk(client, 'next', ['set sp', 'first', 'wide', 'call', 'delayed call', 'int', 'after int']);
    assert.equal(await client.valueOf('r2 * 100 + r7 * 10 + r9'), 671);
  });

  withAdapter('goes into and out of calls, delay slots and handlers', async (client) => {
    await client.stopAt(CALLS, 'call');
    await walk(client, 'stepIn', ['sum']);
    await walk(client, 'stepOut', ['delayed call']);
    await walk(client, 'stepIn', ['slot', 'leaf']);
    await walk(client, 'stepOut', ['int']);
    await walk(client, 'stepIn', ['handler']);
    await walk(client, 'stepOut', ['after int']);
  });

  withAdapter('takes one word at a time by instruction, and a call as one', async (client) => {
    await client.stopAt(CALLS, 'wide');
    await walk(client, 'stepIn', ['wide', 'wide', 'call'], BY_INSTRUCTION);
    await walk(client, 'next', ['delayed call'], BY_INSTRUCTION);
    await walk(client, 'stepIn', ['slot'], BY_INSTRUCTION);
    await walk(client, 'next', ['int'], BY_INSTRUCTION);
  });

  withAdapter('comes back to the same frame over a recursive call', async (client) => {
    await client.stopAt(CALLS, 'recurse');
    const sp = await client.valueOf('sp');
    await walk(client, 'next', ['done']);
    assert.equal(await client.valueOf('sp'), sp);
  });

  withAdapter('leaves exactly one frame of a recursion', async (client) => {
    await client.stopAt(CALLS, 'recurse');
    const sp = await client.valueOf('sp');
    await walk(client, 'stepIn', ['sum']);
    await walk(client, 'stepOut', ['done']);
    assert.equal(await client.valueOf('sp'), sp);
  });

  withAdapter('stops at a breakpoint inside a call that it steps over', async (client) => {
    await client.stopAt(CALLS, 'call');
    await client.breakAt('done');
    assert.equal((await client.go('next')).reason, 'breakpoint');
    await client.breakAt();
    await client.until('terminated', 'continue');
  });
});

describe('pausing', () => {
  /** Other requests are served on the way, and the answer to the pause comes before the stop. */
  async function assertPauses(client) {
    assert.deepEqual(
      (await client.ask('threads')).threads.map(({ id }) => id),
      [1],
    );
    const from = client.messages.length;
    assert.equal((await client.go('pause')).reason, 'pause');
    assert.deepEqual(
      client.messages.slice(from).map(({ command, event }) => command ?? event),
      ['pause', 'stopped'],
    );
  }

  withAdapter('works in a tight loop, before any other stop', async (client) => {
    assert.equal((await client.ask('threads')).threads.length, 1);
    await client.load(SPIN);
    await client.ask('configurationDone');
    await assertPauses(client);
  });

  withAdapter('ends an endless step over, and endless steps out', async (client) => {
    await client.stopAt(firmware('  call spin ; call\n  nop\nspin:\n  jp spin'), 'call');
    for (const command of ['next', 'stepOut']) {
      await client.ask(command);
      await assertPauses(client);
    }
  });

  withAdapter('ends a step out of the outermost frame', async (client) => {
    await client.stopAt(SPIN, 'spin');
    await client.ask('stepOut');
    await assertPauses(client);
  });

  for (const command of ['continue', 'next']) {
    withAdapter(`works in a standby that nothing can end, reached by ${command}`, async (client) => {
      await client.stopAt(firmware('  halt ; halt\n  nop ; after'), 'halt');
      assert.match((await client.until('output', command)).output, /standby-without-wake-up/);
      while (!client.output('console')) await client.waitForEvent('output');
      assert.match(client.output('console'), /nothing is set to wake it/);
      await assertPauses(client);
      await client.assertAt('after');
    });
  }
});
