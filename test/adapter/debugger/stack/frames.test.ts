import assert from 'node:assert/strict';
import { withAdapter } from '../../client';
import { firmware } from '../../programs';
import { enter, IDLE, receiverSetup } from '../../repl';

const names = async (client) => (await client.stack()).map(({ name }) => name);

const TIMER_4 = ['P8TON4 = 1', 'RLD4 = 9', 'PSET4 = 1', 'PTRUN4 = 1'];
const SOURCES = {
  NMI: ['pin NMI 0'],
  watchdog: ['P16TON0 = 1', 'CR0B = 99', 'WRWD = 1', 'EWD = 1', 'PRUN0 = 1'],
  'port 5': ['PP5L = 1', 'EP5 = 1', 'FP5 = 1'],
  'timer8 4': ['T8CH4S0 = 1', 'PP5L = 1', 'EP5 = 1', ...TIMER_4],
  'serial 2 RX': ['SIO2RS1 = 1', 'P16T5 = 1', 'E16TU5 = 1', ...receiverSetup(2), 'serial 2 a'],
};

const LONGJMP = firmware(`
  call main
  halt
main:
  pushn %r1
  call setjmp
  cmp %r10,0
  jrne caught
  call deep
caught:
  call report
  popn %r1
  ret
deep:
  sub %sp,4
  int 0
  call longjmp ; throw
  add %sp,4
  ret
setjmp:
  ld.w %r6,%sp
  ld.w %r7,[%sp+0]
  ld.w %r10,0
  ret
longjmp:
  ld.w %sp,%r6
  ld.w [%sp+0],%r7
  ld.w %r10,1
  ret
report:
  ret ; report`);

// `int 0` swaps the stacks of two tasks. The second starts from a frame that is made up for it.
const TASKS = `  .code
  .word boot
${'  .word switch\n'.repeat(12)}
switch:
  pushn %r3 ; switch
  ld.w %r0,%sp
  ld.w %sp,%r8
  ld.w %r8,%r0
  popn %r3
  reti
boot:
  xld.w %r8,0x1000
  xld.w %r0,start_b
  xld.w [%r8+20],%r0
  ld.w %r0,0
  xld.w [%r8+16],%r0
  xld.w %r0,0x2000
  ld.w %sp,%r0
  call task_a
  halt
task_a:
  call wait_a
  ret
wait_a:
  int 0
  ret ; back in a
  .global start_b
start_b:
  call task_b
  halt
task_b:
  sub %sp,2
  int 0 ; in b
  add %sp,2
  ret
`;

describe('frames', () => {
  for (const [source, setup] of Object.entries(SOURCES)) {
    withAdapter(`name the source "${source}", whatever the handler changes`, async (client) => {
      await client.stopAt(IDLE, 'idle');
      await enter(client, ...setup, 'IE = 1');
      await client.breakAt('handler');
      await client.go('continue');
      await enter(client, 'T8CH4S0 = 0', 'SIO2RS1 = 0', 'WRWD = 1', 'EWD = !EWD');
      assert.deepEqual(await names(client), [`handler [${source}]`, 'boot']);
    });
  }

  withAdapter('drop what longjmp has left', async (client) => {
    await client.stopAt(LONGJMP, 'throw');
    assert.deepEqual(await names(client), ['deep', 'main', 'boot']);
    await client.breakAt('report');
    await client.go('continue');
    assert.deepEqual(await names(client), ['report', 'main', 'boot']);
  });

  withAdapter('follow a task switch', async (client) => {
    await client.stopAt(TASKS, 'switch');
    assert.deepEqual(await names(client), ['switch [int 0]', 'wait_a', 'task_a', 'boot']);
    await client.breakAt('switch', 'in b', 'back in a');
    for (const expected of [
      ['task_b', 'start_b'],
      ['switch [int 0]', 'task_b', 'start_b'],
      ['wait_a', 'task_a', 'boot'],
    ]) {
      await client.go('continue');
      assert.deepEqual(await names(client), expected);
    }
  });
});
