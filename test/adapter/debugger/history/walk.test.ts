import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { Breakpoints } from '../../../../adapter/debugger/breakpoints';
import { Debugger } from '../../../../adapter/debugger/debugger';
import { Timeline } from '../../../../adapter/debugger/history/timeline';
import { launchMachine } from '../../../../adapter/debugger/launch/launch-machine';
import { stepIn, stepOver } from '../../../../adapter/debugger/control/steps';
import { SourcePaths } from '../../../../adapter/debugger/sources/source-paths';
import { firmware } from '../../programs';
import { BUSY } from './firmware';

function launch(source, engine = 'translator') {
  const directory = mkdtempSync(path.join(tmpdir(), 's1c33-'));
  const program = path.join(directory, 'main.s');
  writeFileSync(program, source);
  const target = launchMachine({ program, engine });
  rmSync(directory, { recursive: true });
  return target;
}

/** Waking takes no clocks, so a clock count names one state only once it is done. */
function stateOf(machine) {
  const asFound = machine.snapshot();
  machine.poll();
  const state = machine.snapshot();
  machine.restore(asFound);
  return state;
}

const kind = (name, fields = {}) => fc.record({ kind: fc.constant(name), ...fields });
const granularity = fc.constantFrom('line', 'instruction');
const input = fc.oneof(
  kind('serial', { channel: fc.constant(0), bytes: fc.array(fc.nat(255), { minLength: 1, maxLength: 3 }) }),
  kind('memory', { address: fc.constant(0x100004), bytes: fc.array(fc.nat(255), { maxLength: 4 }) }),
  kind('nmi'),
);
const action = fc.oneof(
  kind('run', { cycles: fc.integer({ min: 1, max: 6000 }) }),
  kind('step', { granularity, plan: fc.constantFrom(stepIn, stepOver) }),
  kind('back', { granularity }),
  kind('reverse'),
  kind('seek', { percent: fc.nat(100) }),
  kind('break', { at: fc.subarray(['tick', 'work', 'quiet']) }),
  kind('input', { input }),
);

async function walk(actions) {
  const target = launch(BUSY);
  const { machine, index } = target;
  const breakpoints = new Breakpoints();
  breakpoints.bindTo(target, new SourcePaths([], tmpdir()));
  const listener = { stopped() {}, resumed() {}, exited() {}, output() {}, warned() {} };
  const control = new Debugger(target, breakpoints, { stopOnEntry: true }, listener);
  control.start();
  const go = async (command) => {
    const stopped = new Promise((resolve) => (listener.stopped = resolve));
    command();
    assert.notEqual((await stopped).reason, 'exception');
  };
  // The first visit is that of a machine that only ever runs forwards, with no debugger.
  const straight = launch(BUSY, 'interpreter').machine;
  const powerOn = straight.snapshot();
  let inputs = [];
  let furthest = 0;
  const check = () => {
    straight.restore(powerOn);
    for (const { cycles, awake, input } of inputs.filter(({ cycles }) => cycles <= machine.cycles)) {
      straight.run(cycles, true);
      if (awake) straight.poll();
      straight.apply(input);
    }
    straight.run(machine.cycles, true);
    assert.deepEqual(stateOf(machine), stateOf(straight));
    furthest = Math.max(furthest, machine.cycles);
  };
  const apply = (input) => {
    const { cycles, cpu } = machine;
    if (cycles === 0) return;
    inputs = [
      ...inputs.filter((old) => old.cycles <= cycles),
      { cycles, awake: cpu.mode === 'running', input },
    ];
    control.apply([input]);
  };

  await go(() => control.runFor({ cycles: 1000 }));
  apply({ kind: 'serial', channel: 0, bytes: [1, 2, 3] });
  await go(() => control.runFor({ cycles: 30_000 }));
  assert.equal(machine.cpu.register('r8'), 6, 'serial input arrives');
  assert.ok(machine.cpu.register('r10') > 10, 'interrupts come');
  assert.ok(machine.peek(0x100100, 4) > 10, 'DMA copies');
  check();
  for (const next of actions) {
    const before = machine.cycles;
    if (next.kind === 'run') await go(() => control.runFor({ cycles: next.cycles }));
    if (next.kind === 'step') await go(() => control.step(next.plan, next.granularity));
    if (next.kind === 'back') await go(() => control.stepBack(next.granularity));
    if (next.kind === 'reverse') await go(() => control.reverseContinue());
    if (next.kind === 'seek') await go(() => control.seekTo(Math.floor((furthest * next.percent) / 100)));
    if (next.kind === 'input') apply(next.input);
    if (next.kind === 'break') {
      const place = (name) => ({ place: { kind: 'instruction', address: index.symbolNamed(name).address } });
      breakpoints.replace('', next.at.map(place));
    }
    if (next.kind === 'back' || next.kind === 'reverse') assert.ok(machine.cycles < before || before === 0);
    check();
  }
  control.end();
}

describe('history', () => {
  it('gives the whole state of the first visit, wherever a random walk goes', async function () {
    this.timeout(60_000);
    const walks = fc.array(action, { minLength: 40, maxLength: 40 });
    await fc.assert(fc.asyncProperty(walks, walk), { seed: 33209, numRuns: 12, endOnFailure: true });
  });

  const LIMIT = 2 ** 20;
  const DIRTYING = firmware('  xld.w %r2,0x100000\nagain:\n  add %r1,1\n  ld.w [%r2]+,%r1\n  jp again');

  it('thins old snapshots to stay within its limit, and keeps the start and the latest', () => {
    const { machine } = launch(DIRTYING);
    const timeline = new Timeline(machine, LIMIT);
    const marks = Array.from({ length: 200 }, () => {
      timeline.advance(() => machine.run(machine.cycles + 2000));
      return timeline.mark();
    });
    const kept = marks.filter(
      (mark) => timeline.snapshots.latest(({ cycles }) => cycles <= mark.cycles) === mark,
    );
    const chunks = new Set(kept.flatMap(({ memory }) => Object.values(memory).flat()));
    const parts = [...chunks, ...kept.map(({ state }) => state)];
    const held = parts.reduce((sum, part) => sum + (part?.length ?? 0), 0);
    assert.ok(held <= LIMIT && held > LIMIT / 2, `${held} bytes are held`);
    assert.equal(timeline.snapshots.first.cycles, 0);
    assert.deepEqual(kept.slice(-2), marks.slice(-2));
    const old = kept.filter(({ cycles }) => cycles < machine.cycles / 2).length;
    assert.ok(old > 0 && old < kept.length / 2);
  });

  it('moves its start once the inputs alone would pass the limit', () => {
    const { machine } = launch(DIRTYING);
    const timeline = new Timeline(machine, LIMIT);
    for (let round = 0; round < 100; round++) {
      timeline.advance(() => machine.run(machine.cycles + 100));
      timeline.record({ kind: 'memory', address: 0x180000, bytes: new Array(4096).fill(round) });
      assert.ok(timeline.bytes <= LIMIT);
    }
    const last = machine.snapshot();
    assert.ok(timeline.snapshots.first.cycles > 0);
    timeline.restore(timeline.snapshots.first);
    while (timeline.inPast) timeline.advance((limit) => machine.run(limit, true));
    assert.deepEqual(machine.snapshot(), last);
  });
});
