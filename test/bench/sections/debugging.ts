import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { launchMachine } from '../../../adapter/debugger/launch/launch-machine';
import { Client } from '../../adapter/client';
import { median, printHeader, printRow, sharedWorkload } from '../measure';

const MIX = sharedWorkload('mix.elf');
const BREAKPOINTS = 100;
/** In the RAM that holds the data of `mix`, on a page that it does not use. */
const UNUSED_WORD = 0x1f0000;
const PAUSES_PER_RUN = 10;
const BETWEEN_PAUSES_MS = 15;

/** Finds the words that never run, by breaking once at each that does, and takes those nearest to `quicksort`. */
function survey() {
  const { machine, program, index } = launchMachine({ program: MIX.program });
  const hot = index.symbolNamed('quicksort')!.address;
  const { address, bytes } = program.segments.find(
    ({ address, bytes }) => hot >= address && hot < address + bytes.length,
  )!;
  const unreached = new Set(Array.from({ length: bytes.length >> 1 }, (_, word) => address + 2 * word));
  do {
    unreached.delete(machine.cpu.pc);
    machine.setBreakpoints(unreached);
  } while (machine.run(Infinity).reason === 'breakpoint');
  assert.ok(unreached.size >= BREAKPOINTS, `Only ${unreached.size} words of mix never run.`);
  const nearest = [...unreached].sort((a, b) => Math.abs(a - hot) - Math.abs(b - hot));
  return { addresses: nearest.slice(0, BREAKPOINTS), instructions: machine.instructions };
}

async function withMix<Result>(
  addresses: number[],
  use: (client: Client) => Promise<Result>,
): Promise<Result> {
  const client = new Client();
  try {
    await client.stopAtEntry('', { program: MIX.program, speed: 'unlimited' });
    const { breakpoints } = await client.ask('setInstructionBreakpoints', {
      breakpoints: addresses.map((address) => ({ instructionReference: String(address) })),
    });
    assert.ok(
      breakpoints.every(({ verified }) => verified),
      'A breakpoint was refused.',
    );
    return await use(client);
  } finally {
    await client.dispose();
  }
}

export async function secondsToEnd(client: Client): Promise<number> {
  const stopped = new Promise((resolve) => client.once('stopped', ({ body }) => resolve(body)));
  const started = performance.now();
  assert.deepEqual(await Promise.race([client.until('exited', 'continue'), stopped]), { exitCode: 0 });
  const seconds = (performance.now() - started) / 1000;
  assert.equal(client.output(), MIX.output);
  return seconds;
}

/** With a write watchpoint that never fires, as in the search for a stray write. */
async function secondsWatching(client: Client): Promise<number> {
  const { dataId } = await client.ask('dataBreakpointInfo', {
    name: String(UNUSED_WORD),
    asAddress: true,
    bytes: 4,
  });
  const { breakpoints } = await client.ask('setDataBreakpoints', { breakpoints: [{ dataId }] });
  assert.ok(breakpoints[0].verified, 'The watchpoint was refused.');
  return secondsToEnd(client);
}

async function pauseLatencies(client: Client): Promise<number[]> {
  const latencies = [];
  while (latencies.length < PAUSES_PER_RUN) {
    await client.ask('continue', { threadId: 1 });
    await setTimeout(BETWEEN_PAUSES_MS);
    const started = performance.now();
    await client.go('pause');
    latencies.push(performance.now() - started);
  }
  return latencies;
}

export async function debugging(runs: number): Promise<void> {
  const { addresses, instructions } = survey();
  const [without, withBreakpoints, withWatchpoint, latencies]: number[][] = [[], [], [], []];
  for (let run = 0; run < runs; run++) {
    without.push(await withMix([], secondsToEnd));
    withBreakpoints.push(await withMix(addresses, secondsToEnd));
    withWatchpoint.push(await withMix([], secondsWatching));
    latencies.push(...(await withMix(addresses, pauseLatencies)));
  }
  const [free, broken, watched] = [without, withBreakpoints, withWatchpoint].map(
    (times) => instructions / Math.min(...times) / 1e6,
  );
  printHeader(
    'Through DAP',
    'No breakpoints, MIPS',
    `${BREAKPOINTS} breakpoints, MIPS`,
    'Share, %',
    'A watchpoint, MIPS',
    'Median pause, ms',
    'Longest pause, ms',
  );
  printRow(MIX.name, free, broken, (100 * broken) / free, watched, median(latencies), Math.max(...latencies));
}
