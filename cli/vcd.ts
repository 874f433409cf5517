import { SIGNALS, signalsNamed } from '../adapter/debugger/waveforms/signals';
import { VcdStream } from '../adapter/debugger/waveforms/vcd';
import type { Machine } from '../emulator/machine';
import { InputError } from '../toolchain/diagnostics';
import { report } from './output';

const INTERRUPTIONS = ['SIGINT', 'SIGTERM'] as const;

export interface VcdOptions {
  readonly vcd?: string;
  readonly signal?: readonly string[];
}

/** Dumps the signals during a run. Most firmware never ends, so an interrupted run gets its file too. */
export async function withVcd<Result>(
  machine: Machine,
  { vcd, signal: names }: VcdOptions,
  run: () => Promise<Result>,
): Promise<Result> {
  if (vcd === undefined) {
    if (names) throw InputError.at('s1c33', '--signal needs --vcd, to name the file');
    return run();
  }
  // The bus clock would outnumber all other edges.
  const signals = names
    ? signalsNamed(names, (message) => InputError.at('s1c33', message))
    : SIGNALS.filter(({ name }) => name !== 'BCLK');
  const stream = new VcdStream(vcd, machine, signals);
  const interrupted = (signal: NodeJS.Signals): void => {
    try {
      stream.finish();
    } catch (error) {
      report((error as Error).message);
    }
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTIONS) process.once(signal, interrupted);
  try {
    const result = await run();
    stream.finish();
    return result;
  } finally {
    stream.discard();
    for (const signal of INTERRUPTIONS) process.off(signal, interrupted);
  }
}
