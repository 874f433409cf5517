import assert from 'node:assert/strict';
import { buildSrf, FAST_C, MAIN_C } from '../../toolchain/formats/srf-program';
import { withAdapter } from '../client';

describe('Debugging a CC33 program', () => {
  withAdapter('stops in copied code, and shows each frame and its variables', async (client) => {
    const write = (name, contents) => client.write(name, contents);
    write('main.c', MAIN_C);
    const path = write('fast.c', FAST_C);
    await client.load('', { program: write('app.srf', buildSrf(write).bytes), cwd: client.directory });
    await client.ask('setBreakpoints', { source: { path }, breakpoints: [{ line: 3 }] });
    await client.go('configurationDone');
    const frames = (await client.stack()).slice(0, 2);
    assert.deepEqual(
      frames.map(({ source, line }) => `${source.name}:${line}`),
      ['fast.c:3', 'main.c:9'],
    );
    const valueIn = async ({ id }, expression) =>
      parseInt((await client.ask('evaluate', { expression, frameId: id, context: 'watch' })).result);
    assert.deepEqual([await valueIn(frames[0], 'n'), await valueIn(frames[1], 'half')], [21, 21]);
    await client.go('stepOut');
    await client.go('next');
    assert.equal((await client.stack())[0].line, 10);
    assert.equal(await client.valueOf('origin.x'), 42);
  });
});
