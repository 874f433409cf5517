// No compiler at hand inlines for this CPU, so the debug data of a small program is written out here.
import assert from 'node:assert/strict';
import { Breakpoints } from '../../../../adapter/debugger/breakpoints';
import { Debugger } from '../../../../adapter/debugger/debugger';
import { frameName } from '../../../../adapter/debugger/stack/frame-name';
import { localsOf } from '../../../../adapter/debugger/stack/locals';
import { stepIn, stepOut, stepOver } from '../../../../adapter/debugger/control/steps';
import { assemble } from '../../../../toolchain/assembler/assemble';
import { INT } from '../../../../toolchain/debug-info/types';
import { boot } from './firmware';

const RUNS_AT = 0x400;
/** `work`, a word to a row, with its line. It is copied to internal RAM. Line 12 is a call of `twice`, inlined. */
const WORK = [
  ['pushn %r0', 10],
  ['ld.w %r0,3', 11],
  ['add %r0,%r0', 2],
  ['add %r0,1', 3],
  ['jp.d 2', 13],
  ['add %r0,2', 14],
  ['popn %r0', 15],
  ['ret', 15],
];

const words = (from, to) => ({ address: RUNS_AT + 2 * from, end: RUNS_AT + 2 * to });
const local = (name) => ({ name, type: INT, storage: 'local', tracked: true, locate: () => [] });

function program() {
  const text = `.word start|start:|xld.w %r4,0x1000|ld.w %sp,%r4|xld.w %r4,image|xld.w %r5,${RUNS_AT}
    ${'ld.uh %r6,[%r4]+|ld.h [%r5]+,%r6|'.repeat(WORK.length)}xld.w %r5,${RUNS_AT}|call %r5|jp 0
    image:|${WORK.map(([word]) => word).join('|')}`;
  const assembled = assemble(['a.s'], { readText: () => text.replaceAll('|', '\n') });
  assert.deepEqual(
    assembled.diagnostics.filter(({ severity }) => severity === 'error'),
    [],
  );
  const { segments, symbols } = assembled.program;
  const { address } = symbols.find(({ name }) => name === 'image');
  const image = {
    address,
    runAddress: RUNS_AT,
    bytes: segments[0].bytes.subarray(address - segments[0].address),
  };
  const inlined = { name: 'twice', callFile: 'a.c', callLine: 12 };
  const blocks = [{ ranges: [words(2, 4)], variables: [local('inner')], blocks: [], inlined }];
  const ranges = [words(0, WORK.length)];
  const work = {
    name: 'work',
    entry: RUNS_AT,
    type: { kind: 'function' },
    ranges,
    variables: [local('outer')],
    blocks,
  };
  const contents = { functions: [work], variables: [], types: new Map() };
  return {
    segments: [...segments, image],
    symbols: [{ name: 'work', address: RUNS_AT, size: 2 * WORK.length, kind: 'function', global: true }],
    lines: WORK.map(([, line], at) => ({ ...words(at, at + 1), file: 'a.c', line })),
    units: [{ file: 'a.c', toolchain: 'llvm', ranges, contents: () => contents }],
  };
}

/** Runs to a breakpoint. `after` tells the word of `work` at which a command stops, and the frames within `work`. */
async function stoppedAt(place) {
  const built = program();
  const target = { ...boot(built), program: built };
  const breakpoints = new Breakpoints();
  breakpoints.bindTo(target, { programFiles: () => ['a.c'] });
  breakpoints.replace('', [{ place }]);
  const listener = { stopped() {}, resumed() {}, exited() {}, output() {}, warned() {} };
  const control = new Debugger(target, breakpoints, {}, listener);
  const after = async (command) => {
    await new Promise((resolve) => {
      listener.stopped = resolve;
      command();
    });
    const names = control
      .frames()
      .slice(0, -1)
      .map((frame) => frameName(frame, target.index));
    return `${(target.machine.cpu.pc - RUNS_AT) / 2} ${names.join(' < ')}`;
  };
  const first = await after(() => control.start());
  breakpoints.replace('', []);
  const step = (kind) => after(() => control.step(kind, 'line'));
  return { control, first, step, back: () => after(() => control.stepBack('line')) };
}

describe('an inlined call, in code that is copied to RAM', () => {
  it('is stepped over as one line both ways, as is a delay slot from another line', async () => {
    const { first, step, back } = await stoppedAt({ kind: 'function', name: 'work' });
    const forwards = [first, await step(stepOver), await step(stepOver), await step(stepOver)];
    assert.deepEqual(forwards, ['1 work', '2 work', '4 work', '6 work']);
    assert.deepEqual([await back(), await back(), await back()], ['4 work', '2 work', '1 work']);
  });

  it('is entered from its calling line, and left by Step Out', async () => {
    const { step } = await stoppedAt({ kind: 'line', path: 'a.c', line: 11 });
    assert.equal(await step(stepIn), '2 work');
    assert.equal(await step(stepIn), '2 twice [inlined] < work');
    assert.equal(await step(stepOver), '3 twice [inlined] < work');
    assert.equal(await step(stepOut), '4 work');
  });

  it('takes a function breakpoint, and has variables of its own', async () => {
    const { control, first } = await stoppedAt({ kind: 'function', name: 'twice' });
    assert.equal(first, '2 twice [inlined] < work');
    const names = [0, 1].map((level) => localsOf(control.scope(level)).map(({ variable }) => variable.name));
    assert.deepEqual(names, [['inner'], ['outer']]);
  });

  it('moves a breakpoint on from a line that has only a delay slot', async () => {
    assert.equal((await stoppedAt({ kind: 'line', path: 'a.c', line: 14 })).first, '6 work');
  });
});
