// Expected values follow from types.c.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { atEachStop } from '../breakpoints/stops';
import { C_FIRMWARE, withAdapter } from '../../client';
import { enter } from '../../repl';

const SOURCE = path.join(C_FIRMWARE, 'types.c');
const LINES = readFileSync(SOURCE, 'utf8').split('\n');

async function breakOn(client, text, rule = {}) {
  const breakpoints = text ? [{ line: LINES.findIndex((line) => line.includes(text)) + 1, ...rule }] : [];
  await client.ask('setBreakpoints', { source: { path: SOURCE }, breakpoints });
}

async function stopOn(client, build, text, rule = {}, attributes = {}) {
  await client.load('', { program: path.join(C_FIRMWARE, `types-${build}.elf`), ...attributes });
  await breakOn(client, text, rule);
  await client.go('configurationDone');
  await breakOn(client, undefined);
}

async function shows(client, table, level = 0) {
  const frameId = (await client.stack())[level].id;
  for (const [expression, expected] of Object.entries(table)) {
    const { result } = await client.ask('evaluate', { expression, frameId, context: 'watch' });
    if (expected instanceof RegExp) assert.match(result, expected, expression);
    else assert.equal(result, expected, expression);
  }
}

async function watch(client, place) {
  const { dataId, description } = await client.ask('dataBreakpointInfo', place);
  assert.ok(dataId, description);
  await client.ask('setDataBreakpoints', { breakpoints: [{ dataId }] });
}

const changes = (client) => atEachStop(client, (stop) => /: (.*)\.$/.exec(stop.text ?? stop.description)[1]);

for (const build of ['O0-stabs', 'O0-dwarf2', 'O2-stabs', 'O2-dwarf2']) {
  describe(`C values in types-${build}`, () => {
    withAdapter('shows globals of every type, and computes with them', async (client) => {
      await stopOn(client, build, 'return ++id');
      await shows(client, {
        g_s8: '-5',
        g_u16: '60000',
        'g_u32,x': '0xdeadbeef',
        g_s64: '-1234567890123',
        g_float: '1.5',
        'g_double * g_float + .125': '-3.25',
        '(int)g_double': '-2',
        '0.1f': '0.1',
        '1e3 / 16 > 62 && !0.0': '1',
        g_text: /^0x\w{8} .*"P\/ECE"$/,
        g_matrix: '{{1, 2, 3}, {4, 5, 6}}',
        '*(g_primes + 4) - (*g_matrix)[1]': '9',
        '*(int (*)[2])g_primes': '{2, 3}',
        'g_word.h[1],x': '0x1122',
        g_shape:
          /^{name = "box", color = 6 \(BLUE\), corner = {{x = 1, y = 2}, {x = 11, y = 22}}, flags = {ready = 1, mode = 5, delta = -3, wide = 100000}, area = 0x\w{8} <rect_area>}$/,
        'g_shape.flags.mode - 6': '-1',
        'g_shape.color == BLUE': '1',
        '(enum color)-1': '-1 (NONE)',
        '((point_t *)&g_shape.corner + 1)->y': '22',
        'sizeof(struct shape) + sizeof g_matrix[0]': '40',
        's_nodes[0].next->next->value': '30',
        '&s_nodes[2] - s_nodes': '2',
        id: '100',
      });
    });

    withAdapter('lists the scopes, and expands, pages and edits their rows', async (client) => {
      await stopOn(client, build, 'return ++id');
      const { scopes } = await client.ask('scopes', { frameId: (await client.stack())[0].id });
      assert.deepEqual(
        scopes.map(({ name }) => name),
        ['Locals', 'Statics', 'Globals', 'Registers', 'Time'],
      );
      let rows = await client.variables(await client.scope('Statics'));
      for (const name of ['s_nodes', '[0]', 'next'])
        rows = await client.variables(rows[name].variablesReference);
      assert.deepEqual([rows.value.value, rows.value.evaluateName], ['15', 's_nodes[0].next->value']);
      const { g_primes, g_shape } = await client.variables(await client.scope('Globals'));
      const { variables } = await client.ask('variables', {
        ...g_primes,
        filter: 'indexed',
        start: 3,
        count: 9,
      });
      assert.deepEqual(
        variables.map(({ name, value }) => name + value),
        ['[3]7', '[4]11'],
      );
      assert.equal(variables[0].memoryReference - g_primes.memoryReference, 12);
      const { variablesReference } = g_shape;
      assert.equal(
        (await client.ask('setVariable', { variablesReference, name: 'color', value: 'GREEN' })).value,
        '5 (GREEN)',
      );
      await enter(client, 'g_float = 2', 'g_double /= 4', 'g_s64 = 1ll << 40', 'g_shape.flags.delta = -16');
      await enter(client, 'g_shape.corner[0] = g_shape.corner[1]', 'g_shape.name = "a=表"');
      await assert.rejects(enter(client, 'g_shape.flags.mode = 8'), /holds 0 to 7/);
      await assert.rejects(enter(client, 'g_shape + 1'), /struct shape is not a number/);
      await assert.rejects(enter(client, '(struct none *)0'), /no type "struct none"/);
      await shows(client, {
        '*(unsigned *)&g_float,x': '0x40000000',
        g_double: '-0.5625',
        g_s64: '1099511627776',
        'g_shape.flags': '{ready = 1, mode = 5, delta = -16, wide = 100000}',
        'g_shape.corner[0]': '{x = 11, y = 22}',
        'g_shape.name': '"a=表"',
      });
    });

    withAdapter("tests a condition on locals, and shows the caller's", async (client) => {
      await stopOn(client, build, 'sum += n->value', { condition: '((struct node *)n)->value == 30' });
      await shows(client, { sum: '23', 'n->next': '0x00000000' });
      await shows(client, { 'local.corner[1].y': '22' }, 1);
      const { targets } = await client.ask('completions', { text: '1 + n->', column: 8 });
      assert.deepEqual(
        targets.map(({ label }) => label),
        ['value', 'next'],
      );
      await enter(client, 'sum = 100');
      await client.until('terminated', 'continue');
      assert.match(client.output(), /list\D+130/);
    });
  });
}

for (const build of ['O0-stabs', 'O0-dwarf2']) {
  describe(`C locals in types-${build}`, () => {
    withAdapter('shows a shadowed variable under its own name', async (client) => {
      await stopOn(client, build, 'show("id"');
      const rows = await client.variables(await client.scope('Locals'));
      assert.deepEqual([rows.i.value, rows['i (shadowed)'].value], ['101', '3']);
      assert.equal(rows['i (shadowed)'].evaluateName, undefined);
    });

    withAdapter('watches a local only while its call lasts', async (client) => {
      await stopOn(client, build, 'sum += n->value');
      await watch(client, { variablesReference: await client.scope('Locals'), name: 'sum' });
      assert.deepEqual(await atEachStop(client, () => client.valueOf('sum')), [8, 23, 53]);
    });

    withAdapter('watches a bit field, and not its neighbours', async (client) => {
      await stopOn(client, build, 'local.flags.mode = 2');
      await watch(client, { name: 'local.flags.delta' });
      assert.deepEqual(await changes(client), ['-3 → -7']);
    });
  });
}

describe('C strings', () => {
  // 表 is 95 5C in Shift_JIS, and E8 A1 A8 in UTF-8.
  for (const [encoding, shown, first] of [
    ['auto', '"表"', '0xe8'],
    ['shift_jis', '"表"', '0x95'],
    ['utf-8', '"\\225\\\\"', '0xe8'],
  ]) {
    withAdapter(`are read and written with the encoding ${encoding}`, async (client) => {
      await stopOn(client, 'O0-stabs', 'return ++id', {}, { encoding });
      assert.equal(await enter(client, 'g_shape.name = "\\x95\\x5c"'), shown);
      assert.equal(await enter(client, 'g_shape.name = "表"', 'g_shape.name[0],x'), first);
    });
  }
});
