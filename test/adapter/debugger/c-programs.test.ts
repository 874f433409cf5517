// Every expectation here is worked out from the C sources, and holds for all four builds of each.
import assert from 'node:assert/strict';
import path from 'node:path';
import { C_FIRMWARE, withAdapter } from '../client';

/** A value that optimised code may have dropped. It must never be wrong. */
const orGone = (value) => ({ value });

/** What big_frame(1) fills its array with. */
const DATA = [149];
while (DATA.length < 300) DATA.push((DATA.at(-1) * 75 + 74) % 65537);
const SORTED = DATA.slice(0, 40).sort((a, b) => a - b);

/** Stops in the order of the run. Each lists its C frames, innermost first: function, line and values. */
const STOPS = {
  hello: [
    {
      file: 'io.c',
      frames: [
        ['put_char', 9, { c: orGone(72) }],
        ['put_str', 16],
        ['main', 8, { counter: 0 }],
      ],
    },
    {
      file: 'io.c',
      frames: [
        ['put_int', 24, { v: orGone(15), n: orGone(0) }],
        ['show', 47, { v: orGone(15), name: orGone(/"counter"/) }],
        ['main', 11, { counter: 15 }],
      ],
    },
  ],
  calls: [
    {
      frames: [
        ['factorial', 15, { n: orGone(1), result: orGone(1), depth: 10, max_depth: 10 }],
        ...[2, 3, 4, 5, 6, 7, 8, 9, 10].map((n) => ['factorial', 14, { n }]),
        ['main', 84, { sum: 0 }],
      ],
    },
    {
      hit: 3,
      frames: [
        ['fib', 21, { n: 13 }],
        ['fib', 23, { n: 14 }],
        ['fib', 23, { n: 15 }],
        ['main', 86, { depth: 0 }],
      ],
    },
    {
      frames: [
        ['seven', 28, { a: 1, b: 2, c: 3, d: 4, e: 5, f: 6, g: 7 }],
        ['main', 87],
      ],
    },
    {
      hit: 3,
      frames: [
        ['total', 37, { sum: 30, count: orGone(2) }],
        ['main', 88],
      ],
    },
    {
      frames: [
        ['classify', 48, { n: orGone(3) }],
        ['main', 90, { i: orGone(3), sum: 63 }],
      ],
    },
    {
      frames: [
        ['ascending', 68, { a: DATA[1], b: DATA[0] }],
        ['sort', 60, { n: 40, i: orGone(1), j: 1, key: DATA[1], 'a[2]': DATA[2], less: /ascending/ }],
        ['big_frame', 77, { i: orGone(300), seed: orGone(DATA[299]), 'data[299]': DATA[299] }],
        ['main', 92, { i: orGone(8), sum: orGone(10 + 21 + 32 + 43 + 54 - 1 + 76 - 1) }],
      ],
    },
    {
      frames: [
        ['big_frame', 78, { 'data[0]': SORTED[0], 'data[39]': SORTED[39], 'sizeof data': 1200 }],
        ['main', 92],
      ],
    },
  ],
  types: [
    {
      frames: [
        ['list_sum', 57, { sum: 0, 'n->value': 8, 'n->next->next->value': 30, 's_nodes[1].value': 15 }],
        [
          'main',
          72,
          {
            i: orGone(3),
            'p.x': orGone(3),
            'p.y': orGone(4),
            'local.name': /"box"/,
            'local.color': /^6 \(BLUE\)/,
            g_s8: -5,
            g_u8: 250,
            g_s16: -1234,
            g_u16: 60000,
            g_s32: -123456789,
            g_u32: 0xdeadbeef,
            g_s64: -1234567890123,
            g_float: 1.5,
            g_double: -2.25,
            g_text: /"P\/ECE"/,
            'g_primes[4]': 11,
            'g_matrix[1][2]': 6,
            'g_shape.flags.delta': -3,
            'g_shape.area': /rect_area/,
            'sizeof(struct shape)': 28,
          },
        ],
      ],
    },
    {
      frames: [
        ['moved', 42, { 'p.x': orGone(11), 'p.y': orGone(22), dx: orGone(3), dy: orGone(4) }],
        ['main', 76],
      ],
    },
    {
      frames: [
        ['rect_area', 33, { 's->corner[1].x': 14, 's->corner[1].y': 26 }],
        [
          'main',
          77,
          {
            'local.flags.ready': 1,
            'local.flags.mode': 2,
            'local.flags.delta': -7,
            'local.flags.wide': 100000,
          },
        ],
      ],
    },
    {
      hit: 2,
      frames: [
        ['next_id', 50, { id: 101, 'g_word.b[0]': 0x44, 'g_word.h[1]': 0x1122 }],
        ['main', 84, { i: orGone(101) }],
      ],
    },
  ],
};

/** Parameters that a function never changes, as they are in its first call. */
const CONSTANT_PARAMETERS = {
  hello: { show: { v: 15, name: /"counter"/ }, put_int: { v: 15 } },
  calls: {
    factorial: { n: 10 },
    fib: { n: 15 },
    seven: { a: 1, b: 2, c: 3, d: 4, e: 5, f: 6, g: 7 },
    classify: { n: 0 },
  },
  types: { moved: { dx: 3, dy: 4 }, rect_area: { 's->corner[1].y': 26 } },
};

async function assertValue(client, frame, expression, expected, mayBeGone) {
  const result = await client.ask('evaluate', { expression, frameId: frame.id, context: 'watch' }).then(
    (body) => body.result,
    (error) => error.message,
  );
  if (mayBeGone && expected.value !== undefined && result.includes('optimized out')) return;
  const value = expected.value ?? expected;
  const message = `${expression} in ${frame.name}, line ${frame.line} (${frame.instructionPointerReference}), is ${result}, not ${value}`;
  assert.ok(value instanceof RegExp ? value.test(result) : Number(result.split(' ')[0]) === value, message);
}

describe('C programs from GNU33', () => {
  for (const [name, stops] of Object.entries(STOPS)) {
    for (const build of ['O0-stabs', 'O0-dwarf2', 'O2-stabs', 'O2-dwarf2']) {
      const launch = (client) =>
        client.stopAtEntry('', { program: path.join(C_FIRMWARE, `${name}-${build}.elf`), cwd: C_FIRMWARE });

      withAdapter(`shows the stacks and values of ${name}-${build}`, async (client) => {
        await launch(client);
        for (const { file = `${name}.c`, hit = 1, frames } of stops) {
          const source = { path: path.join(C_FIRMWARE, file) };
          await client.ask('setBreakpoints', { source, breakpoints: [{ line: frames[0][1] }] });
          for (let count = 0; count < hit; count++) await client.go('continue');
          await client.ask('setBreakpoints', { source, breakpoints: [] });

          const stack = await client.stack();
          assert.equal(stack[0].source.path, source.path);
          assert.deepEqual(
            stack
              .filter((frame) => frame.source?.name.endsWith('.c'))
              .map((frame) => `${/\w+/.exec(frame.name)[0]}:${frame.line}`),
            frames.map(([inside, line]) => `${inside}:${line}`),
          );
          for (const [level, [, , values = {}]] of frames.entries()) {
            for (const [expression, expected] of Object.entries(values)) {
              await assertValue(client, stack[level], expression, expected, build.startsWith('O2'));
            }
          }
        }
      });

      withAdapter(`shows no wrong parameter at any instruction of ${name}-${build}`, async (client) => {
        await launch(client);
        for (const [inside, parameters] of Object.entries(CONSTANT_PARAMETERS[name])) {
          const instructionReference = `0x${(await client.valueOf(`&${inside}`)).toString(16)}`;
          await client.ask('setInstructionBreakpoints', { breakpoints: [{ instructionReference }] });
          await client.go('restart');
          await client.go('continue');
          await client.ask('setInstructionBreakpoints', { breakpoints: [] });
          let [frame] = await client.stack();
          assert.ok(frame.name.startsWith(inside));
          while (frame.name.startsWith(inside)) {
            for (const [expression, value] of Object.entries(parameters)) {
              await assertValue(client, frame, expression, orGone(value), true);
            }
            await client.go('next', { granularity: 'instruction' });
            [frame] = await client.stack();
          }
        }
      });
    }
  }
});
