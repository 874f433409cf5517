import assert from 'node:assert/strict';
import { Bursts } from '../../../../adapter/debugger/control/bursts';
import { launchMachine } from '../../../../adapter/debugger/launch/launch-machine';
import { Pacer, speedOf } from '../../../../adapter/debugger/control/pacer';
import { bootSource, scratchFiles } from '../../../cli/command';
import { withAdapter } from '../../client';
import { firmware, SPIN } from '../../programs';

/** A 1 MHz machine on an infinitely fast host, whose clock moves only when told to. */
function paced(speed) {
  const time = { cycles: 0, seconds: 0, cpuHz: 1e6 };
  const host = { ms: 5000 };
  const pacer = new Pacer(time, speed, () => host.ms);
  const runToHorizon = () => {
    time.cycles = pacer.horizon();
    time.seconds = time.cycles / time.cpuHz;
  };
  return { time, host, pacer, runToHorizon };
}

describe('The pacer', () => {
  for (const speed of [0.25, 1, 10]) {
    it(`keeps to ${speed} times real time, though every timer is late`, () => {
      const { time, host, pacer, runToHorizon } = paced(speed);
      while (host.ms < 15_000) {
        runToHorizon();
        host.ms += pacer.delay() + 3;
      }
      assert.ok(Math.abs(time.seconds / speed - 10) < 0.03, `${time.seconds}`);
    });
  }

  it('never holds back unlimited speed', () => {
    const { time, pacer } = paced(Infinity);
    time.seconds = 86_400;
    assert.deepEqual([pacer.horizon(), pacer.delay()], [Infinity, 0]);
  });

  it('lets a short step pass, and makes a long one wait', () => {
    const { time, pacer } = paced(1);
    time.seconds = 0.005;
    assert.equal(pacer.delay(), 0);
    time.seconds = 2;
    assert.equal(pacer.delay(), 2000);
  });

  it('makes up 20 ms of a slow stretch, and nothing of a stop', () => {
    const { host, pacer } = paced(1);
    host.ms += 60_000;
    assert.deepEqual([pacer.horizon(), pacer.horizon()], [40_000, 40_000]);
    pacer.restart();
    assert.equal(pacer.horizon(), 20_000);
  });

  it('takes the two names and positive numbers for a speed', () => {
    assert.deepEqual(['realtime', 'unlimited', 0.5, '2'].map(speedOf), [1, Infinity, 0.5, 2]);
    for (const bad of [0, -1, '', 'fast', true, [2], NaN]) assert.equal(speedOf(bad), undefined);
  });
});

describe('A burst', () => {
  const file = scratchFiles();
  const boot = (lines, stimulus?) =>
    launchMachine({ program: file('main.s', bootSource(...lines)), stimulus }).machine;

  it('crosses a day of standby at once, unless it is paced', () => {
    const machine = boot(['slp'], [{ seconds: 86_400, input: { kind: 'pin', pin: 'K60', level: 1 } }]);
    const bursts = new Bursts(machine);
    bursts.run(1000, Infinity);
    bursts.run(1000, 400_000);
    assert.equal(machine.cycles, 400_000);
    bursts.run(1000, Infinity);
    assert.equal(machine.seconds, 86_400);
  });

  it('ends where a paced CPU switches to the 32 kHz clock', () => {
    const machine = boot([
      'xld.w %r0,0x96',
      'xld.b [0x4019e],%r0',
      'xld.w %r0,0x23',
      'xld.b [0x40180],%r0',
      'jp 0',
    ]);
    new Bursts(machine).run(400_000, 400_000);
    assert.equal(machine.cpuHz, 32_768);
    assert.ok(machine.seconds < 0.02, `${machine.seconds}`);
  });
});

describe('The speed and engine of a launch', () => {
  const HALTS = firmware('  halt\n  nop');
  const checks = { all: false };

  withAdapter('by default, time passes in a standby that only an input can end', async (client) => {
    await client.load(HALTS, { checks });
    assert.match((await client.until('output', 'configurationDone')).output, /nothing is set to wake it/);
    while ((await client.valueOf('cycles')) < 1_000_000);
    await client.go('pause');
    const paused = await client.valueOf('cycles');
    await client.until('output', 'next');
    while ((await client.valueOf('cycles')) < paused + 1_000_000);
    assert.equal(client.events('output').length, 2);
  });

  withAdapter('at unlimited speed, it stands still there', async (client) => {
    await client.load(HALTS, { checks, speed: 'unlimited', engine: 'interpreter' });
    await client.until('output', 'configurationDone');
    await client.go('pause');
    assert.ok((await client.valueOf('cycles')) < 1000);
  });

  withAdapter('a pause is served while the pacer sleeps', async (client) => {
    await client.load(SPIN, { speed: 1e-12 });
    await client.ask('configurationDone');
    await client.go('pause');
    assert.ok((await client.valueOf('cycles')) < 1000);
  });

  withAdapter('bad values are refused', async (client) => {
    await assert.rejects(
      client.load(SPIN, { speed: -1 }),
      /"speed" must be "realtime", "unlimited" or a pos/,
    );
    await assert.rejects(client.load(SPIN, { engine: 'steam' }), /"engine" must be "translator" or "interp/);
  });
});
