import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { DEBUG_TYPE } from '../ids';

export type AdapterMessage =
  (DebugProtocol.Event & { type: 'event' }) | (DebugProtocol.Response & { type: 'response' });

/** Every event and response of every adapter, even those sent during a launch that then fails. */
export function onAdapterMessage(
  listener: (message: AdapterMessage, session: vscode.DebugSession) => void,
): vscode.Disposable {
  return vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
    createDebugAdapterTracker: (session) => ({
      onDidSendMessage: (message: AdapterMessage) => listener(message, session),
    }),
  });
}
