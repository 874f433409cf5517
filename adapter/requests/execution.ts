import type { DebugProtocol } from '@vscode/debugprotocol';
import { runOn, type Granularity } from '../debugger/control/plans';
import { stepIn, stepOut, stepOver } from '../debugger/control/steps';
import type { Body, RequestGroup } from './group';

function granularityOf({ granularity }: { granularity?: DebugProtocol.SteppingGranularity }): Granularity {
  return granularity === 'instruction' ? 'instruction' : 'line';
}

export const executionRequests: RequestGroup = {
  capabilities: { supportsSteppingGranularity: true, supportsStepBack: true },
  handlers: {
    continue(_args, session): Body<DebugProtocol.ContinueResponse> {
      session.debugger.resume(runOn(session.debugger.target));
      return { allThreadsContinued: true };
    },
    next: (args: DebugProtocol.NextArguments, session) =>
      session.debugger.step(stepOver, granularityOf(args)),
    stepIn: (args: DebugProtocol.StepInArguments, session) =>
      session.debugger.step(stepIn, granularityOf(args)),
    stepOut: (_args, session) => session.debugger.step(stepOut, 'line'),
    stepBack: (args: DebugProtocol.StepBackArguments, session) =>
      session.debugger.stepBack(granularityOf(args)),
    reverseContinue: (_args, session) => session.debugger.reverseContinue(),
    pause: (_args, session) => session.debugger.pause(),
  },
};
