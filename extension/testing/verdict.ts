// What the end of `s1c33 run` means for a test.

export interface Problem {
  message: string;
  /** As the program names it: absolute, or relative to where it was built. */
  file?: string;
  line?: number;
}

/** `errored` is a test that could not be run at all. */
export type Verdict = { state: 'passed' | 'skipped' } | { state: 'failed' | 'errored'; problems: Problem[] };

/** Another exit code, a fault, and the cycle limit. */
const FAILURE_STATUSES = [1, 3, 124];
const ENDING = /^s1c33: (?!warning: )(.*)(?:\n {2}(at .*))?/gm;
const PLACE = /\((.+):(\d+)\)$/;
const ERROR = /^(.+?)(?::(\d+)(?::\d+)?)?: error: (.*)$/gm;

export function verdictOf(status: number | null, stderr: string): Verdict {
  if (status === 0) return { state: 'passed' };
  const ending = [...stderr.matchAll(ENDING)].at(-1);
  if (ending && status !== null && FAILURE_STATUSES.includes(status)) {
    const [, cause, where = ''] = ending;
    const place = PLACE.exec(where);
    const message = `${cause}\n${where}`.trim();
    return { state: 'failed', problems: [{ message, ...(place && { file: place[1], line: +place[2] }) }] };
  }
  const problems = [...stderr.matchAll(ERROR)].map(([whole, file, line, message]) =>
    line ? { message, file, line: +line } : { message: whole },
  );
  if (problems.length > 0) return { state: 'errored', problems };
  return { state: 'errored', problems: [{ message: stderr.trim() || 'The emulator ended unexpectedly.' }] };
}
