import assert from 'node:assert/strict';
import fc from 'fast-check';
import { withAdapter } from '../client';
import { CALLS } from '../programs';

// On the generic board, area 5 is RAM up to 0x2fffff, area 6 is empty and area 7 is RAM from 0x400000.
const HOLE = 0x300000;
const HOLE_END = 0x400000;
const TOP = 0x10000000;
const reference = (address) => `0x${address.toString(16).padStart(8, '0')}`;

describe('memory', () => {
  async function read(client, address, count, offset = 0) {
    const body = await client.ask('readMemory', { memoryReference: reference(address), count, offset });
    return [body.address, Buffer.from(body.data, 'base64').toString('hex'), body.unreadableBytes];
  }
  const write = (client, address, bytes, more = {}) =>
    client.ask('writeMemory', {
      memoryReference: reference(address),
      data: Buffer.from(bytes, 'hex').toString('base64'),
      ...more,
    });

  withAdapter('is read around, into and across a hole', async (client) => {
    await client.stopAtEntry(CALLS);
    await write(client, HOLE - 4, '01020304');
    assert.deepEqual(await read(client, HOLE, 2, -3), [reference(HOLE - 3), '0203', 0]);
    assert.deepEqual(await read(client, HOLE - 2, 8), [reference(HOLE - 2), '0304', 6]);
    assert.deepEqual(await read(client, HOLE + 2, 8), [reference(HOLE + 2), '', 8]);
    assert.deepEqual(await read(client, HOLE_END - 2, 8), [reference(HOLE_END - 2), '', 2]);
    assert.deepEqual(await read(client, HOLE - 1, 0x100010), [reference(HOLE - 1), '04', HOLE_END - HOLE]);
    assert.deepEqual(await read(client, HOLE, 0), [reference(HOLE), '', 0]);
    assert.deepEqual(await read(client, 0, 8, -2), ['-2', '', 2]);
    assert.deepEqual(await read(client, TOP, 8), [reference(TOP), '', 8]);
  });

  withAdapter('is written whole or not at all, unless a part will do', async (client) => {
    await client.stopAtEntry(CALLS);
    await write(client, HOLE - 1, '11');
    await assert.rejects(write(client, HOLE - 1, 'aabb'), /no memory at 0x00300000/);
    assert.equal((await read(client, HOLE - 1, 1))[1], '11');
    assert.deepEqual(await write(client, HOLE - 1, 'aabb', { allowPartial: true }), { bytesWritten: 1 });
    assert.equal((await read(client, HOLE - 1, 1))[1], 'aa');
  });

  withAdapter('takes a patch to code in ROM', async (client) => {
    await client.stopAt(CALLS, 'first');
    await write(client, await client.valueOf('pc'), '516c'); // ld.w %r1,5
    await client.go('next');
    assert.equal(await client.valueOf('r1'), 5);
  });
});

describe('disassembly', () => {
  async function rows(client, address, instructionOffset, instructionCount) {
    const args = { memoryReference: reference(address), instructionOffset, instructionCount };
    return (await client.ask('disassemble', args)).instructions;
  }
  const addresses = (listing) => listing.map(({ address }) => address);

  withAdapter('has symbols, source lines, bytes and effective operands', async (client) => {
    await client.stopAt(CALLS, 'call');
    const [row] = await rows(client, await client.valueOf('&sum'), 0, 1);
    assert.match(row.instruction, /^add\s+%r2, ?%r1/);
    assert.deepEqual(
      [row.symbol, row.instructionBytes, row.location.path, row.line],
      ['sum', '12 22', client.program, client.line('sum')],
    );
    assert.match((await rows(client, await client.valueOf('pc'), -1, 1))[0].instruction, /0x12345678/);
  });

  withAdapter('has the exact count, ascending, with the reference in its row', async (client) => {
    await client.stopAtEntry(CALLS);
    const random = fc.sample(fc.tuple(fc.integer({ min: -1300, max: 300 }), fc.nat(120)), {
      seed: 33,
      numRuns: 20,
    });
    for (const [offset, count] of [[-200, 400], [-50, 100], [0, 50], [0, 1], [-50, 50], ...random]) {
      const expected = Array.from({ length: count }, (_, row) => reference(0xc00050 + 2 * (offset + row)));
      assert.deepEqual(addresses(await rows(client, 0xc00050, offset, count)), expected);
    }
  });

  withAdapter('gives pages that join up, also between ext prefixes', async (client) => {
    await client.stopAtEntry(CALLS);
    for (const [size, from, to] of [
      [1, -10, 30],
      [50, -1200, 100],
    ]) {
      const pages = [];
      for (let offset = from; offset < to; offset += size)
        pages.push(...(await rows(client, 0xc00044, offset, size)));
      assert.deepEqual(pages, await rows(client, 0xc00044, from, to - from));
    }
  });

  withAdapter('fills a hole with invalid rows at their real addresses', async (client) => {
    await client.stopAtEntry(CALLS);
    const listing = await rows(client, HOLE, -1, 3);
    assert.deepEqual(addresses(listing), [HOLE - 2, HOLE, HOLE + 2].map(reference));
    assert.deepEqual(
      listing.map((row) => row.presentationHint),
      [undefined, 'invalid', 'invalid'],
    );
  });

  withAdapter('does not wrap around at either end of memory', async (client) => {
    await client.stopAtEntry(CALLS);
    assert.deepEqual(addresses(await rows(client, 0, -2, 3)), ['-1', '-1', reference(0)]);
    assert.deepEqual(addresses(await rows(client, 2, -2, 3)), ['-1', reference(0), reference(2)]);
    assert.deepEqual(addresses(await rows(client, TOP - 2, 0, 3)), [reference(TOP - 2), '-1', '-1']);
  });
});
