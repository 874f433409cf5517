import type { DebugProtocol } from '@vscode/debugprotocol';
import { breakpointRequests } from './breakpoints';
import { dataBreakpointRequests } from './data-breakpoints';
import { consoleRequests } from './console';
import { disassemblyRequests } from './disassembly';
import { exceptionBreakpointRequests } from './exception-breakpoints';
import { executionRequests } from './execution';
import { gotoRequests } from './goto';
import type { Handler, RequestGroup } from './group';
import { lifecycleRequests } from './lifecycle';
import { machineControlRequests } from './machine-control';
import { memoryRequests } from './memory';
import { peripheralRequests } from './peripherals';
import type { Session } from './session';
import { stackRequests } from './stack';
import { variableRequests } from './variables';

const GROUPS: readonly RequestGroup[] = [
  breakpointRequests,
  dataBreakpointRequests,
  consoleRequests,
  disassemblyRequests,
  exceptionBreakpointRequests,
  executionRequests,
  gotoRequests,
  lifecycleRequests,
  machineControlRequests,
  memoryRequests,
  peripheralRequests,
  stackRequests,
  variableRequests,
];

function initialize(
  args: DebugProtocol.InitializeRequestArguments,
  session: Session,
): DebugProtocol.Capabilities {
  session.client = args;
  session.connection.emit('initialized');
  return GROUPS.reduce((all, { capabilities }) => ({ ...all, ...capabilities }), {});
}

export const HANDLERS: ReadonlyMap<string, Handler> = new Map<string, Handler>([
  ['initialize', initialize],
  ...GROUPS.flatMap(({ handlers }) => Object.entries(handlers)),
]);
