import assert from 'node:assert/strict';
import { globalsScope } from '../../../../adapter/debugger/variables/globals';
import { GENERIC_BOARD } from '../../../../emulator/boards/built-in';
import { Machine } from '../../../../emulator/machine';
import { ProgramIndex } from '../../../../toolchain/program-index';
import { withAdapter } from '../../client';
import { CALLS, firmware, SPIN } from '../../programs';
import { enter } from '../../repl';

describe('assignments', () => {
  withAdapter('change variables, registers and fields from the console', async (client) => {
    await client.stopAt(CALLS, 'call');
    for (const [line, result] of [
      ['r1 += 2', '0x00000005'],
      ['r1 <<= 1,d', '10'],
      ['%r1 %= 4', '0x00000002'],
      ['r1++', '0x00000003'],
      ["total = '='", '61'],
      ['total = total >= 61', '1'],
      ['PTM0 = 1', '1 (on)'],
      ['*(char *)0x48186 & 4', '4'],
      ['*r1 = 0, x', '0x00000000'],
      ['psr.IL = 9', '9'],
    ])
      assert.equal(await enter(client, line), result, line);
    await assert.rejects(enter(client, 'r1 = 1 +* )'), /column 11/);
    await assert.rejects(enter(client, 'r1 /= 0'), /Division by zero/);
    await assert.rejects(enter(client, 'TC0 = 1'), /read-only/);
    await assert.rejects(enter(client, 'cycles = 1'), /can be changed/);
  });

  withAdapter('and commands are refused anywhere else', async (client) => {
    await client.stopAt(CALLS, 'call');
    for (const context of ['hover', 'watch', 'clipboard', undefined])
      for (const expression of ['r1 = 9', 'r1 += 1', 'r1++', 'reset', '/reset'])
        await assert.rejects(client.ask('evaluate', { expression, context }));
    assert.equal(await client.valueOf('r1'), 3);
  });

  withAdapter('come from setExpression, which answers with the place that it wrote', async (client) => {
    await client.stopAtEntry(`${SPIN}\n  .comm table 16`);
    const set = async (expression, value) => (await client.ask('setExpression', { expression, value })).value;
    assert.equal(await set('table[table[0]]', '2'), '2');
    assert.equal(await set('r4,d', 'table[0] + 1'), '3');
    assert.equal(await set('PTM0', '1 (off)'), '1 (on)');
    await assert.rejects(set('r4 + 1', '0'), /can be changed/);
  });

  withAdapter('send memory and invalidated events to a client that takes them', async (client) => {
    await client.stopAt(CALLS, 'sum');
    await enter(client, 'total = 1');
    await client.ask('initialize', { supportsMemoryEvent: true, supportsInvalidatedEvent: true });
    assert.deepEqual(client.events('memory'), []);
    const { data } = await client.ask('readMemory', { memoryReference: '0x100000', count: 0x20000 });
    assert.equal(Buffer.from(data, 'base64').length, 0x20000);
    await client.until('invalidated', 'writeMemory', { memoryReference: '0x100010', data: 'AQI=' });
    const variablesReference = await client.scope('Globals');
    const edit = { variablesReference, name: 'total', value: '5' };
    assert.deepEqual(await client.until('invalidated', 'setVariable', edit), { areas: ['variables'] });
    const { total } = await client.variables(variablesReference);
    assert.deepEqual(client.events('memory').slice(0, 3), [
      { memoryReference: '0x00100010', offset: 0, count: 2 },
      { memoryReference: '0x100000', offset: 16, count: 2 },
      { memoryReference: total.memoryReference, offset: 0, count: 4 },
    ]);
    const returnAddress = { expression: '*sp', value: '0' };
    assert.deepEqual(await client.until('invalidated', 'setExpression', returnAddress), { areas: ['all'] });
  });
});

describe('formats', () => {
  withAdapter('come from a suffix, then the request, then the radix', async (client) => {
    await client.stopAt(CALLS, 'call');
    const show = async (expression, format?) => (await client.ask('evaluate', { expression, format })).result;
    assert.equal(await show('total', { hex: true }), '0x000004d2');
    assert.equal(await show('total,d', { hex: true }), '1234');
    assert.equal(await show('(char)-2,b'), '0b11111110');
    await client.until('invalidated', 's1c33/radix', { radix: 10 });
    assert.deepEqual([await show('r1'), await show('r1', { hex: true })], ['3', '0x00000003']);
    await enter(client, 'radix 16');
    assert.deepEqual(await client.ask('s1c33/radix'), { radix: 16 });
    assert.equal((await client.variables(await client.scope('Globals'))).total.value, '0x000004d2');
    const { variablesReference } = await client.ask('evaluate', { expression: 'psr,b' });
    assert.equal((await client.variables(variablesReference)).IL.value, '0b0000');
    await enter(client, 'radix auto');
    assert.equal(await show('total'), '1234');
    await assert.rejects(client.ask('s1c33/radix', { radix: 8 }), /2, 10, 16/);
  });
});

describe('the Time scope', () => {
  withAdapter('counts in total and since the last stop', async (client) => {
    await client.stopAt(firmware('  nop ; first\n  nop'), 'first');
    const before = await client.valueOf('cycles');
    await client.go('next');
    const cycles = await client.valueOf('cycles');
    const variablesReference = await client.scope('Time');
    const rows = await client.variables(variablesReference);
    // A clock of 20 MHz lasts 50 ns.
    assert.equal(await client.valueOf('time_ns'), 50 * cycles);
    assert.equal(rows['Time since last stop'].value, `${50 * (cycles - before)} ns`);
    assert.equal(await client.valueOf(rows['Clocks since last stop'].evaluateName), cycles - before);
    assert.equal(rows['Instructions since last stop'].value, '1');
    await assert.rejects(
      client.ask('setVariable', { variablesReference, name: 'Clocks', value: '0' }),
      /read-only/,
    );
  });
});

describe('the Globals scope', () => {
  it('shows a hidden static like any other variable', () => {
    const machine = new Machine(GENERIC_BOARD);
    machine.load(0x100, Uint8Array.of(1, 0, 0x34, 0x12));
    const count = { name: 'count', kind: 'data', size: 2 };
    const symbols = [
      { ...count, address: 0x100, global: true },
      { ...count, address: 0x102, global: false },
    ];
    const program = { symbols, segments: [], lines: [] } as never;
    const target = { machine, program, index: new ProgramIndex(program) };
    assert.deepEqual(
      globalsScope(target)
        .children(target)
        .map((node) => `${node.name} = ${node.read(target).text}`),
      ['count = 1', 'count @ 0x00000102 = 4660'],
    );
  });
});
