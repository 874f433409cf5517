import { spawn } from 'node:child_process';
import { type Verdict, verdictOf } from './verdict';

/** Firmware that prints in an endless loop must not fill the editor's memory. */
const MAX_OUTPUT = 1_000_000;
/** The cause of a failure comes last. */
const KEPT_STDERR = 64_000;

export interface ChildOptions {
  cwd: string;
  signal: AbortSignal;
  /** Decodes the firmware's output, in pieces. */
  decode: (bytes: Uint8Array) => string;
  write: (text: string) => void;
}

/** Runs the `s1c33` command. VS Code's own executable acts as Node, so users need none installed. */
export function runChild(args: string[], { cwd, signal, decode, write }: ChildOptions): Promise<Verdict> {
  const child = spawn(process.execPath, args, {
    cwd,
    signal,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let room = MAX_OUTPUT;
  let stderr = '';
  const show = (text: string): void => {
    if (room < 0) return;
    write(text.length > room ? `${text.slice(0, room)}\n[Further output is not shown.]\n` : text);
    room -= text.length;
  };
  child.stdout.on('data', (bytes: Buffer) => room >= 0 && show(decode(bytes)));
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(-KEPT_STDERR);
    show(text);
  });
  child.on('error', ({ message }) => (stderr += message));
  return new Promise((resolve) =>
    child.on('close', (status) => resolve(signal.aborted ? { state: 'skipped' } : verdictOf(status, stderr))),
  );
}
