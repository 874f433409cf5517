import type { DebugProtocol } from '@vscode/debugprotocol';
import { analysisRequests } from './analysis';
import { boardRequests } from './board';
import { breakpointRequests } from './breakpoints';
import { dataBreakpointRequests } from './data-breakpoints';
import { consoleRequests } from './console';
import { disassemblyRequests } from './disassembly';
import { exceptionBreakpointRequests } from './exception-breakpoints';
import { executionRequests } from './execution';
import { flashRequests } from './flash';
import { gotoRequests } from './goto';
import type { Handler, RequestGroup } from './group';
import { lifecycleRequests } from './lifecycle';
import { machineControlRequests } from './machine-control';
import { machineStatusRequests } from './machine-status';
import { memoryRequests } from './memory';
import { memoryInspectorRequests } from './memory-inspector';
import { peripheralRequests } from './peripherals';
import { serialRequests } from './serial';
import type { Session } from './session';
import { stackRequests } from './stack';
import { variableRequests } from './variables';
import { waveformRequests } from './waveforms';
import { viewWatchpointRequests } from './view-watchpoints';

const GROUPS: readonly RequestGroup[] = [
  analysisRequests,
  boardRequests,
  breakpointRequests,
  dataBreakpointRequests,
  consoleRequests,
  disassemblyRequests,
  exceptionBreakpointRequests,
  executionRequests,
  flashRequests,
  gotoRequests,
  lifecycleRequests,
  machineControlRequests,
  machineStatusRequests,
  memoryRequests,
  memoryInspectorRequests,
  peripheralRequests,
  serialRequests,
  stackRequests,
  variableRequests,
  waveformRequests,
  viewWatchpointRequests,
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
