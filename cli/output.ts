import { type Diagnostic, formatDiagnostic, InputError } from '../toolchain/diagnostics';

/** Leaves failures to each write's callback; an unheard `error` event would end the process. */
export function tolerateClosedOutput(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}

let statusShown = false;

/** Replaces the terminal's status line, which any other output removes first. */
export function showStatus(text: string): void {
  if (!statusShown && text === '') return;
  statusShown = text !== '';
  // A line that wrapped could not be erased.
  process.stderr.write(`\r${text.slice(0, (process.stderr.columns || Infinity) - 1)}\x1b[K`);
}

/** Waits for standard output to take the data. False if its reader has gone, as `head` does. */
export function writeOutput(data: Uint8Array | string): Promise<boolean> {
  if (process.stdout.isTTY) showStatus('');
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === 'EPIPE' || error.code === 'EOF') resolve(!error);
      else reject(InputError.at('standard output', error.message));
    });
  });
}

export function report(message: string): void {
  showStatus('');
  process.stderr.write(`${message}\n`);
}

export function reportDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) report(formatDiagnostic(diagnostic));
}
