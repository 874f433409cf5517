import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../emulator/isa/hex';
import type { StopCause } from '../debugger/control/stop-cause';
import type { DebuggerListener } from '../debugger/debugger';
import { formatFinding } from '../debugger/output/findings';
import type { CustomEvents } from '../protocol';
import { concludeAnalysis } from './analysis';
import { THREAD_ID } from './group';
import type { Session } from './session';

function stoppedBody(cause: StopCause): DebugProtocol.StoppedEvent['body'] {
  const body = { reason: cause.reason, threadId: THREAD_ID, allThreadsStopped: true };
  if (cause.reason === 'exception') return { ...body, text: cause.message };
  if (cause.reason === 'history-start') {
    const text = 'Nothing earlier is recorded.';
    return { ...body, reason: 'start of history', description: 'Paused at the start of history', text };
  }
  if (cause.reason === 'trigger') {
    const { hits } = cause;
    const text = [...new Set(hits.map(({ description }) => description))].join('\n');
    return {
      ...body,
      reason: hits.some(({ kind }) => kind === 'exception') ? 'exception' : 'data breakpoint',
      hitBreakpointIds: [...new Set(hits.flatMap(({ breakpointIds }) => breakpointIds))],
      description: text,
      text,
    };
  }
  if (cause.reason !== 'breakpoint') return body;
  const { breakpoints, message } = cause;
  const kind = ['instruction', 'function'].find(
    (one) => breakpoints.length > 0 && breakpoints.every(({ place }) => place.kind === one),
  );
  return {
    ...body,
    reason: kind ? `${kind} breakpoint` : 'breakpoint',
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
      concludeAnalysis(session);
      connection.emit('exited', { exitCode });
      connection.emit('terminated');
    },
    output(kind, output, channel) {
      if (channel === undefined)
        return connection.emit('output', { category: kind === 'firmware' ? 'stdout' : 'console', output });
      const body: CustomEvents['s1c33/serial'] = { channel, text: output, notice: kind === 'note' };
      connection.emit('s1c33/serial', body);
    },
    warned(finding) {
      const { check, message, address } = finding;
      const place = session.locate(address);
      const output = `${formatFinding(finding, session.debugger.target.index)}\n`;
      connection.emit('output', { category: 'stderr', output, ...place });
      const body: CustomEvents['s1c33/check'] = {
        id: check.id,
        message: `${message} ${check.fix}`,
        address: hex(address),
        path: place?.source.path,
        line: place?.line,
      };
      connection.emit('s1c33/check', body);
    },
  };
}
