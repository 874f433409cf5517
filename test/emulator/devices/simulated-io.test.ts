import assert from 'node:assert/strict';
import { launchMachine } from '../../../adapter/debugger/launch/launch-machine';
import { withAdapter } from '../../adapter/client';
import { enter } from '../../adapter/repl';
import { bootSource, exitWith, s1c33With, scratchFiles } from '../../cli/command';

/** Prints what each read gave, with a `|` after it, up to the end of the file. */
const ECHO = `${bootSource('xld.w %r0,READ_BUF', 'xld.w %r1,WRITE_BUF')}
again:
READ_FLASH:
  ld.ub %r2,[%r0] ; read
  ld.w %r4,%r0
  ld.w %r5,%r1
  ld.w %r6,%r2
copy:
  ld.ub %r3,[%r4]+
  ld.b [%r5]+,%r3
  sub %r6,1
  jrge copy
  call WRITE_FLASH
  xld.w %r3,0x7c01
  ld.h [%r1],%r3
  call WRITE_FLASH ; bar
  cmp %r2,0
  jrne again ; printed
  ${exitWith(0).join('\n  ')}
WRITE_FLASH:
  ret ; write
  .comm WRITE_BUF 68
  .comm READ_BUF 68
`.replace('xld.w %r0,READ_BUF', 'xld.w %r0,0x2000\n ld.w %sp,%r0\n $&');

describe("Epson's simulated I/O", () => {
  const file = scratchFiles();
  const run = (input, ...options) => s1c33With({ input }, 'run', ...options);

  it('reads a line or 64 bytes at a time, in the same clocks on both engines', () => {
    const input = `${'ab\n'.repeat(3000)}${'x'.repeat(70)}`;
    const [first, second] = ['translator', 'interpreter'].map((engine) => {
      const { status, stdout, stderr } = run(input, file('echo.s', ECHO), '--engine', engine, '--stats');
      assert.equal(stdout, `${'ab\n|'.repeat(3000)}${'x'.repeat(64)}|xxxxxx||`);
      assert.equal(status, 0);
      return /cycles: +(\d+)/.exec(stderr)[1];
    });
    assert.equal(first, second);
  });

  it('is off without its names', () => {
    assert.equal(run('ab', file('off.s', ECHO.replaceAll('WRITE_BUF', 'OTHER'))).stdout, '');
  });

  it('goes on from a saved state, without the program', () => {
    const state = file('state.json');
    assert.equal(run('', file('echo.s', ECHO), '--max-cycles', '1', '--save-state', state).status, 124);
    assert.equal(run('ab\n', '--state', state).stdout, 'ab\n||');
  });

  it('keeps an answer in a snapshot', () => {
    const { machine } = launchMachine({ program: file('echo.s', ECHO) });
    let printed = '';
    machine.onConsole = (byte) => (printed += String.fromCharCode(byte));
    machine.apply({ kind: 'simulatedIo', bytes: [0x41] });
    const snapshot = machine.snapshot();
    machine.run(1e6);
    machine.restore(snapshot);
    machine.run(1e6);
    assert.equal(printed, 'A||A||');
  });

  withAdapter(
    'waits for the console in an interactive launch, and replays what was typed',
    async (client) => {
      await client.stopAtEntry(ECHO, { __interactive: true });
      await assert.rejects(enter(client, 'input early'), /not waiting/);
      await client.breakAt('printed');
      assert.match((await client.until('output', 'continue')).output, /waits for input/);
      const cycles = await client.valueOf('cycles');
      await client.go('pause');
      await client.go('stepBack');
      await client.until('output', 'continue');
      assert.equal(await client.valueOf('cycles'), cycles);
      await assert.rejects(enter(client, `input ${'x'.repeat(64)}`), /at most 64 bytes/);
      await client.go('evaluate', { expression: 'input ab', context: 'repl' });
      await client.go('reverseContinue');
      await client.go('continue');
      assert.equal(await client.valueOf('r2'), 3);
      await client.breakAt();
      await client.until('output', 'continue');
      await client.until('terminated', 'evaluate', { expression: 'input', context: 'repl' });
      assert.equal(client.output(), 'ab\n||');
    },
  );

  withAdapter(
    'prints once in the debugger, past a breakpoint on its label and a step back',
    async (client) => {
      await client.stopAt(ECHO, 'bar');
      await client.breakAt('write', 'printed');
      await client.go('continue');
      assert.equal(client.output(), '');
      await client.go('continue');
      await client.go('stepBack');
      await client.breakAt();
      await client.until('terminated', 'continue');
      assert.equal(client.output(), '|');
      assert.equal(client.events('stopped').length, 4);
    },
  );
});
