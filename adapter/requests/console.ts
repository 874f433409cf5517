import type { DebugProtocol } from '@vscode/debugprotocol';
import type { ConsoleHost } from '../debugger/console/command';
import { complete } from '../debugger/console/completions';
import { DebuggerError } from '../debugger/errors';
import type { Scope } from '../debugger/expressions/scope';
import type { Radix } from '../debugger/expressions/value';
import type { CustomRequests } from '../protocol';
import { count, text } from './arguments';
import { applyEdit } from './edits';
import type { Body, RequestGroup } from './group';
import { raiseNmi, resetMachine, runFor, saveState } from './machine-control';
import type { Session } from './session';

type RadixRequest = CustomRequests['s1c33/radix'];

function setRadix(radix: Radix | undefined, session: Session): void {
  session.radix = radix;
  session.invalidate('variables');
}

export function consoleHost(scope: Scope, session: Session): ConsoleHost {
  return {
    scope,
    debugger: session.debugger,
    radix: session.radix,
    setRadix: (radix) => setRadix(radix, session),
    apply: (inputs) => applyEdit(inputs, session),
    reset: (hot) => resetMachine(session, hot),
    raiseNmi: () => raiseNmi(session),
    runFor: (duration) => runFor(session, duration),
    saveState: (file) => saveState(session, file),
  };
}

export const consoleRequests: RequestGroup = {
  capabilities: { supportsCompletionsRequest: true, completionTriggerCharacters: ['.', '>', '%', '/'] },
  handlers: {
    completions(args: DebugProtocol.CompletionsArguments, session): Body<DebugProtocol.CompletionsResponse> {
      const { origin } = session;
      const line =
        text(args.text, 'text').split('\n')[count(args.line ?? origin.line, 'line') - origin.line] ?? '';
      const typed = line.slice(0, Math.max(0, count(args.column, 'column') - origin.column));
      const scope = session.scope(session.levelOf(args.frameId));
      const { length, completions } = complete(typed, session.debugger.target.program, scope);
      const start = typed.length - length + origin.column;
      return { targets: completions.map((completion) => ({ ...completion, start, length })) };
    },

    's1c33/radix'({ radix }: RadixRequest['arguments'], session): RadixRequest['response'] {
      if (radix !== undefined) {
        if (![2, 10, 16, 'auto'].includes(radix))
          throw new DebuggerError('"radix" must be 2, 10, 16 or "auto".');
        setRadix(radix === 'auto' ? undefined : radix, session);
      }
      return { radix: session.radix ?? 'auto' };
    },
  },
};
