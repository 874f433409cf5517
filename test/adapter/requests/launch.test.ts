import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { C_FIRMWARE, withAdapter } from '../client';
import { CALLS, exitWith, firmware, SPIN } from '../programs';

const HELLO = path.join(C_FIRMWARE, 'hello-O0-dwarf2.elf');
const print = (byte) => `  xld.w %r4,0x60000\n  xld.w %r5,${byte}\n  ld.b [%r4],%r5`;

describe('launching', () => {
  withAdapter('runs compiled firmware to its end, with its output in few events', async (client) => {
    await client.load('', { program: 'hello.hex', cwd: C_FIRMWARE });
    await client.until('terminated', 'configurationDone');
    const expected = readFileSync(path.join(C_FIRMWARE, 'hello.expected.txt'), 'utf8');
    assert.equal(client.output(), expected);
    assert.ok(client.events('output').length < expected.length / 2);
    assert.deepEqual(client.events('exited'), [{ exitCode: 0 }]);
    assert.deepEqual(client.events('s1c33/diagnostics'), [{ diagnostics: [] }]);
  });

  withAdapter("reports the firmware's exit code, and then refuses to run on", async (client) => {
    await client.load(firmware(exitWith(9)));
    assert.deepEqual(await client.until('exited', 'configurationDone'), { exitCode: 9 });
    await assert.rejects(client.ask('continue'), /has ended/);
  });

  withAdapter('stops on entry', async (client) => {
    assert.equal((await client.stopAtEntry(CALLS)).reason, 'entry');
    await client.assertAt('boot');
  });

  withAdapter('runs to a named entry point', async (client) => {
    assert.equal((await client.stopAtEntry('', { program: HELLO, runToEntryPoint: 'main' })).reason, 'entry');
    assert.equal((await client.stack())[0].name, 'main');
  });

  withAdapter('stops at the entry and says so if that name is unknown', async (client) => {
    await client.load(CALLS, { runToEntryPoint: 'mian' });
    await client.go('configurationDone');
    await client.assertAt('boot');
    assert.match(client.output('console'), /no symbol "mian"/);
  });

  withAdapter('ignores breakpoints and stopOnEntry without debugging', async (client) => {
    await client.load(CALLS, { noDebug: true, stopOnEntry: true });
    await client.breakAt('sum');
    await client.until('terminated', 'configurationDone');
    assert.deepEqual(client.events('stopped'), []);
  });

  withAdapter('sends every assembly error before it fails the launch', async (client) => {
    await assert.rejects(client.load('  nop\n  bogus\n  wrong\n'), /main\.s:2:3: error: .*and 1 more/);
    const [{ diagnostics }] = client.events('s1c33/diagnostics');
    assert.deepEqual(
      diagnostics.map(({ file, line }) => [file, line]),
      [
        [client.program, 2],
        [client.program, 3],
      ],
    );
    assert.equal(client.messages.at(-1).body.error.showUser, false);
  });

  withAdapter('names a missing file, an unknown board and a bad attribute', async (client) => {
    await assert.rejects(client.ask('launch', { program: 'absent.elf' }), /absent\.elf: error/);
    assert.equal(client.messages.at(-1).body.error.showUser, true);
    await assert.rejects(client.ask('launch', { program: HELLO, board: 'nope' }), /nope.*generic/);
    await assert.rejects(client.ask('launch', {}), /"program" must be a string/);
    await assert.rejects(client.ask('launch', { program: HELLO, stopOnEntry: 'no' }), /true or false/);
  });

  withAdapter('keeps a character whole when a stop falls between its bytes', async (client) => {
    const [a, b, c] = Buffer.from('表');
    await client.stopAt(
      firmware([print(a), print(b), '  nop ; between', print(c), exitWith(0)].join('\n')),
      'between',
    );
    await client.until('terminated', 'continue');
    assert.equal(client.output(), '表');
  });

  withAdapter('stops on an undefined instruction with its address and word', async (client) => {
    await client.load(firmware('  nop\nbad:\n  .half 0xffff'));
    const { reason, text } = await client.go('configurationDone');
    assert.equal(reason, 'exception');
    assert.match(text, /ffff/i);
    assert.ok(text.includes((await client.stack())[0].instructionPointerReference));
    assert.equal(await client.valueOf('pc'), await client.valueOf('&bad'));
  });

  withAdapter('ends with status 3 on a fault without debugging', async (client) => {
    await client.load(firmware('  .half 0xffff'), { noDebug: true });
    assert.deepEqual(await client.until('exited', 'configurationDone'), { exitCode: 3 });
  });
});

describe('the connection', () => {
  withAdapter(
    'answers unknown, malformed and untimely requests once each, with no stack trace',
    async (client) => {
      const commands = (
        'nonsense constructor attach continue next stepIn stepOut pause stackTrace scopes variables setVariable ' +
        'evaluate readMemory writeMemory disassemble setBreakpoints setInstructionBreakpoints s1c33/peripherals'
      ).split(' ');
      const junk = {
        source: 1,
        breakpoints: [null],
        frameId: 'x',
        memoryReference: {},
        expression: 4,
        levels: -1,
      };
      const sendAll = (args) => Promise.allSettled(commands.map((command) => client.ask(command, args)));
      const early = await sendAll({});
      assert.equal(early.filter(({ status }) => status === 'fulfilled').length, 1);
      await client.stopAtEntry(SPIN);
      await sendAll(junk);
      await client.ask('threads');
      const responses = client.messages.filter(({ type }) => type === 'response');
      assert.deepEqual(
        responses.map((response) => response.request_seq),
        responses.map((_, at) => at + 1),
      );
      for (const { message = '' } of responses) assert.doesNotMatch(message, /\n\s+at |TypeError/);
    },
  );

  withAdapter('outlives a message that is not JSON', async (client) => {
    client.process.stdin.write('Content-Length: 3\r\n\r\n{{{');
    assert.equal((await client.ask('threads')).threads.length, 1);
  });

  withAdapter('exits when its input closes, though the firmware runs', async (client) => {
    await client.load(SPIN);
    await client.ask('configurationDone');
    client.process.stdin.end();
    assert.equal(await client.closed, 0);
  });

  withAdapter('terminates on request, and exits after answering a disconnect', async (client) => {
    await client.load(SPIN);
    await client.ask('configurationDone');
    await client.until('terminated', 'terminate');
    await client.ask('disconnect');
    assert.equal(await client.closed, 0);
  });
});
