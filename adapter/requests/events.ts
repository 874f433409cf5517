import type { DebugProtocol } from '@vscode/debugprotocol';
import type { DebuggerListener, StopCause } from '../debugger/debugger';
import { THREAD_ID } from './group';
import type { Session } from './session';

function stoppedBody(cause: StopCause): DebugProtocol.StoppedEvent['body'] {
  const body = { reason: cause.reason, threadId: THREAD_ID, allThreadsStopped: true };
  if (cause.reason === 'exception') return { ...body, text: cause.message };
  if (cause.reason !== 'breakpoint') return body;
  const { breakpoints, message } = cause;
  const byAddress = breakpoints.length > 0 && breakpoints.every(({ place }) => place.kind === 'instruction');
  return {
    ...body,
    reason: byAddress ? 'instruction breakpoint' : 'breakpoint',
    hitBreakpointIds: breakpoints.map(({ id }) => id),
    text: message,
  };
}

/** Turns what the debugger reports into DAP events. */
export function eventsFor(session: Session): DebuggerListener {
  const { connection, frames, parents } = session;
  return {
    stopped: (cause) => connection.emit('stopped', stoppedBody(cause)),
    resumed() {
      frames.clear();
      parents.clear();
    },
    exited(exitCode) {
      connection.emit('exited', { exitCode });
      connection.emit('terminated');
    },
    output: (kind, output) =>
      connection.emit('output', { category: kind === 'firmware' ? 'stdout' : 'console', output }),
    warned: (output, address) =>
      connection.emit('output', { category: 'stderr', output, ...session.locate(address) }),
  };
}
