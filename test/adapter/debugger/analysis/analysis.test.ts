import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Analyser } from '../../../../adapter/debugger/analysis/analyser';
import { descendants } from '../../../../adapter/debugger/analysis/call-tree';
import { reportOf } from '../../../../adapter/debugger/analysis/report';
import { openMachine } from '../../../../adapter/debugger/launch/launch-machine';
import { SourcePaths } from '../../../../adapter/debugger/sources/source-paths';
import { scratchFiles } from '../../../cli/command';
import { C_FIRMWARE, withAdapter } from '../../client';

describe('analysis', () => {
  const file = scratchFiles();

  /** Code, stack and trap table are all in internal RAM, so each data access adds one clock to the manual's counts. */
  async function inRam(code) {
    const lines = [
      '.org 0',
      '.space 64',
      '.word handler',
      '.org 0x400',
      'start:',
      'xld.w %r0,0x2000',
      'ld.w %sp,%r0',
      ...code.split('|'),
    ];
    if (!code.includes('handler:')) lines.push('handler:');
    const target = await openMachine({ program: file('main.s', `${lines.join('\n')}\n`) });
    const { machine } = target;
    machine.boot(0x400);
    machine.chip.io.field('TTBR2').value = 0;
    const analyser = new Analyser(target);
    return {
      machine,
      report: () => reportOf(analyser, new SourcePaths([], '.')),
      paths: () =>
        Object.fromEntries(
          descendants(analyser.tree.root)
            .filter(({ clocks }) => clocks > 0)
            .map(({ path, clocks }) => [path.join(' '), clocks]),
        ),
    };
  }

  it('times an interrupt from its flag, and measures the stack under it', async () => {
    const { machine, report } = await inRam(
      'ld.w %r1,0x10|nop|nop|nop|ld.w %psr,%r1|halt|handler:|pushn %r1|popn %r1|reti',
    );
    const { flag, enable, level, event } = machine.chip.itc.factor('P0');
    [flag.value, enable.value, level.value] = [0, 1, 4];
    while (machine.cpu.register('r1') !== 0x10) machine.step();
    event.emit();
    while (machine.cpu.trapCount === 0) machine.step();
    machine.apply({ kind: 'memory', address: 0x40280, bytes: [0xff] });
    machine.run(100, true);
    const { interrupts, deepestStack, clocks, totalClocks } = report();
    // Three nop and a load, then the entry of 10 + 3; that entry, pushn and popn of 2 + 2 each, and reti of 5 + 2.
    assert.deepEqual(
      interrupts.map(({ count, worstLatency, worstDuration }) => [count, worstLatency, worstDuration]),
      [[1, 17, 28]],
    );
    // The PC, the PSR and two registers.
    assert.deepEqual(
      [deepestStack.bytes, deepestStack.sp, deepestStack.path.at(-1)],
      [16, 0x1ff0, 'handler'],
    );
    assert.deepEqual([clocks.interrupts, clocks.dma, totalClocks], [28, 0, 100]);
    assert.ok(clocks.standby > 50);
  });

  it('charges a delay slot to the function that holds it, and a tail call to the caller', async () => {
    const { machine, paths } = await inRam(
      'call.d a|ld.w %r1,1|halt|.global a|a:|jp.d b|ld.w %r1,2|.global b|b:|ret.d|ld.w %r1,3',
    );
    machine.run(100);
    const found = paths();
    assert.deepEqual(Object.keys(found), ['start', 'start a', 'start b']);
    assert.deepEqual([found['start a'], found['start b']], [1 + 1, 3 + 1 + 1]);
  });

  it('leaves the frames that a long jump passes', async () => {
    const { machine, paths } = await inRam(
      'call a|back:|call c|halt|a:|call b|b:|ld.w %sp,%r0|jp back|c:|ret',
    );
    machine.run(100);
    assert.deepEqual(Object.keys(paths()), ['start', 'start a', 'start a b', 'start c']);
  });

  it('keeps the paths and stacks of tasks apart', async () => {
    const { machine, paths, report } = await inRam(
      'xld.w %r2,0x1000|xld.w %r3,task|ld.w [%r2],%r3|call a|halt|a:|call yield|call c|ret|' +
        '.global task|task:|call yield|halt|c:|ret|yield:|ld.w %r3,%sp|ld.w %sp,%r2|ld.w %r2,%r3|ret',
    );
    machine.run(200);
    assert.deepEqual(Object.keys(paths()), [
      'start',
      'start a',
      'start a yield',
      'start a c',
      'task',
      'task yield',
    ]);
    assert.equal(report().deepestStack.bytes, 8);
  });

  it('bounds the paths of deep recursion', async () => {
    const { machine, report } = await inRam(
      'xld.w %r1,1000|call a|halt|a:|sub %r1,1|jreq out|call a|out:|ret',
    );
    machine.run(1e5);
    const { functions, deepestStack, notes } = report();
    assert.deepEqual([functions[0].calls, deepestStack.bytes, deepestStack.path.length], [1000, 4000, 128]);
    assert.match(notes[0], /shortened/);
  });

  const program = join(C_FIRMWARE, 'calls-O0-stabs.elf');

  async function goBackInFib(client) {
    await client.stopAtEntry('', { program, analyse: true });
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'seven' }] });
    await client.go('continue');
    assert.equal((await client.ask('s1c33/analysis')).totalClocks, await client.valueOf('cycles'));
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'fib' }] });
    await client.go('reverseContinue');
    await client.ask('setFunctionBreakpoints', { breakpoints: [] });
  }

  withAdapter('counts a replayed stretch once', async (client) => {
    await goBackInFib(client);
    const { report } = await client.until('s1c33/analysis', 'continue');
    const target = await openMachine({ program });
    const analyser = new Analyser(target);
    target.machine.run(1e9);
    const straight = reportOf(analyser, new SourcePaths(target.index.files, C_FIRMWARE));
    const counts = ({ totalClocks, lines, notes }) => [
      totalClocks,
      notes,
      lines.map(({ count, clocks }) => [count, clocks]),
    ];
    assert.deepEqual(counts(report), counts(straight));
    await client.ask('s1c33/analysis', { coverage: join(client.directory, 'out.info') });
    assert.match(readFileSync(join(client.directory, 'out.info'), 'utf8'), /^FNDA:1973,fib$/m);
  });

  withAdapter('says so when the past was changed', async (client) => {
    await goBackInFib(client);
    await client.ask('evaluate', { expression: 'max_depth = 10 + 1', context: 'repl' });
    assert.match((await client.ask('s1c33/stopAnalysis')).notes.join(), /past was changed/);
  });
});
