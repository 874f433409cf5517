import assert from 'node:assert/strict';
import { once } from 'node:events';
import fc from 'fast-check';
import { HANDLERS } from '../../adapter/requests/handlers';
import { randomRoms } from '../random-firmware';
import { withAdapter } from './client';
import { CALLS, firmware, SPIN } from './programs';

const SEED = Number(process.env.SEED ?? 33);
/** How the adapter words an exception that it did not expect. */
const UNEXPECTED = /request failed:|internal error|TypeError|RangeError|\n +at .*:\d+:\d+/i;
const CHATTER = firmware('  xld.w %r0,0x60000\n  xld.w %r1,65\nagain:\n  ld.b [%r0],%r1\n  jp again');

const frame = (body, length = Buffer.byteLength(body)) => `Content-Length: ${length}\r\n\r\n${body}`;
const request = (seq, command, args?) => JSON.stringify({ seq, type: 'request', command, arguments: args });
const responses = (client) => client.messages.filter(({ type }) => type === 'response');

/** Arguments that work, for every request that has any. */
function soundArguments({ program }) {
  const source = { path: program };
  const rule = { condition: 'r1 > 1', hitCondition: '2', logMessage: '{r1}' };
  const memory = { memoryReference: '0x100', offset: 0 };
  const range = { address: 0x100, length: 16 };
  const step = { threadId: 1, granularity: 'instruction' };
  const format = { hex: true };
  return {
    initialize: { linesStartAt1: true, columnsStartAt1: true, pathFormat: 'path' },
    setBreakpoints: { source, breakpoints: [{ line: 25, column: 1, ...rule }] },
    breakpointLocations: { source, line: 1, endLine: 40 },
    setFunctionBreakpoints: { breakpoints: [{ name: 'sum', ...rule }] },
    setInstructionBreakpoints: { breakpoints: [{ instructionReference: '0xc00044', offset: 2, ...rule }] },
    dataBreakpointInfo: {
      name: '0x100',
      asAddress: true,
      bytes: 4,
      variablesReference: undefined,
      frameId: undefined,
    },
    setDataBreakpoints: { breakpoints: [{ dataId: '0x100', accessType: 'write', ...rule }] },
    setExceptionBreakpoints: { filters: ['x'], filterOptions: [{ filterId: 'x', condition: '1' }] },
    stackTrace: { startFrame: 0, levels: 5 },
    scopes: { frameId: 1 },
    variables: { variablesReference: 1, start: 0, count: 5, filter: 'named', format },
    setVariable: { variablesReference: 1, name: 'r1', value: '1', format },
    setExpression: { expression: 'r1', value: '1', frameId: undefined, format },
    evaluate: { expression: 'r1', context: 'repl', frameId: undefined, format },
    completions: { text: 'r', column: 2, line: 1, frameId: undefined },
    disassemble: { ...memory, instructionOffset: 0, instructionCount: 4 },
    readMemory: { ...memory, count: 4 },
    writeMemory: { ...memory, data: 'AQID', allowPartial: true },
    gotoTargets: { source, line: 25 },
    goto: { targetId: 0xc00044 },
    next: step,
    stepIn: step,
    stepBack: step,
    's1c33/analysis': { profile: 'p', coverage: 'c' },
    's1c33/stopAnalysis': { profile: 'p', coverage: 'c' },
    's1c33/board': { averaged: true },
    's1c33/screen': { known: '' },
    's1c33/drivePin': { pin: 'P00', level: 1 },
    's1c33/setVoltage': { channel: 0, volts: 1 },
    's1c33/pressButton': { name: 'A', pressed: true },
    's1c33/saveFlash': { path: 'f.bin', force: true },
    's1c33/reset': { hot: true },
    's1c33/runFor': { cycles: 100, seconds: undefined },
    's1c33/saveState': { path: 's' },
    's1c33/memory': range,
    's1c33/locate': { expression: 'sum', frameId: undefined },
    's1c33/searchMemory': { query: '00', hex: true, from: 0, backwards: false },
    's1c33/saveMemory': { path: 'm.bin', ...range },
    's1c33/loadMemory': { path: 'm.bin', address: 0x100 },
    's1c33/writePeripheral': { name: 'P0_DATA', value: '1', unlock: true },
    's1c33/setPeripheralBreakpoints': { breakpoints: [{ name: 'P0_DATA', access: 'write' }] },
    's1c33/serialInput': { channel: 0, text: 'a' },
    's1c33/waveforms': { signals: ['P00'], span: 1, width: 10, from: 0, measureAt: 0 },
    's1c33/edge': { signal: 'P00', which: 'next', seconds: 0 },
    's1c33/seek': { cycles: 10 },
    's1c33/exportVcd': { path: 'w.vcd' },
    's1c33/radix': { radix: 16 },
    's1c33/speed': { speed: 1 },
    's1c33/watchpoints': { add: { ...range, access: 'read', register: undefined }, remove: '' },
    restart: {
      arguments: {
        ...Object.fromEntries(
          `board stimulus state engine encoding checks speed historyLimit analyse runToEntryPoint application
          loadFiles symbolFiles sourceFileMap assembler`
            .split(/\s+/)
            .map((name) => [name, undefined]),
        ),
        program,
        stopOnEntry: true,
      },
    },
  };
}

/** No text here leads out of the test's folder when taken for a path. */
const ODD_VALUES = [
  ...[undefined, null, true, -1, 0, 0.5, 2 ** 31, 2 ** 32, 2 ** 53 - 1, -(2 ** 53 - 1), 1e308],
  ...['', '\0', '__proto__', 'file:%', '0xffffffff', '('.repeat(20_000)],
  ...[[], [null], [[]], [{}], {}, { toString: 1 }],
];

/** Every way to put an odd value in one place. */
function spoiled(value) {
  if (typeof value !== 'object') return ODD_VALUES;
  const inner = Object.entries(value).flatMap(([key, part]) =>
    spoiled(part).map((odd) => (Array.isArray(value) ? [odd] : { ...value, [key]: odd })),
  );
  return [...ODD_VALUES, ...inner];
}

function oddRequests(client) {
  const sound = soundArguments(client);
  const commands = [...HANDLERS.keys(), 'unknown', 's1c33/unknown', 'constructor'];
  return commands
    .filter((command) => command !== 'disconnect')
    .flatMap((command) =>
      [sound[command], ...spoiled(sound[command] ?? {})].map((args) => {
        // A restart must not move the folder that files are written to.
        const moves = command === 'restart' && args?.arguments?.program;
        return [command, moves ? { arguments: { ...args.arguments, cwd: client.directory } } : args];
      }),
    );
}

/** Sends the requests, and checks that each gets one answer that the adapter meant to give. */
async function assertAnswered(client, requests) {
  let stderr = '';
  client.process.stderr.on('data', (text) => (stderr += text));
  const before = responses(client).length;
  const unexpected = new Set();
  for (const [command, args] of requests) {
    const problem = await Promise.race([
      client.send(command, args).then(
        () => '',
        ({ message }) => message,
      ),
      client.closed.then(() => assert.fail(`${command} ended the adapter: ${stderr}`)),
    ]);
    if (UNEXPECTED.test(problem)) unexpected.add(`${command}: ${problem.slice(0, 200)}`);
  }
  assert.deepEqual([...unexpected], []);
  const answered = responses(client).map(({ request_seq }) => request_seq);
  assert.equal(answered.length, before + requests.length);
  assert.equal(new Set(answered).size, answered.length);
  assert.doesNotMatch(JSON.stringify([client.events('output'), client.events('stopped')]), UNEXPECTED);
  assert.equal(stderr, '');
}

describe('Odd requests', () => {
  withAdapter('are answered before a launch', async (client) => {
    await assertAnswered(client, oddRequests(client));
  });

  withAdapter('are answered at a stop', async (client) => {
    await client.stopAtEntry(CALLS, { cwd: client.directory });
    const moving = /^(continue|next|step|reverse|terminate|restart|s1c33\/(runFor|seek|reset))/;
    await client.scope('Registers');
    await assertAnswered(
      client,
      oddRequests(client).filter(([command]) => !moving.test(command)),
    );
  });

  withAdapter('are answered in any order', async (client) => {
    await client.load(SPIN, { cwd: client.directory });
    const odd = oddRequests(client).filter(([command]) => command !== 'terminate');
    const flow = ['configurationDone', 'continue', 'pause', 'pause', 'stepBack', 'reverseContinue', 'next'];
    const any = fc.oneof(
      fc.noBias(fc.nat(odd.length - 1)).map((at) => odd[at]),
      fc.constantFrom(...Object.entries(soundArguments(client)).filter(([name]) => name !== 'restart')),
      fc.constantFrom(...flow.map((command) => [command, {}])),
    );
    const afterEnd = [...HANDLERS.keys()].filter((name) => name !== 'disconnect').map((name) => [name, {}]);
    await assertAnswered(client, [
      ...fc.sample(any, { seed: SEED, numRuns: 1500 }),
      ['terminate'],
      ...afterEnd,
    ]);
  });
});

describe('Broken messages', () => {
  const threads = request(900, 'threads');
  for (const [title, broken] of [
    ['noise before a header', 'noise\0\xff'],
    ['a header without a length', `Content-Type: x\r\n\r\n${threads}`],
    ['a length that is no number', frame(threads, NaN)],
    ['a negative length', frame(threads, -5)],
    ['an absurd length', frame(threads, 1e15)],
    ['a length that is too small', frame(threads, 10)],
    ['a length that is too great', frame(threads, threads.length + 10)],
    ['an empty body', frame('')],
    ['JSON that is no object', frame('null') + frame('7') + frame('[]')],
    ['a request without a number', frame(request({}, 'threads'))],
  ]) {
    withAdapter(`the next request is answered after ${title}`, async (client) => {
      client.process.stdin.write(broken);
      assert.equal((await client.ask('threads')).threads.length, 1);
      assert.equal(responses(client).length, 1);
    });
  }

  withAdapter('a command that is no text is refused', async (client) => {
    const deep = `{"seq":902,"type":"request","command":${'['.repeat(50_000)}${']'.repeat(50_000)}}`;
    client.process.stdin.write(
      frame(request(900, { toString: 1 })) + frame(request(901, null)) + frame(deep),
    );
    await client.ask('threads');
    assert.deepEqual(
      responses(client).map(({ request_seq, success }) => [request_seq, success]),
      [900, 901, 902, 1].map((seq) => [seq, seq === 1]),
    );
  });
});

describe('When the editor dies', () => {
  for (const [title, prepare] of [
    ['stopped', (client) => client.stopAtEntry(SPIN)],
    [
      'running',
      (client) => client.stopAtEntry(SPIN, { speed: 'unlimited' }).then(() => client.ask('continue')),
    ],
    [
      'replaying',
      async (client) => {
        await client.stopAtEntry(SPIN, { speed: 'unlimited' });
        await client.go('s1c33/runFor', { cycles: 5e7 });
        const breakpoints = [{ line: client.line('spin'), condition: 'r1 == -1' }];
        await client.ask('setBreakpoints', { source: { path: client.program }, breakpoints });
        await client.ask('reverseContinue');
      },
    ],
  ] as const) {
    withAdapter(`the adapter exits at the end of its input, while ${title}`, async (client) => {
      await prepare(client);
      client.process.stdin.end();
      assert.equal(await client.closed, 0);
    });

    withAdapter(`the adapter exits once it cannot answer, while ${title}`, async (client) => {
      await prepare(client);
      client.process.stdout.destroy();
      await once(client.process.stdout, 'close');
      client.process.stdin.write(frame(request(900, 'threads')));
      assert.equal(await client.closed, 0);
    });
  }

  withAdapter('the adapter exits once it cannot pass on output', async (client) => {
    await client.load(CHATTER);
    await client.until('output', 'configurationDone');
    client.process.stdout.destroy();
    assert.equal(await client.closed, 0);
  });

  withAdapter('requests that came before the end of the input are answered', async (client) => {
    const state = client.write('absent.s1c33state', '{}');
    client.process.stdin.end(frame(request(900, 'launch', { state })) + frame(request(901, 'threads')));
    await client.closed;
    assert.equal(responses(client).length, 2);
  });
});

describe('Random bytes as firmware', () => {
  withAdapter('can be run, inspected and stepped both ways', async (client) => {
    await client.stopAtEntry(SPIN);
    const inspect = [
      ['pause'],
      ['stackTrace'],
      ['disassemble', { memoryReference: '0xc00100', instructionCount: 200 }],
      ['s1c33/peripherals'],
    ];
    const moves = ['continue', 'next', 'stepOut', 'stepBack', 'stepIn', 'continue', 'reverseContinue'];
    for (const [run, rom] of randomRoms(SEED, 4).entries()) {
      const program = client.write('noise.bin', rom);
      const launch = { program, stopOnEntry: true, speed: 'unlimited', analyse: run % 2 === 1 };
      await client.go('restart', { arguments: launch });
      await assertAnswered(
        client,
        moves.flatMap((move) => [[move], ...inspect]),
      );
    }
  });
});
