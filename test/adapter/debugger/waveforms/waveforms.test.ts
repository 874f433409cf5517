import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { bootSource, EXAMPLES } from '../../../cli/command';
import { withAdapter } from '../../client';

const PWM = readFileSync(path.join(EXAMPLES, 'pwm.s'), 'utf8').replace('; output off', '; end');
const TOGGLE = bootSource('xld.w %r1,0x402d9', 'xbset [0x402da],0', 'loop: bnot [%r1],0', 'nop', 'jp loop');
/** Timer 1 divides 10 MHz by ten. */
const MEGAHERTZ = PWM.replace(/PERIOD +10000/, 'PERIOD 10')
  .replace(/STEP +1000/, 'STEP 5')
  .replace('next_period:', 'spin: jp spin\nnext_period:');
const HANDLERS = `
  .word start
  .space 44
  .word outer
  .word inner
start: xld.w %r0,0x1000
  ld.w %sp,%r0
  int 0
  nop ; end
outer: int 1
  reti
inner: reti
`;

const view = (client, signals, more = {}) => client.ask('s1c33/waveforms', { signals, ...more });
const spansOf = async (client, signal, more = {}) =>
  (await view(client, [signal], { from: 0, ...more })).rows[0].spans;
const microseconds = ([from, to]) => Math.round((to - from) * 1e6);
const pulses = (spans) => spans.filter(([, , level]) => level === 1).map(microseconds);
const edge = async (client, signal, seconds, which) =>
  (await client.ask('s1c33/edge', { signal, seconds, which })).edge;

describe('waveforms', () => {
  withAdapter('recalls the past of a pin that is chosen late, and measures it', async (client) => {
    await client.stopAt(PWM, 'end');
    const { signals } = await client.ask('s1c33/signals');
    assert.deepEqual(
      signals.filter(({ inUse }) => inUse).map(({ name }) => name),
      ['P23'],
    );
    const [row] = (await view(client, ['P23'], { from: 0, measureAt: 0.0025 })).rows;
    assert.deepEqual(pulses(row.spans), [100, 200, 300, 400, 500, 600, 700, 800, 900]);
    assert.deepEqual(row.measurement, { period: 0.001, duty: 0.3, between: 'falls' });
    // Each rise comes a step earlier in its period.
    const [fromRise] = (await view(client, ['P23'], { measureAt: 0.0019 })).rows;
    assert.deepEqual(fromRise.measurement, { period: 0.0009, duty: 200 / 900, between: 'rises' });
  });

  withAdapter('records live what it would recall, and nothing twice on replay', async (client) => {
    await client.stopAtEntry(PWM);
    await view(client, ['P23']);
    await client.breakAt('end');
    await client.go('continue');
    const live = await spansOf(client, 'P23');
    await client.go('s1c33/seek', { cycles: 50_000 });
    assert.deepEqual(await spansOf(client, 'P23'), live);
    await client.go('continue');
    assert.deepEqual(await spansOf(client, 'P23'), live);
    await client.go('s1c33/seek', { cycles: 50_000 });
    await view(client, []);
    assert.deepEqual(await spansOf(client, 'P23'), live);
  });

  withAdapter('drops a discarded future', async (client) => {
    await client.stopAt(PWM, 'end');
    await view(client, ['P23']);
    await client.go('s1c33/seek', { cycles: 50_000 });
    await client.ask('evaluate', { expression: 'PTM1 = 0', context: 'repl' });
    await client.go('s1c33/runFor', { seconds: 0.003 });
    assert.deepEqual(pulses(await spansOf(client, 'P23')), [100, 200]);
    // A recall repeats the edit.
    await view(client, []);
    assert.deepEqual(pulses(await spansOf(client, 'P23')), [100, 200]);
  });

  withAdapter('lands just after the instruction that made an edge', async (client) => {
    await client.stopAtEntry(TOGGLE);
    await client.go('s1c33/runFor', { cycles: 2000 });
    await view(client, ['P20']);
    const { cycles } = await edge(client, 'P20', 0, 'next');
    await client.go('s1c33/seek', { cycles });
    assert.equal(await client.valueOf('P20D'), 1);
    await client.go('stepBack', { granularity: 'instruction' });
    assert.equal(await client.valueOf('P20D'), 0);
  });

  withAdapter('bounds what it keeps and sends of a 1 MHz pin, and recalls what it let go', async (client) => {
    await client.stopAtEntry(MEGAHERTZ, { speed: 'unlimited' });
    await view(client, ['P23']);
    await client.go('s1c33/runFor', { seconds: 0.1 });
    const [row] = (await view(client, ['P23'], { span: 0.2 })).rows;
    assert.deepEqual(row.measurement, { period: 1e-6, duty: 0.5, between: row.measurement.between });
    assert.ok(row.from > 0.03 && row.spans.length <= 2, JSON.stringify(row));
    await client.go('s1c33/seek', { cycles: 1000 });
    assert.deepEqual((await view(client, ['P23'])).rows[0].from, 0);
  });

  withAdapter('names nested handlers', async (client) => {
    await client.stopAt(HANDLERS, 'end');
    const spans = await spansOf(client, 'handler', { span: 20e-6 });
    assert.deepEqual(
      spans.map(([, , label]) => label),
      ['', 'int 0', 'int 1', 'int 0', ''],
    );
  });

  withAdapter('decodes serial bytes over their frames, and shows standby', async (client) => {
    const stimulus = path.join(EXAMPLES, 'serial-echo.stimulus.json');
    await client.stopAtEntry('', {
      program: path.join(EXAMPLES, 'serial-echo.s'),
      stimulus,
      speed: 'unlimited',
    });
    await client.go('s1c33/runFor', { seconds: 0.02 });
    const { rows } = await view(client, ['RXD0', 'TXD0', 'SOUT0', 'standby'], { from: 0, span: 0.02 });
    const [received, sent, line, standby] = rows.map(({ spans }) => spans);
    assert.match(received[0][2], /^[0-9A-F]{2} '.'$/);
    const startBit = line.find(([from, , level]) => from > 0.0001 && level === 0);
    assert.ok(Math.abs(sent[0][0] - startBit[0]) < 1e-7, JSON.stringify([sent[0], startBit]));
    assert.ok(standby.some(([, , label]) => label === 'HALT'));
  });

  withAdapter('exports what it has, and refuses bad requests in plain words', async (client) => {
    await client.stopAt(PWM, 'end');
    const file = path.join(client.directory, 'out.vcd');
    await assert.rejects(client.ask('s1c33/exportVcd', { path: file }), /No signal is being observed/);
    await assert.rejects(view(client, ['handlr']), /no signal "handlr". Did you mean "handler"/);
    await assert.rejects(view(client, ['P23'], { span: -1 }), /"span" must be/);
    await view(client, ['P23', 'TXD0']);
    await assert.rejects(client.ask('s1c33/exportVcd', { path: client.directory }), /it is a folder/);
    await client.ask('s1c33/exportVcd', { path: file });
    assert.equal(readFileSync(file, 'utf8').match(/^1%$/gm).length, 9);
  });
});
