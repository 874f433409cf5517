import assert from 'node:assert/strict';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { Client } from '../../adapter/client';
import { median, printHeader, printRow, sharedWorkload } from '../measure';
import { secondsToEnd } from './debugging';

const MIX = sharedWorkload('mix.elf');
const REFRESH_MS = 100;
const FLOOD_MS = 20_000;
/** Full within seconds, so that any further growth is the views'. */
const HISTORY_MB = 4;
const OTHER_SIGNALS = ['TXD0', 'handler', 'standby'];
/** Loaded into the adapter's process. */
const MEMORY_REPORTER = 'setInterval(() => console.error(process.memoryUsage.rss()), 50).unref()';

const FLOODS = [
  { title: 'Serial at 625,000 baud', file: 'serial-flood.s', signal: 'P01', hz: 312_500 },
  { title: '1 MHz from a timer', file: 'pin-timer.s', signal: 'P23', hz: 1e6 },
  { title: '1 MHz from stores', file: 'pin-stores.s', signal: 'P07', hz: 1e6 },
];

function viewRequests(signals: string[]): Record<string, object> {
  return {
    's1c33/peripherals': {},
    's1c33/interrupts': {},
    's1c33/status': {},
    's1c33/memory': { address: 0x100000, length: 2048 },
    's1c33/board': { averaged: true },
    's1c33/waveforms': { signals, span: 0.01, width: 1000 },
  };
}

/** Asks what every view asks, ten times a second, until `work` is done. Returns each request's milliseconds. */
async function pollDuring(work: Promise<unknown>, client: Client, signals: string[]): Promise<number[]> {
  const latencies: number[] = [];
  const done = work.then(() => true);
  const poll = async ([name, args]: [string, object]) => {
    let next;
    do {
      const started = performance.now();
      next = setTimeout(REFRESH_MS, false);
      await client.ask(name, args);
      latencies.push(performance.now() - started);
    } while (!(await Promise.race([done, next])));
  };
  await Promise.all(Object.entries(viewRequests(signals)).map(poll));
  return latencies;
}

async function mixSeconds(withViews: boolean): Promise<number> {
  const client = new Client();
  try {
    await client.stopAtEntry('', { program: MIX.program, speed: 'unlimited' });
    const signals = ['P07', 'P23', ...OTHER_SIGNALS];
    // Opening a view is not part of the run.
    if (withViews) await pollDuring(Promise.resolve(), client, signals);
    const seconds = secondsToEnd(client);
    if (withViews) await pollDuring(seconds, client, signals);
    return await seconds;
  } finally {
    await client.dispose();
  }
}

function clientReportingMemory(): { client: Client; megabytes: number[] } {
  const { NODE_OPTIONS = '' } = process.env;
  process.env.NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(MEMORY_REPORTER)}`;
  const client = new Client();
  process.env.NODE_OPTIONS = NODE_OPTIONS;
  const megabytes: number[] = [];
  createInterface(client.process.stderr).on('line', (bytes) => megabytes.push(Number(bytes) / 2 ** 20));
  return { client, megabytes };
}

async function flood({ title, file, signal, hz }: (typeof FLOODS)[number]): Promise<void> {
  const { client, megabytes } = clientReportingMemory();
  try {
    const program = path.join(__dirname, '..', 'firmware', file);
    await client.stopAtEntry('', {
      program,
      speed: 'unlimited',
      historyLimit: HISTORY_MB,
      __interactive: true,
    });
    await client.ask('continue', { threadId: 1 });
    const halfway = setTimeout(FLOOD_MS / 2).then(() => Math.max(...megabytes));
    const latencies = await pollDuring(setTimeout(FLOOD_MS), client, [signal, ...OTHER_SIGNALS]);
    await client.go('pause');
    const { present, rows } = await client.ask('s1c33/waveforms', { signals: [signal] });
    assert.equal(Math.round(1 / rows[0].measurement.period), hz, `The frequency of ${signal} in ${file}`);
    const speed = present.seconds / (FLOOD_MS / 1000);
    printRow(title, speed, median(latencies), Math.max(...latencies), await halfway, Math.max(...megabytes));
  } finally {
    await client.dispose();
  }
}

export async function views(runs: number): Promise<void> {
  const [without, withViews]: number[][] = [[], []];
  for (let run = 0; run < runs; run++) {
    without.push(await mixSeconds(false));
    withViews.push(await mixSeconds(true));
  }
  const [free, watched] = [Math.min(...without), Math.min(...withViews)];
  printHeader('Through DAP', 'No views, s', 'Every view, s', 'Speed kept, %');
  printRow(MIX.name, free, watched, (100 * free) / watched);

  printHeader(
    `Every view, one run of ${FLOOD_MS / 1000} s`,
    'Times real time',
    'Median request, ms',
    'Longest request, ms',
    'Peak MB halfway',
    'Peak MB',
  );
  for (const firmware of FLOODS) await flood(firmware);
}
