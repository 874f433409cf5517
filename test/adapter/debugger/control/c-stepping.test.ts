import assert from 'node:assert/strict';
import path from 'node:path';
import { C_FIRMWARE, withAdapter } from '../../client';

const source = { path: path.join(C_FIRMWARE, 'calls.c') };

async function top(client) {
  const [{ name, line }] = await client.stack();
  return `${name}:${line}`;
}

/** The places after each of some steps. */
async function walk(client, command, count) {
  const places = [];
  while (places.length < count) {
    await client.go(command);
    places.push(await top(client));
  }
  return places.join(' ');
}

async function breakAt(client, ...lines) {
  return (await client.ask('setBreakpoints', { source, breakpoints: lines.map((line) => ({ line })) }))
    .breakpoints;
}

function load(client, build, attributes = {}) {
  return client.load('', {
    program: path.join(C_FIRMWARE, `calls-${build}.elf`),
    cwd: C_FIRMWARE,
    ...attributes,
  });
}

async function stopAt(client, build, line) {
  await load(client, build);
  await breakAt(client, line);
  await client.go('configurationDone');
  await breakAt(client);
}

const lines = (name, ...numbers) => numbers.map((line) => `${name}:${line}`).join(' ');

for (const format of ['stabs', 'dwarf2']) {
  describe(`steps by C line (${format})`, () => {
    const [plain, optimised] = [`O0-${format}`, `O2-${format}`];

    withAdapter('start in the body of main, pass calls, and go round a for loop and back', async (client) => {
      await load(client, plain, { runToEntryPoint: 'main' });
      await client.go('configurationDone');
      assert.equal(await top(client), 'main:83');
      assert.equal(await walk(client, 'next', 10), lines('main', 84, 85, 86, 87, 88, 89, 90, 89, 90, 89));
      assert.equal(await walk(client, 'stepBack', 10), lines('main', 90, 89, 90, 89, 88, 87, 86, 85, 84, 83));
    });

    withAdapter('enter a function after its prologue, and leave it backwards by the call', async (client) => {
      await stopAt(client, plain, 84);
      assert.equal(await walk(client, 'stepIn', 5), lines('factorial', 9, 10, 11, 14, 9));
      assert.equal(await walk(client, 'stepBack', 5), `${lines('factorial', 14, 11, 10, 9)} main:84`);
    });

    withAdapter('finish the calling line after a return', async (client) => {
      await stopAt(client, plain, 12);
      assert.equal(await walk(client, 'next', 4), lines('factorial', 15, 16, 17, 15));
      assert.equal((await client.stack()).filter(({ name }) => name === 'factorial').length, 9);
    });

    withAdapter('go from one call of a line into the next', async (client) => {
      await stopAt(client, plain, 22);
      assert.equal(await walk(client, 'stepIn', 2), lines('fib', 24, 21));
    });

    withAdapter('follow optimised code through its delay slots, both ways', async (client) => {
      await stopAt(client, optimised, 9);
      assert.equal(await walk(client, 'next', 4), lines('factorial', 10, 11, 14, 15));
      assert.equal(await walk(client, 'stepBack', 4), lines('factorial', 14, 11, 10, 9));
    });

    for (const build of [plain, optimised]) {
      withAdapter(`stop once for each execution of a for line (${build})`, async (client) => {
        await load(client, build);
        await breakAt(client, 58, 78);
        await client.go('configurationDone');
        assert.equal(await top(client), 'sort:58');
        assert.equal(await walk(client, 'continue', 1), 'big_frame:78');
      });

      withAdapter(`put breakpoints on functions after the prologue (${build})`, async (client) => {
        await load(client, build);
        assert.deepEqual(
          (await breakAt(client, 19, 43)).map(({ line }) => line),
          [21, 44],
        );
        await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'factorial' }] });
        assert.equal((await client.go('configurationDone')).reason, 'function breakpoint');
        assert.equal(await top(client), 'factorial:9');
      });
    }
  });
}
