import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { withAdapter } from '../client';
import { SPIN } from '../programs';
import { enter, IDLE, runFor } from '../repl';

const BLINK = { program: path.resolve(__dirname, '../../../examples/blink.s'), speed: 'unlimited' };

async function timer0(client) {
  return (await client.ask('s1c33/interrupts')).sources.find(({ vector }) => vector === 30);
}

/** Frequencies by their path in the tree. */
async function clocks(client) {
  const flatten = (nodes, above) =>
    nodes.flatMap(({ name, hz, children }) => [[above + name, hz], ...flatten(children, `${above}${name}/`)]);
  return Object.fromEntries(flatten((await client.ask('s1c33/interrupts')).clocks, ''));
}

describe('Interrupt sources through DAP', () => {
  withAdapter('have their settings and handler, and a count that follows reverse steps', async (client) => {
    await client.stopAtEntry('', BLINK);
    await runFor(client, '700ms');
    const { factor, count, handler } = await timer0(client);
    assert.deepEqual([factor.level, factor.enabled, count, handler.name], [3, true, 3, 'on_timer']);
    assert.match(fs.readFileSync(handler.path, 'utf8').split('\n')[handler.line - 2], /^on_timer:/);
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'on_timer' }] });
    await client.go('reverseContinue');
    await client.go('reverseContinue');
    assert.equal((await timer0(client)).count, 2);
    assert.equal((await client.ask('s1c33/status')).inPast, true);
  });

  withAdapter('say why a pending one is not taken', async (client) => {
    await client.stopAtEntry('', BLINK);
    await runFor(client, '1ms');
    await enter(client, 'psr = 0x500');
    await runFor(client, '250ms');
    const { pending, obstacles } = await timer0(client);
    assert.equal(pending, true);
    assert.deepEqual(obstacles, ['level 3 is not above IL = 5', 'interrupts are off (IE = 0)']);
  });

  withAdapter('keep their counts in a saved state, and open one that has none', async (client) => {
    await client.stopAtEntry('', BLINK);
    await runFor(client, '500ms');
    const state = (await client.ask('s1c33/saveState', { path: path.join(client.directory, 'state') })).path;
    const reopen = () => client.go('restart', { arguments: { state, stopOnEntry: true } });
    await reopen();
    assert.equal((await timer0(client)).count, 2);
    const content = JSON.parse(fs.readFileSync(state, 'utf8'));
    delete content.parts.cpu.vectorCounts;
    fs.writeFileSync(state, JSON.stringify(content));
    await reopen();
    assert.equal((await timer0(client)).count, 0);
  });
});

describe('Clocks and status through DAP', () => {
  withAdapter('show a halted CPU beside a running timer', async (client) => {
    await client.stopAtEntry('', BLINK);
    await runFor(client, '1ms');
    const tree = await clocks(client);
    assert.deepEqual(
      ['OSC3/CPU', 'OSC3/CPU/Bus', 'OSC3/Prescaler/16-bit timer 0', 'OSC3/Prescaler/16-bit timer 1'].map(
        (name) => tree[name],
      ),
      [0, 20e6, 312_500, 0],
    );
    const status = {
      seconds: 0.001,
      cycles: 20_000,
      cpuHz: 20e6,
      mode: 'halt',
      inPast: false,
      speed: 'unlimited',
    };
    assert.deepEqual(await client.ask('s1c33/status'), status);
  });

  withAdapter('move the CPU from the PLL to OSC1', async (client) => {
    await client.stopAtEntry(IDLE, { board: 'generic-60mhz' });
    assert.equal((await clocks(client))['OSC3/PLL/CPU'], 60e6);
    await enter(client, 'CLGP = 0x96', 'CLKCHG = 0');
    assert.equal((await clocks(client))['OSC1/CPU'], 32_768);
  });

  withAdapter('let the speed change during a run', async (client) => {
    await client.stopAtEntry(SPIN, { speed: 1e-6 });
    await client.ask('s1c33/runFor', { seconds: 0.01 });
    await assert.rejects(client.ask('s1c33/speed', { speed: 0 }), /"speed" must be/);
    assert.equal((await client.go('s1c33/speed', { speed: 'unlimited' })).reason, 'step');
  });
});
