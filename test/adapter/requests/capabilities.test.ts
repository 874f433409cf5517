import assert from 'node:assert/strict';
import { withAdapter } from '../client';

/** The requests that a client may send, or give more arguments, once it sees a capability. */
const REQUESTS = {
  exceptionBreakpointFilters: ['setExceptionBreakpoints'],
  completionTriggerCharacters: ['completions'],
  supportsBreakpointLocationsRequest: ['breakpointLocations'],
  supportsCompletionsRequest: ['completions'],
  supportsConditionalBreakpoints: ['setBreakpoints'],
  supportsConfigurationDoneRequest: ['configurationDone'],
  supportsDataBreakpointBytes: ['dataBreakpointInfo'],
  supportsDataBreakpoints: ['dataBreakpointInfo', 'setDataBreakpoints'],
  supportsDelayedStackTraceLoading: ['stackTrace'],
  supportsDisassembleRequest: ['disassemble'],
  supportsEvaluateForHovers: ['evaluate'],
  supportsExceptionFilterOptions: ['setExceptionBreakpoints'],
  supportsExceptionInfoRequest: ['exceptionInfo'],
  supportsFunctionBreakpoints: ['setFunctionBreakpoints'],
  supportsGotoTargetsRequest: ['gotoTargets', 'goto'],
  supportsHitConditionalBreakpoints: ['setBreakpoints'],
  supportsInstructionBreakpoints: ['setInstructionBreakpoints'],
  supportsLogPoints: ['setBreakpoints'],
  supportsReadMemoryRequest: ['readMemory'],
  supportsRestartRequest: ['restart'],
  supportsSetExpression: ['setExpression'],
  supportsSetVariable: ['setVariable'],
  supportsStepBack: ['stepBack', 'reverseContinue'],
  supportsSteppingGranularity: ['next', 'stepIn', 'stepOut'],
  supportsTerminateRequest: ['terminate'],
  supportsValueFormattingOptions: ['evaluate', 'variables'],
  supportsWriteMemoryRequest: ['writeMemory'],
};

describe('initialize', () => {
  withAdapter('announces only what has a handler', async (client) => {
    const isHandled = (command) =>
      client.ask(command).then(
        () => true,
        ({ message }) => !message.includes('is not supported'),
      );
    assert.equal(await isHandled('restartFrame'), false);
    for (const capability of Object.keys(await client.ask('initialize', { adapterID: 's1c33' }))) {
      assert.ok(capability in REQUESTS, `no request is listed for ${capability}`);
      for (const command of REQUESTS[capability]) assert.ok(await isHandled(command), command);
    }
  });
});
