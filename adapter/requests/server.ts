import { Event, Response } from '@vscode/debugadapter';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { DebuggerError, ReportedError } from '../debugger/errors';
import { ExpressionError } from '../debugger/expressions/evaluate';
import { HANDLERS } from './handlers';
import { Session, type Connection } from './session';

/** Editors show the other requests' failures in place, or send them without the user's asking. */
const SHOWN_IN_A_POPUP = new Set(['launch', 'attach']);

function failure(request: DebugProtocol.Request, error: unknown): DebugProtocol.Response {
  const expected = error instanceof DebuggerError || error instanceof ExpressionError;
  const message = expected ? error.message : `The "${request.command}" request failed: ${String(error)}`;
  const response: DebugProtocol.ErrorResponse = {
    ...new Response(request, message),
    body: {
      // As a variable, braces in the user's text are not taken for placeholders.
      error: {
        id: 1,
        format: '{message}',
        variables: { message },
        showUser: SHOWN_IN_A_POPUP.has(request.command) && !(error instanceof ReportedError),
      },
    },
  };
  return response;
}

/** Gives every request exactly one response. */
export class Server extends ProtocolServer {
  /** What waits for the response in hand. */
  private deferred?: (() => void)[];
  /** Requests are served one at a time, in order, even while a handler waits. */
  private served = Promise.resolve();
  private readonly session: Session;

  constructor(close: () => void) {
    super();
    const connection: Connection = {
      emit: (event, body) => this.afterResponse(() => this.sendEvent(new Event(event, body))),
      emitBeforeResponse: (event, body) => this.sendEvent(new Event(event, body)),
      close: () => this.afterResponse(close),
    };
    this.session = new Session(connection);
  }

  /** Settles when the requests so far have been answered. */
  get idle(): Promise<void> {
    return this.served;
  }

  protected override dispatchRequest(given: DebugProtocol.Request): void {
    // The response repeats the command, so it must be fit to send.
    const request = typeof given.command === 'string' ? given : { ...given, command: '' };
    this.served = this.served.then(() => this.serve(request));
  }

  private async serve(request: DebugProtocol.Request): Promise<void> {
    const deferred: (() => void)[] = (this.deferred = []);
    this.sendResponse(await this.answer(request));
    this.deferred = undefined;
    for (const action of deferred) action();
  }

  private async answer(request: DebugProtocol.Request): Promise<DebugProtocol.Response> {
    try {
      const handler = HANDLERS.get(request.command);
      if (!handler) throw new DebuggerError(`The "${request.command}" request is not supported.`);
      const body = await handler((request.arguments ?? {}) as never, this.session);
      return { ...new Response(request), body };
    } catch (error) {
      return failure(request, error);
    }
  }

  private afterResponse(action: () => void): void {
    if (this.deferred) this.deferred.push(action);
    else action();
  }
}
