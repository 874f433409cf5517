import assert from 'node:assert/strict';
import { tmpdir } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Breakpoints } from '../../../adapter/debugger/breakpoints';
import { Debugger } from '../../../adapter/debugger/debugger';
import { launchMachine } from '../../../adapter/debugger/launch/launch-machine';
import { SourcePaths } from '../../../adapter/debugger/sources/source-paths';
import { Client } from '../../adapter/client';
import {
  measure,
  median,
  ownWorkload,
  printHeader,
  printRow,
  sharedWorkload,
  type Workload,
} from '../measure';

const MIX = sharedWorkload('mix.elf');
const SCRIBBLE = ownWorkload('scribble', 'generic');
const RECORDED = [MIX, sharedWorkload('crc.bin'), ownWorkload('interrupts', 'generic-60mhz')];
const STEPS = 20;
const HOUR_SECONDS = 3600;
const LIMITS_MB = [256, 32];

async function withClient<Result>({ program, board }: Workload, use: (client: Client) => Promise<Result>) {
  const client = new Client();
  try {
    await client.stopAtEntry('', { program, board, speed: 'unlimited' });
    return await use(client);
  } finally {
    await client.dispose();
  }
}

async function milliseconds(action: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await action();
  return performance.now() - started;
}

async function recordingCost(workload: Workload, runs: number): Promise<void> {
  const [plain, recorded]: number[][] = [[], []];
  for (let run = 0; run < runs; run++) {
    plain.push(1000 * measure(workload, 'translator', 1).seconds);
    await withClient(workload, async (client) => {
      recorded.push(await milliseconds(() => client.until('exited', 'continue')));
      assert.deepEqual([client.events('exited'), client.output()], [[{ exitCode: 0 }], workload.output]);
    });
  }
  const [without, withRecording] = [Math.min(...plain), Math.min(...recorded)];
  printRow(workload.name, without, withRecording, 100 * (1 - without / withRecording));
}

async function stepsBack(client: Client): Promise<number[]> {
  await client.go('s1c33/runFor', { seconds: 60 });
  const times = [];
  while (times.length < STEPS) {
    const before = await client.valueOf('cycles');
    times.push(await milliseconds(() => client.go('stepBack')));
    assert.ok((await client.valueOf('cycles')) < before, 'A step back went nowhere.');
  }
  return times;
}

async function liveMegabytes(): Promise<number> {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
  // Buffers are freed in the background.
  await setTimeout(200);
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

/** In this process, where garbage can be collected before memory is measured. */
async function hour(historyLimit: number): Promise<void> {
  const target = launchMachine({ program: SCRIBBLE.program });
  const breakpoints = new Breakpoints();
  breakpoints.bindTo(target, new SourcePaths([], tmpdir()));
  const listener = { stopped() {}, resumed() {}, exited() {}, output() {}, warned() {} };
  const atStart = await liveMegabytes();
  const control = new Debugger(target, breakpoints, { stopOnEntry: true, historyLimit }, listener);
  control.start();
  const go = (command: () => void) =>
    new Promise<void>((resolve) => {
      listener.stopped = resolve;
      command();
    });
  let most = 0;
  for (let tenth = 0; tenth < 10; tenth++) {
    await go(() => control.runFor({ seconds: HOUR_SECONDS / 10 }));
    most = Math.max(most, (await liveMegabytes()) - atStart);
  }
  assert.equal(Math.round(target.machine.seconds), HOUR_SECONDS);
  const middle = target.machine.cycles / 2;
  printRow(String(historyLimit), most, await milliseconds(() => go(() => control.seekTo(middle))));
  control.end();
}

export async function history(runs: number): Promise<void> {
  printHeader('Recording', '`s1c33 run`, ms', 'Through DAP, recorded, ms', 'Speed lost, %');
  for (const workload of RECORDED) await recordingCost(workload, runs);
  printHeader('Step Back after 60 s', 'First, ms', 'Median, ms', 'Longest, ms');
  for (const workload of [MIX, SCRIBBLE]) {
    const times = await withClient(workload, stepsBack);
    printRow(workload.name, times[0], median(times), Math.max(...times));
  }
  printHeader('An hour of scribble: limit, MB', 'Most memory held, MB', 'Going to its middle, ms');
  for (const limit of LIMITS_MB) await hour(limit);
}
