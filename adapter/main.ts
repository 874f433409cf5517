import { Readable } from 'node:stream';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { MessageReader } from './requests/framing';
import { Server } from './requests/server';

/** Serves one client on standard input and output, until it disconnects or goes away. */
export function serveDap(): void {
  const exit = (): void => void process.stdout.write('', () => process.exit(0));
  const server = new Server(exit);
  // Such a message has no number to answer to.
  const skip = (problem: string): void => void process.stderr.write(`Skipped a message: ${problem}.\n`);
  const reader = new MessageReader((message) => {
    const request = message as DebugProtocol.Request;
    if (Number.isFinite(request.seq)) server.handleMessage(request);
    else skip('it has no "seq" number');
  }, skip);
  const finish = (): void => void server.idle.then(exit);
  process.stdout.on('error', () => process.exit(0));
  // The server only writes; the reader above feeds it.
  server.start(Readable.from([]), process.stdout);
  process.stdin.on('data', (chunk: Buffer) => reader.push(chunk));
  process.stdin.on('end', finish).on('error', finish);
}
