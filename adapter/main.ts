import type { DebugProtocol } from '@vscode/debugprotocol';
import { Server } from './requests/server';

/** Serves one client on standard input and output, until it disconnects or goes away. */
export function serveDap(): void {
  const exit = (): void => void process.stdout.write('', () => process.exit(0));
  const server = new Server(exit);
  // A message that is not JSON has no number to answer to.
  server.on('error', ({ body }: DebugProtocol.Event) =>
    process.stderr.write(`${String(body ?? 'Unreadable message')}\n`),
  );
  process.stdin.on('end', exit).on('error', exit);
  process.stdout.on('error', () => process.exit(0));
  server.start(process.stdin, process.stdout);
}
