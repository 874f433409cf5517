import { SIGNALS, signalsNamed } from '../../adapter/debugger/waveforms/signals';
import { VcdStream } from '../../adapter/debugger/waveforms/vcd';
import type { Machine } from '../../emulator/machine';
import { InputError } from '../../toolchain/diagnostics';
import { whileRecording } from './recording';

export interface VcdOptions {
  readonly vcd?: string;
  readonly signal?: readonly string[];
}

/** Dumps the signals during a run. */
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
  return whileRecording(new VcdStream(vcd, machine, signals), run);
}
