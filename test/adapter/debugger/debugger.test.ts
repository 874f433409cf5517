import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Breakpoints } from '../../../adapter/debugger/breakpoints';
import { Debugger } from '../../../adapter/debugger/debugger';
import { launchMachine } from '../../../adapter/debugger/launch/launch-machine';
import { runOn } from '../../../adapter/debugger/control/plans';
import { SourcePaths } from '../../../adapter/debugger/sources/source-paths';
import { stepIn, stepOver } from '../../../adapter/debugger/control/steps';
import { firmware } from '../programs';

/** A debugger stopped at `here`, for inputs that no request sends. */
async function stoppedIn(body) {
  const directory = mkdtempSync(path.join(tmpdir(), 's1c33-'));
  const program = path.join(directory, 'main.s');
  writeFileSync(program, firmware(body));
  const target = launchMachine({ program });
  rmSync(directory, { recursive: true });
  const breakpoints = new Breakpoints();
  breakpoints.bindTo(target, new SourcePaths([], directory));
  const listener = { stopped() {}, resumed() {}, exited() {}, output() {}, warned() {} };
  const next = (event) => new Promise((resolve) => (listener[event] = resolve));
  const control = new Debugger(target, breakpoints, { runToEntryPoint: 'here' }, listener);
  control.start();
  await next('stopped');
  const addressOf = (name) => target.index.symbolNamed(name).address;
  const breakAt = (name) =>
    breakpoints.replace('', [{ place: { kind: 'instruction', address: addressOf(name) } }]);
  return { control, target, cpu: target.machine.cpu, next, addressOf, breakAt };
}

describe('a step that meets an interrupt', () => {
  const TWO_LINES = 'here:\n  add %r1,1\nthere:\n  nop';

  for (const step of [stepIn, stepOver]) {
    it(`serves it unseen in ${step.name}, though a breakpoint is where it began`, async () => {
      const { control, target, cpu, next, addressOf, breakAt } = await stoppedIn(TWO_LINES);
      breakAt('here');
      control.apply([{ kind: 'nmi' }]);
      control.resume(step(target, 'line'));
      assert.deepEqual(await next('stopped'), { reason: 'step' });
      assert.deepEqual([cpu.pc, cpu.register('r1'), cpu.register('r9')], [addressOf('there'), 1, 1]);
    });
  }

  it('does not make Continue stop twice at one breakpoint', async () => {
    const { control, target, cpu, next, breakAt } = await stoppedIn('here:\n  add %r1,1\n  jp here');
    breakAt('here');
    control.apply([{ kind: 'nmi' }]);
    control.resume(runOn(target));
    await next('stopped');
    assert.deepEqual([cpu.register('r1'), cpu.register('r9')], [1, 1]);
  });

  it('stops at a breakpoint in the handler', async () => {
    const { control, target, cpu, next, addressOf, breakAt } = await stoppedIn(TWO_LINES);
    breakAt('handler');
    control.apply([{ kind: 'nmi' }]);
    control.resume(stepOver(target, 'line'));
    assert.equal((await next('stopped')).reason, 'breakpoint');
    assert.equal(cpu.pc, addressOf('handler'));
  });

  it('ends after a halt once an input has woken the CPU', async () => {
    const { control, target, cpu, next, addressOf } = await stoppedIn('here:\n  halt\nthere:\n  nop\n  nop');
    control.resume(stepOver(target, 'line'));
    await next('output');
    control.apply([{ kind: 'nmi' }]);
    await next('stopped');
    assert.deepEqual([cpu.pc, cpu.register('r9')], [addressOf('there'), 1]);
  });
});
