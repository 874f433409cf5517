import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { withAdapter } from '../../client';

const SOURCE = `
	.org 0xc00000
	.word start
start:
	xld.w %r1,0x100002
	ld.w %r2,7
	ld.b [%r1],%r2
end:
	jp end ; end
greeting:
	.ascii "needle"
`;
const TYPES = path.join(__dirname, '../../../../examples/c/types.elf');

describe('the memory inspector', () => {
  const view = (client, address, length) => client.ask('s1c33/memory', { address, length });
  const write = (client, address, hex) =>
    client.ask('writeMemory', {
      memoryReference: String(address),
      data: Buffer.from(hex, 'hex').toString('base64'),
    });

  async function findAll(client, args) {
    const matches = [];
    for (let from = args.backwards ? 0xfffffff : 0; from !== undefined;) {
      const { found, next } = await client.ask('s1c33/searchMemory', { ...args, from });
      if (found) matches.push(found.address);
      from = found ? found.address + (args.backwards ? -1 : 1) : next;
    }
    return matches;
  }

  withAdapter('shows holes, mirrors, symbols and I/O registers', async (client) => {
    await client.stopAtEntry(SOURCE);
    await write(client, 0x2fffff, '5a');
    const { bytes, regions } = await view(client, 0x2ffffe, 4);
    assert.deepEqual(bytes, [0, 0x5a, null, null]);
    assert.deepEqual(
      regions.slice(0, 5).map(({ start, name, mirror }) => [start, name, mirror]),
      [
        [0, 'internal RAM', false],
        [0x2000, 'internal RAM', true],
        [0x30000, 'I/O registers', true],
        [0x40000, 'I/O registers', false],
        [0x50000, 'I/O registers', true],
      ],
    );
    assert.equal(regions.at(-1).end, 2 ** 28);
    assert.equal((await view(client, 2 ** 28 - 2, 16)).bytes.length, 2);
    assert.deepEqual((await view(client, 0xc00005, 2)).labels, [
      { name: 'start', address: 0xc00004, end: 0xc00007 },
    ]);
    assert.deepEqual(
      (await view(client, 0x48180, 4)).labels.map(({ address }) => address),
      [0x48180, 0x48182],
    );
    await assert.rejects(view(client, -1, 1), /"address" must be 0 or more/);
    await assert.rejects(view(client, 0, 2 ** 20), /"length" must be at most/);
  });

  withAdapter('finds a variable, and what a pointer points at', async (client) => {
    await client.load('', { program: TYPES, runToEntryPoint: 'main' });
    await client.go('configurationDone');
    const locate = (expression) => client.ask('s1c33/locate', { expression });
    assert.deepEqual(await locate('g_matrix'), { address: await client.valueOf('&g_matrix'), length: 24 });
    assert.deepEqual((await view(client, (await locate('g_text')).address, 5)).bytes, [
      ...Buffer.from('P/ECE'),
    ]);
    assert.deepEqual(await locate('%sp'), { address: await client.valueOf('%sp'), length: 1 });
    await assert.rejects(locate('0x10000000'), /beyond the last address/);
    await assert.rejects(locate('1.5'), /not an address/);
  });

  withAdapter('finds each match once, in both directions and across slices', async (client) => {
    await client.stopAtEntry(SOURCE);
    const places = [0x100, 0x13fffe, 0x1fffff];
    for (const address of places) await write(client, address, 'c0ffee');
    assert.deepEqual(await findAll(client, { query: '0xC0, ffee', hex: true }), places);
    assert.deepEqual(
      await findAll(client, { query: 'c0ffee', hex: true, backwards: true }),
      places.toReversed(),
    );
    assert.deepEqual(await findAll(client, { query: 'needle' }), [await client.valueOf('&greeting')]);
    await write(client, 0x200, '93fa967b00e697a5e69cac');
    assert.deepEqual(await findAll(client, { query: '日本' }), [0x200, 0x205]);
    await assert.rejects(findAll(client, { query: 'c0 f', hex: true }), /"f" is not hex bytes/);
  });

  withAdapter('saves and loads a range whole or not at all', async (client) => {
    await client.stopAtEntry(SOURCE);
    const data = Buffer.from(Array.from({ length: 1000 }, (_, at) => 1 + (at % 251)));
    const file = client.write('in.bin', data);
    const load = (address, from = file) => client.ask('s1c33/loadMemory', { address, path: from });
    const out = path.join(client.directory, 'out.bin');
    await load(0x1fff03);
    await client.ask('s1c33/saveMemory', { address: 0x1fff03, length: 1000, path: out });
    await assert.rejects(
      client.ask('s1c33/saveMemory', { address: 0x2fffff, length: 2, path: out }),
      /no memory at 0x00300000/,
    );
    assert.deepEqual(fs.readFileSync(out), data);
    await assert.rejects(load(0x2fffff), /no RAM or ROM at 0x00300000/);
    assert.deepEqual((await view(client, 0x2fffff, 1)).bytes, [0]);
    await assert.rejects(load(0x40000), /no RAM or ROM at 0x00040000/);
    await assert.rejects(load(0, `${file}.gone`), /in\.bin\.gone.*no such file/);
    await assert.rejects(load(0, client.directory), /not a file/);
  });

  withAdapter('watches a range, apart from the editor’s data breakpoints', async (client) => {
    await client.stopAtEntry(SOURCE);
    const add = { address: 0x100000, length: 4, access: 'write' };
    const { watchpoints } = await client.ask('s1c33/watchpoints', { add });
    assert.deepEqual(watchpoints, [{ ...add, name: '0x00100000..0x00100003' }]);
    await client.ask('setDataBreakpoints', { breakpoints: [] });
    assert.equal((await client.go('continue')).reason, 'data breakpoint');
    assert.deepEqual((await view(client, 0x100002, 1)).bytes, [7]);
    await client.ask('s1c33/watchpoints', { remove: watchpoints[0].name });
    await client.go('reverseContinue');
    assert.deepEqual((await view(client, 0x100002, 1)).bytes, [0]);
    const named = await client.ask('s1c33/watchpoints', { add: { register: 'T16_0_CTL', access: 'read' } });
    assert.deepEqual(named.watchpoints, [{ name: 'T16_0_CTL', access: 'read', address: 0x48186, length: 1 }]);
    await client.breakAt('end');
    assert.equal((await client.go('continue')).reason, 'breakpoint');
  });
});
