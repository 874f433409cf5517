import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Session } from './session';

/** Returns the response's body, or throws. Each handler names its own argument and body types. */
export type Handler = (args: never, session: Session) => object | void | Promise<object | void>;

/** Related requests, with the capabilities that announce them. */
export interface RequestGroup {
  readonly capabilities?: DebugProtocol.Capabilities;
  readonly handlers: Readonly<Record<string, Handler>>;
}

export type Body<Response extends DebugProtocol.Response> = NonNullable<Response['body']>;

export const THREAD_ID = 1;
