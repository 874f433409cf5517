import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { REGISTERS } from '../../../../emulator/registers/table';
import { withAdapter } from '../../client';
import { enter, IDLE, receiverSetup, runFor } from '../../repl';

const IO = { memoryReference: '0x40000', count: 0x10000 };

async function wholeState(client) {
  const file = path.join(client.directory, 'state');
  await client.ask('s1c33/saveState', { path: file });
  return readFileSync(file);
}

describe('looking at I/O registers', () => {
  withAdapter('changes nothing and fires no watchpoint', async (client) => {
    await client.stopAt(IDLE, 'idle');
    await enter(client, ...receiverSetup(0), 'serial 0 ab');
    await runFor(client, '1ms');
    const { dataId } = await client.ask('dataBreakpointInfo', { name: 'SIO0_RXD' });
    const set = await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, accessType: 'read' }] });
    assert.ok(set.breakpoints[0].verified);
    const before = [await wholeState(client), await client.valueOf('cycles')];

    await client.ask('s1c33/peripherals');
    await client.ask('readMemory', IO);
    await client.ask('disassemble', { ...IO, instructionCount: 0x4200 });
    await enter(client, 'x/1024 0x40000', 'interrupts');
    for (const context of ['hover', 'watch'])
      await Promise.all(REGISTERS.map(({ name }) => client.ask('evaluate', { expression: name, context })));

    assert.deepEqual([await wholeState(client), await client.valueOf('cycles')], before);
    assert.equal(await client.valueOf('RDBF0'), 1);
    assert.equal((await runFor(client, '100')).reason, 'step');
  });

  withAdapter(
    "gives the same in a block as one by one, and a running timer's present count",
    async (client) => {
      await client.stopAt(IDLE, 'idle');
      await enter(client, 'P16TS0 = 0', 'P16TON0 = 1', 'CR0B = 0xffff', 'PRESET0 = 1', 'PRUN0 = 1');
      await runFor(client, '1000');
      // The prescaler divides by 1.
      assert.equal(await client.valueOf('TC0'), await client.valueOf('delta_cycles'));
      const block = Buffer.from((await client.ask('readMemory', IO)).data, 'base64');
      const { values } = await client.ask('s1c33/peripherals');
      assert.equal(block.length, IO.count);
      for (const { name, address, size } of REGISTERS)
        assert.equal(block.readUIntLE(address - 0x40000, size), values[name], name);
    },
  );
});
