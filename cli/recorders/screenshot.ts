import type { Machine } from '../../emulator/machine';
import { InputError } from '../../toolchain/diagnostics';
import { WholeFile } from '../../toolchain/files';
import { whileRecording } from './recording';

const GREYS = [255, 170, 85, 0];

/** Saves what the display shows when the run ends, as a PNG. */
export async function withScreenshot<Result>(
  { display, board }: Machine,
  path: string | undefined,
  run: () => Promise<Result>,
): Promise<Result> {
  if (path === undefined) return run();
  if (!display)
    throw InputError.at('s1c33', `--screenshot needs a display, and the board "${board.name}" has none`);
  const { encode } = await import('fast-png');
  const file = new WholeFile(path);
  const finish = (): void => {
    const data = display.pixels().map((level) => GREYS[level]);
    file.write(encode({ width: display.width, height: display.height, data, channels: 1, depth: 8 }));
    file.commit();
  };
  return whileRecording({ finish, discard: () => file.discard() }, run);
}
