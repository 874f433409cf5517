import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { LedMeter } from '../../../../adapter/debugger/board/led-meter';
import { launchMachine } from '../../../../adapter/debugger/launch/launch-machine';
import { EXAMPLES } from '../../../cli/command';
import { withAdapter } from '../../client';

const BUTTON = readFileSync(path.join(EXAMPLES, 'button.s'), 'utf8');
const UNPACED = { speed: 'unlimited' };

const board = (client) => client.ask('s1c33/board');
const pin = async (client, name) => (await board(client)).pins.find((row) => row.name === name);
const runFor = (client, seconds) => client.go('s1c33/runFor', { seconds });
const set = (client, expression, value) => client.ask('setExpression', { expression, value: String(value) });

async function click(client) {
  for (const pressed of [true, false]) await client.ask('s1c33/pressButton', { name: 'SW1', pressed });
}

describe('The board through DAP', () => {
  withAdapter('lists the 42 pins with function, direction and level', async (client) => {
    await client.stopAtEntry(BUTTON);
    assert.equal((await board(client)).pins.length, 42);
    for (const field of ['CFK61', 'CFP23', 'IOC05', 'P05D']) await set(client, field, 1);
    for (const [name, selected, direction, level] of [
      ['K50', 'K50', 'in', 1],
      ['K61', 'AD1', 'analog', 0],
      ['P23', 'TM1', 'out', 0],
      ['P05', 'P05', 'out', 1],
    ])
      assert.deepEqual(await pin(client, name), { name, function: selected, direction, level, driven: null });
  });

  withAdapter('drives an input low and high, and lets it float', async (client) => {
    await client.stopAtEntry(BUTTON);
    for (const [level, reads] of [
      [0, 0],
      [null, 1],
      [1, 1],
    ]) {
      await client.ask('s1c33/drivePin', { pin: 'K51', level });
      assert.equal(await client.valueOf('K51D'), reads);
      assert.equal((await pin(client, 'K51')).driven, level);
    }
  });

  withAdapter('sets a voltage', async (client) => {
    await client.stopAtEntry(BUTTON);
    await client.ask('s1c33/setVoltage', { channel: 7, volts: 1.65 });
    assert.deepEqual((await board(client)).analogCodes, [0, 0, 0, 0, 0, 0, 0, 512]);
  });

  withAdapter('makes a click last 50 ms, and each one switches the LED of button.s', async (client) => {
    await client.stopAtEntry(BUTTON, UNPACED);
    await runFor(client, 0.001);
    for (const brightness of [1, 0]) {
      await click(client);
      await runFor(client, 0.049);
      assert.equal(await client.valueOf('K50D'), 0);
      await runFor(client, 0.002);
      assert.equal(await client.valueOf('K50D'), 1);
      assert.equal((await board(client)).leds[0].brightness, brightness);
    }
    assert.equal(client.output('console') + client.output('stderr'), '');
  });

  withAdapter(
    'wakes running firmware that waits for the button, with no complaint about its standby',
    async (client) => {
      await client.load(BUTTON);
      await client.ask('configurationDone');
      while (!(await client.valueOf('cycles > 100000')));
      await click(client);
      while ((await board(client)).buttons[0].pressed);
      assert.equal((await board(client)).leds[0].brightness, 1);
      await client.go('pause');
      assert.equal(client.output('console'), '');
    },
  );

  withAdapter('holds a button down until it is released', async (client) => {
    await client.stopAtEntry(BUTTON, UNPACED);
    await click(client);
    await client.ask('s1c33/pressButton', { name: 'SW1', pressed: true });
    await runFor(client, 1);
    assert.equal((await board(client)).buttons[0].pressed, true);
    await client.ask('s1c33/pressButton', { name: 'SW1', pressed: false });
    assert.equal((await board(client)).buttons[0].pressed, false);
  });

  withAdapter('takes a click back in reverse, and replays it', async (client) => {
    const shown = async () => {
      const { leds, buttons } = await board(client);
      return [leds[0].brightness, buttons[0].pressed];
    };
    await client.stopAtEntry(BUTTON, UNPACED);
    await runFor(client, 0.001);
    await click(client);
    await runFor(client, 0.1);
    await client.go('reverseContinue');
    assert.deepEqual(await shown(), [0, false]);
    await runFor(client, 0.01);
    assert.deepEqual(await shown(), [1, true]);
    await runFor(client, 0.05);
    assert.deepEqual(await shown(), [1, false]);
  });

  withAdapter('keeps a click that is under way in a saved state', async (client) => {
    await client.stopAtEntry(BUTTON, UNPACED);
    await click(client);
    const state = path.join(client.directory, 'pressed.s1c33state');
    await client.ask('s1c33/saveState', { path: state });
    await client.go('restart', { arguments: { state, stopOnEntry: true, ...UNPACED } });
    assert.equal((await board(client)).buttons[0].pressed, true);
    await runFor(client, 0.051);
    assert.equal((await board(client)).buttons[0].pressed, false);
  });

  withAdapter('refuses bad arguments', async (client) => {
    await client.stopAtEntry(BUTTON);
    await assert.rejects(client.ask('s1c33/drivePin', { pin: 'P99', level: 1 }), /no pin "P99"/);
    await assert.rejects(client.ask('s1c33/drivePin', { pin: 'P00' }), /0, 1 or null/);
    await assert.rejects(client.ask('s1c33/setVoltage', { channel: 8, volts: 1 }), /at most 7/);
    await assert.rejects(client.ask('s1c33/setVoltage', { channel: 0, volts: 5 }), /from 0 to 3.3/);
    await assert.rejects(client.ask('s1c33/pressButton', { name: 'SW9' }), /no button "SW9"/);
  });
});

describe('The brightness of an LED', () => {
  /** Timer 1 puts out 1 MHz on P23, high for 5 clocks of 20. */
  function pulsed(activeLevel, pin = 'P23') {
    const { machine } = launchMachine({ program: path.join(EXAMPLES, 'button.s') });
    // prettier-ignore
    for (const [address, ...bytes] of [[0x402d8, 8], [0x40148, 8], [0x48188, 14, 0, 19, 0], [0x4818e, 2], [0x4818e, 5]])
      machine.apply({ kind: 'memory', address, bytes });
    const meter = new LedMeter(machine, { name: 'LED', pin, activeLevel, colour: 'red' });
    meter.brightness(true);
    const start = machine.snapshot();
    machine.run(100_003, true);
    return { machine, meter, start };
  }

  it('is the duty of its pulses', () => {
    assert.equal(pulsed(1).meter.brightness(true), 0.25);
    assert.equal(pulsed(0).meter.brightness(true), 0.75);
  });

  it('stops asking for the edges of a fast output', () => {
    assert.equal(pulsed(1).machine.chip.pins.pin('P23').changed.wanted, false);
  });

  it('forgets its measurement when the machine goes back', () => {
    const { machine, meter, start } = pulsed(1);
    machine.restore(start);
    assert.equal(meter.brightness(true), 0);
  });

  it('is nothing on a floating pin', () => {
    assert.equal(pulsed(0, 'P00').meter.brightness(true), 0);
  });
});
