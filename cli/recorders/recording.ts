import { report } from '../output';

/** Windows cannot raise SIGHUP again. */
const INTERRUPTIONS = ['SIGINT', 'SIGTERM', ...(process.platform === 'win32' ? [] : ['SIGHUP'])];

/** A file that is made during a run. */
export interface Recording {
  finish(): void;
  /** Does nothing after `finish`. */
  discard(): void;
}

/** Most firmware never ends, so an interrupted run gets its file too. */
export async function whileRecording<Result>(
  recording: Recording,
  run: () => Promise<Result>,
): Promise<Result> {
  const interrupted = (signal: NodeJS.Signals): void => {
    try {
      recording.finish();
    } catch (error) {
      recording.discard();
      report((error as Error).message);
    }
    // The last recording to finish lets the signal take its course.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTIONS) process.once(signal, interrupted);
  try {
    const result = await run();
    recording.finish();
    return result;
  } finally {
    recording.discard();
    for (const signal of INTERRUPTIONS) process.off(signal, interrupted);
  }
}
