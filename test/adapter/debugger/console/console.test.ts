import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { withAdapter } from '../../client';
import { CALLS, SPIN } from '../../programs';
import { enter, IDLE, receiverSetup, runFor } from '../../repl';

describe('console commands', () => {
  withAdapter('have help, and explain bad arguments', async (client) => {
    await client.stopAtEntry(SPIN);
    const names = (await enter(client, 'help')).split('\n\n')[0].match(/^\w+/gm);
    assert.equal(names.join(' '), 'help x interrupts last radix pin voltage serial input reset nmi run save');
    for (const [line, message] of Object.entries({
      x: /Usage: x/,
      'x/0 0': /1 to 4096/,
      'pin Q1 0': /no input pin "Q1"/,
      'voltage 8 1': /Usage: voltage/,
      'serial 0 \\q': /not a one-byte character/,
      'run 1.5': /not a count of clocks/,
      '/frob': /no command "frob"/,
    }))
      await assert.rejects(enter(client, line), message);
  });

  withAdapter('examine memory', async (client) => {
    await client.stopAt(CALLS, 'call');
    await enter(client, '*0x100 = 0x00434241');
    assert.match(await enter(client, 'x/4 0x100'), /^0x00000100: 41 42 43 00 +ABC\.$/);
    assert.equal(await enter(client, 'x/2h 0x80 * 2'), '0x00000100: 4241 0043');
    assert.match(await enter(client, 'x/5w 0x100'), /: 00434241( \w{8}){3}\n0x00000110: \w{8}$/);
    assert.equal(await enter(client, 'x/1h 0x3000000'), '0x03000000: ????');
    assert.match(await enter(client, 'x/2i handler'), /<handler>: add +%r9,.*\n.*: reti$/);
  });

  withAdapter("leave a program's own names reachable", async (client) => {
    await client.stopAtEntry(`${SPIN}\n  .data\nreset:\n  .word 7\nx:\n  .word 8`);
    assert.deepEqual([await enter(client, 'reset'), await enter(client, 'x += reset')], ['7', '15']);
    assert.equal(await enter(client, 'x /3'), '5');
    assert.match(await enter(client, 'x/1w &reset'), /: 00000007$/);
    await client.go('next');
    await client.go('evaluate', { expression: '/reset', context: 'repl' });
    await client.assertAt('boot');
  });

  withAdapter('say why each pending interrupt is not taken', async (client) => {
    await client.stopAt(IDLE, 'idle');
    assert.equal(await enter(client, 'interrupts'), 'No interrupt is pending.');
    const why = async (...lines) =>
      (await enter(client, ...lines, 'interrupts')).replace(/ \(vector.*?\)/g, '');
    assert.equal(
      await why('PP1L = 0', 'FP1 = 1'),
      'port 1: disabled (EP1 = 0); level 0 never interrupts (PP1L = 0); interrupts are off (IE = 0)',
    );
    assert.equal(await why('PP1L = 3', 'EP1 = 1', 'IL = 3', 'IE = 1'), 'port 1: level 3 is not above IL = 3');
    assert.equal(await why('IL = 2', 'RP1 = 1'), 'port 1: routed to IDMA (RP1 = 1)');
    assert.equal(
      await why('RP1 = 0', 'PAD = 4', 'EADE = 1', 'FADE = 1'),
      'A/D: taken next\nport 1: A/D goes first',
    );
    assert.match(await why('nmi'), /^NMI: taken next\nA\/D: NMI goes first/);
  });

  withAdapter('drive a pin, a voltage and a serial channel', async (client) => {
    await client.stopAt(IDLE, 'idle');
    assert.equal(await enter(client, 'pin k50 0', 'K50D'), '0 (low)');
    assert.equal(await enter(client, 'pin K50 z'), 'K50 is high.');
    await enter(client, 'voltage 0 3.3V', 'CFK60 = 1', 'PSONAD = 1', 'PSAD = 2', 'ADE = 1', 'ADST = 1');
    assert.match(await enter(client, ...receiverSetup(0), 'serial 0 "\\x41é"'), /3 bytes/);
    await runFor(client, '1ms');
    assert.equal(await client.valueOf('RXD0'), 0x41);
    assert.equal(await client.valueOf('*(short *)0x40240'), 1023);
  });

  withAdapter('run for a time, list what ran, and save the state', async (client) => {
    await client.stopAt(CALLS, 'sum');
    assert.match(await enter(client, 'last 1'), /^\d+ {2}0x\w{8} <boot\+\w+>: call .*sum/);
    await enter(client, 'pc = done', '*(short *)pc = 0x1e00');
    await runFor(client, '100us');
    const clocks = await client.valueOf('delta_cycles');
    assert.ok(clocks >= 2000 && clocks < 2040, `${clocks} clocks`);
    const file = path.join(client.directory, 'my state');
    await enter(client, `save "${file}"`);
    assert.ok(existsSync(file));
  });
});

describe('completions', () => {
  withAdapter('offer symbols, registers, fields, commands and their arguments', async (client) => {
    await client.stopAtEntry(CALLS);
    const targets = async (text, column = text.length + 1) =>
      (await client.ask('completions', { text, column })).targets;
    for (const [text, labels] of Object.entries({
      '1 + tot': 'total',
      '%a': 'alr ahr',
      'r1 %tot': 'total',
      'psr.I': 'IE IL',
      'ITC_MODE.R': 'RSTONLY',
      ptm0: 'PTM0',
      '/r': 'radix reset run',
      'reset ': 'cold hot',
      'pin P3': 'P30 P31 P32 P33 P34 P35',
    }))
      assert.equal((await targets(text)).map(({ label }) => label).join(' '), labels, text);
    assert.deepEqual(await targets('1+tot+2', 6), [
      { label: 'total', type: 'variable', start: 3, length: 3 },
    ]);
  });
});
