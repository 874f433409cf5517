import assert from 'node:assert/strict';
import { withAdapter } from '../../client';
import { CALLS, exitWith, firmware } from '../../programs';
import { COPY, ticking } from './firmware';

const WORD = { granularity: 'instruction' };
const THREE_LINES = '  add %r1,1 ; one\n  add %r1,1 ; two\n  add %r1,1 ; three';

async function backTo(client, ...marks) {
  for (const mark of marks) {
    await client.go('stepBack');
    await client.assertAt(mark);
  }
}

async function watch(client, name) {
  const { dataId } = await client.ask('dataBreakpointInfo', { name, asAddress: true, bytes: 2 });
  await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, accessType: 'write' }] });
}

describe('Step Back', () => {
  withAdapter('mirrors Step Over across exceptions, calls and wide lines', async (client) => {
    await client.stopAt(CALLS, 'after int');
    await backTo(client, 'int', 'delayed call', 'call');
    assert.equal(await client.valueOf('r2'), 0);
    await backTo(client, 'wide', 'first', 'set sp', 'boot');
    assert.equal(await client.valueOf('cycles'), 0);
    assert.equal((await client.go('stepBack')).reason, 'start of history');
  });

  withAdapter('leaves a function at its top, and stays in one frame of a recursion', async (client) => {
    await client.stopAt(CALLS, 'leaf');
    await backTo(client, 'delayed call');
    await client.go('stepBack', WORD);
    await client.assertAt('done');
    await backTo(client, 'recurse');
    assert.equal(await client.valueOf('r2'), 3);
  });

  withAdapter('stops at a breakpoint in a call that it passes', async (client) => {
    await client.stopAt(CALLS, 'delayed call');
    await client.breakAt('sum');
    assert.equal((await client.go('stepBack')).reason, 'breakpoint');
    assert.equal(await client.valueOf('r1'), 1);
  });

  withAdapter('passes a long call, and a long handler', async (client) => {
    const wait = (label, register) =>
      `  xld.w ${register},20000\n${label}:\n  sub ${register},1\n  jrne ${label}`;
    const body = `  halt ; halt\n  xbclr [0x48186],0 ; woken\n  call long ; call\n  nop ; end\nlong:\n${wait('a', '%r1')}\n  ret`;
    await client.stopAt(ticking(60_000, body, `  xbclr [0x48186],0\n${wait('b', '%r13')}`), 'end');
    await backTo(client, 'call', 'woken', 'halt');
    assert.equal(await client.valueOf('r10'), 0);
  });

  withAdapter('leaves a fault, which comes again', async (client) => {
    await client.load(firmware('  nop ; before\n  .half 0xffff'));
    assert.equal((await client.go('configurationDone')).reason, 'exception');
    await backTo(client, 'before');
    assert.equal((await client.go('continue')).reason, 'exception');
  });
});

describe('Reverse Continue', () => {
  withAdapter('honours conditions, and ends at the start of history', async (client) => {
    await client.stopAt(CALLS, 'after int');
    const breakpoints = [{ line: client.line('sum'), condition: 'r1 == 2' }];
    await client.ask('setBreakpoints', { source: { path: client.program }, breakpoints });
    assert.equal((await client.go('reverseContinue')).reason, 'breakpoint');
    assert.equal(await client.valueOf('r2'), 3);
    assert.equal((await client.go('reverseContinue')).reason, 'start of history');
    await client.assertAt('boot');
  });

  withAdapter('stops on the last write to a place, before it', async (client) => {
    const store = (value, mark) => `  ld.w %r1,${value}\n  xld.h [0x100000],%r1 ; ${mark}\n`;
    await client.stopAt(firmware(`${store(5, 'first')}${store(6, 'second')}  nop ; end`), 'end');
    await watch(client, '0x100000');
    for (const [mark, old] of [
      ['second', 5],
      ['first', 0],
    ]) {
      assert.equal((await client.go('reverseContinue')).reason, 'data breakpoint');
      await client.assertAt(mark);
      const { data } = await client.ask('readMemory', { memoryReference: '0x100000', count: 1 });
      assert.equal(Buffer.from(data, 'base64')[0], old);
    }
  });

  withAdapter('stops just before a DMA unit, and names its channel', async (client) => {
    const fill = '  ld.w %r1,-1\n  xld.w [0x100000],%r1\n  xld.w [0x100004],%r1';
    await client.stopAt(firmware(`${fill}${COPY}\n  nop ; end`), 'end');
    await watch(client, '0x100104');
    assert.match((await client.go('reverseContinue')).text, /HSDMA.*0/);
    const { data } = await client.ask('readMemory', { memoryReference: '0x100100', count: 6 });
    assert.deepEqual([...Buffer.from(data, 'base64')], [255, 255, 255, 255, 0, 0]);
  });

  withAdapter('stops before an instruction that an exception filter catches', async (client) => {
    await client.stopAt(firmware('  ld.w %r1,0\n  div0u %r1 ; divide\n  nop\n  nop ; end'), 'end');
    await client.ask('setExceptionBreakpoints', { filters: ['zero-division'] });
    assert.equal((await client.go('reverseContinue')).reason, 'exception');
    await client.assertAt('divide');
  });

  withAdapter('stops at brk both ways', async (client) => {
    await client.load(firmware(`  brk ; brk\n  brk ; second\n${exitWith(0)}`));
    await client.go('configurationDone');
    await client.go('continue');
    const cycles = await client.valueOf('cycles');
    await client.go('reverseContinue');
    await client.assertAt('brk');
    await client.go('continue');
    assert.equal(await client.valueOf('cycles'), cycles);
  });

  withAdapter('can be paused, and the run goes on exactly from there', async (client) => {
    await client.stopAt(
      firmware('  xld.w %r1,3000000\nspin:\n  sub %r1,1 ; spin\n  jrne spin\n  nop ; end'),
      'end',
    );
    const cycles = await client.valueOf('cycles');
    const breakpoints = [{ line: client.line('spin'), condition: 'r1 == 0' }];
    await client.ask('setBreakpoints', { source: { path: client.program }, breakpoints });
    await client.ask('reverseContinue', { threadId: 1 });
    assert.equal((await client.go('pause')).reason, 'pause');
    await client.breakAt('end');
    await client.go('stepBack');
    await client.go('continue');
    assert.equal(await client.valueOf('cycles'), cycles);
  });
});

describe('going forwards from the past', () => {
  withAdapter('prints nothing twice', async (client) => {
    const print = (code, mark) => `  xld.w %r1,${code} ; ${mark}\n  xld.b [0x60000],%r1\n`;
    await client.stopAt(firmware(`${print(65, 'a')}${print(66, 'b')}${exitWith(0)}`), 'b');
    await client.go('reverseContinue');
    assert.deepEqual(await client.until('exited', 'continue'), { exitCode: 0 });
    assert.equal(client.output(), 'AB');
  });

  withAdapter('repeats an edit, until an earlier one discards it and says so', async (client) => {
    await client.stopAt(firmware(THREE_LINES), 'two');
    await client.ask('setExpression', { expression: 'r2', value: '7' });
    await backTo(client, 'one');
    assert.equal(await client.valueOf('r2'), 0);
    await client.go('next');
    assert.equal(await client.valueOf('r2'), 7);
    await backTo(client, 'one');
    assert.doesNotMatch(client.output('console'), /discarded/);
    await client.ask('setExpression', { expression: 'r3', value: '1' });
    await client.go('next');
    assert.equal(await client.valueOf('r2'), 0);
    assert.match(client.output('console'), /future .* discarded/);
  });

  withAdapter('is refused a history limit that is no size', async (client) => {
    await assert.rejects(client.load(CALLS, { historyLimit: 0 }), /"historyLimit" must be a number/);
  });
});

describe('stepping under a fast timer', () => {
  const LINES = 80;
  const FAST = ticking(250, `  nop ; first\n${'  add %r1,1\n'.repeat(LINES - 1)}  nop ; last`);

  withAdapter('ends each step on the next line, retraces them, and equals a run', async (client) => {
    await client.stopAt(FAST, 'first');
    const ticks = await client.valueOf('r10');
    const place = async () => [(await client.stack())[0].line, await client.valueOf('cycles')];
    const visited = [];
    for (let line = 0; line < LINES; line++) {
      visited.push(await place());
      assert.equal(visited[line][0], client.line('first') + line);
      await client.go('next');
    }
    const end = await place();
    assert.ok((await client.valueOf('r10')) > ticks + 1);
    assert.deepEqual(await place(), end, 'time stands still while stopped');
    while (visited.length > 1) {
      await client.go('stepBack');
      assert.deepEqual(await place(), visited.pop());
    }
    await client.go('reverseContinue');
    await client.ask('setExpression', { expression: 'r12', value: '0' });
    await client.go('s1c33/runFor', { cycles: end[1] });
    assert.deepEqual(await place(), end);
  });

  withAdapter('stops at a breakpoint in the handler, both ways', async (client) => {
    await client.stopAt(FAST, 'first');
    await client.breakAt('tick');
    while ((await client.go('next')).reason === 'step');
    await client.assertAt('tick');
    const cycles = await client.valueOf('cycles');
    await client.go('stepOut');
    await client.go('next');
    while ((await client.go('stepBack')).reason === 'step');
    assert.equal(await client.valueOf('cycles'), cycles);
  });

  withAdapter('waits over halt for the wake-up', async (client) => {
    await client.stopAt(ticking(50_000, '  halt ; halt\n  nop ; woken'), 'halt');
    await client.go('next');
    await client.assertAt('woken');
    assert.equal(await client.valueOf('r10'), 1);
  });

  for (const standby of ['halt', 'slp']) {
    withAdapter(`can be paused over ${standby} with nothing to wake it, and stepped back`, async (client) => {
      await client.stopAt(firmware(`  ${standby} ; standby\n  nop`), 'standby');
      await client.until('output', 'next');
      assert.equal((await client.go('pause')).reason, 'pause');
      await backTo(client, 'standby');
    });
  }
});
