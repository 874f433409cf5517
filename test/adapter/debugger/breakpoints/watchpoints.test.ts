import assert from 'node:assert/strict';
import { withAdapter } from '../../client';
import { exitWith, firmware } from '../../programs';
import { atEachStop, valuesAtStops } from './stops';

function program(body) {
  return `${firmware(`${body}\n${exitWith(0)}`)}  .lcomm total,4\n  .lcomm neighbour,4\n`;
}

const WRITE_THEN_READ = program(`
  ld.w %r1,7
  xld.w [neighbour],%r1
  xld.w [total],%r1
  xld.w %r2,[total] ; read
  nop ; after`);

async function watch(client, place, options = {}) {
  const { dataId } = await client.ask('dataBreakpointInfo', place);
  const { breakpoints } = await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, ...options }] });
  assert.equal(breakpoints[0].verified, true);
  return breakpoints[0].id;
}

const descriptions = (client) => atEachStop(client, (stop) => stop.description);

describe('watchpoints', () => {
  const WROTE = 'The CPU wrote total: 0x00000000 → 0x00000007.';
  const READ = 'The CPU read total: 0x00000007.';
  for (const [accessType, expected] of [
    ['write', [WROTE]],
    ['read', [READ]],
    ['readWrite', [WROTE, READ]],
  ]) {
    withAdapter(`for ${accessType} give the values, and leave the neighbour alone`, async (client) => {
      await client.stopAtEntry(WRITE_THEN_READ);
      await watch(client, { name: 'total' }, { accessType });
      assert.deepEqual(await descriptions(client), expected);
    });
  }

  withAdapter('are set from a row of Variables, and stop after the instruction', async (client) => {
    await client.stopAtEntry(WRITE_THEN_READ);
    const id = await watch(client, { variablesReference: await client.scope('Globals'), name: 'total' });
    const stop = await client.go('continue');
    assert.deepEqual([stop.reason, stop.hitBreakpointIds], ['data breakpoint', [id]]);
    await client.assertAt('read');
  });

  withAdapter("ignore the debugger's reads and writes", async (client) => {
    await client.stopAtEntry(program('  nop'));
    await watch(client, { name: 'total' }, { accessType: 'readWrite' });
    await client.ask('setVariable', {
      variablesReference: await client.scope('Globals'),
      name: 'total',
      value: '5',
    });
    assert.equal(await client.valueOf('total'), 5);
    assert.deepEqual(await descriptions(client), []);
  });

  withAdapter('see a range through a mirror, up to its very ends', async (client) => {
    const stores = [0x4fd, 0x4fe, 0x2502, 0x503].map((address) => `  xld.b [${address}],%r1`);
    await client.stopAtEntry(program(`  ld.w %r1,9\n${stores.join('\n')}`));
    await watch(client, { name: '0x4fe', asAddress: true, bytes: 5 });
    assert.deepEqual(await descriptions(client), [
      'The CPU wrote 0x000004fe..0x00000502 at 0x000004fe: 0x00 → 0x09.',
      'The CPU wrote 0x000004fe..0x00000502 through 0x00002502: 0x00 → 0x09.',
    ]);
  });

  withAdapter('stay where an expression pointed, and see a push', async (client) => {
    await client.stopAt(program('  ld.w %r1,5 ; start\n  pushn %r3'), 'start');
    await watch(client, { name: '*(int *)(sp - 12)' });
    assert.deepEqual(await descriptions(client), [
      'The CPU wrote *(int *)(sp - 12) at 0x00001ff4: 0x00000000 → 0x00000005.',
    ]);
  });

  withAdapter('on an I/O field pass over writes to its neighbours', async (client) => {
    await client.stopAtEntry(program('  xbset [0x40272],3\n  xbset [0x30272],2'));
    await watch(client, { name: 'E16TU0' });
    assert.deepEqual(await descriptions(client), ['The CPU wrote E16TU0 through 0x00030272: 0 → 1.']);
  });

  withAdapter('name the DMA channel', async (client) => {
    const writes = [
      ['w', 0x600, 0x12345678],
      ['w', 0x48220, 0x80000002], // two units between two addresses
      ['w', 0x48224, 0x70000600], // halfwords, counting up
      ['w', 0x48228, 0x70000700], // all on one trigger, counting up
      ['h', 0x4822e, 1],
      ['h', 0x4822c, 1],
      ['b', 0x4029a, 1],
    ].map(([size, address, value]) => `  xld.w %r1,${value}\n  xld.${size} [${address}],%r1`);
    await client.stopAtEntry(program(`${writes.join('\n')}\n  nop\n  nop`));
    await watch(client, { name: '0x702', asAddress: true, bytes: 2 });
    assert.deepEqual(await descriptions(client), [
      'HSDMA channel 0 wrote 0x00000702..0x00000703: 0x0000 → 0x1234.',
    ]);
  });

  withAdapter('stop translated code on the very instruction, and change no clock count', async (client) => {
    await client.stopAtEntry(
      program(`
again:
  add %r1,1
  xld.w [total],%r1
  add %r2,1 ; next
  xcmp %r1,5000
  jrne again
  nop ; end`),
    );
    await client.breakAt('end');
    await client.go('continue');
    const unwatched = await client.valueOf('cycles');
    await client.go('restart');
    await watch(client, { name: 'total' }, { condition: 'total % 2000 == 0' });
    for (const pass of [2000, 4000]) {
      await client.go('continue');
      await client.assertAt('next');
      assert.equal(await client.valueOf('r2'), pass - 1);
    }
    await client.go('continue');
    assert.equal(await client.valueOf('cycles'), unwatched);
  });

  withAdapter('take effect in a hot loop that is running', async (client) => {
    await client.load(program('again:\n  add %r1,1\n  xld.w [total],%r1\n  jp again ; next'));
    await client.ask('configurationDone');
    const { dataId } = await client.ask('dataBreakpointInfo', { name: 'total' });
    while ((await client.valueOf('r1')) < 100_000);
    await client.go('setDataBreakpoints', { breakpoints: [{ dataId }] });
    await client.assertAt('next');
  });

  withAdapter('on the exit port let the program end', async (client) => {
    await client.stopAtEntry(program('  nop'));
    await watch(client, { name: '0x60008', asAddress: true, bytes: 4 });
    assert.deepEqual(await valuesAtStops(client, 'pc'), []);
  });

  withAdapter('say what cannot be watched', async (client) => {
    await client.stopAtEntry(WRITE_THEN_READ);
    for (const [place, reason] of [
      [{ name: 'r1' }, /not in memory/],
      [{ name: 'total + 1' }, /not in memory/],
      [{ name: 'boot' }, /is code/],
      [{ name: 'nothing' }, /not a symbol/],
      [{ name: '0xfffffff', asAddress: true, bytes: 2 }, /outside/],
      [{ name: '0', asAddress: true, bytes: 0 }, /at least one/],
    ]) {
      const { dataId, description } = await client.ask('dataBreakpointInfo', place);
      assert.equal(dataId, null);
      assert.match(description, reason);
    }
    const { breakpoints } = await client.ask('setDataBreakpoints', { breakpoints: [{ dataId: 'total' }] });
    assert.match(breakpoints[0].message, /not the id/);
  });
});
