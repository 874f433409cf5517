import type { DebugProtocol } from '@vscode/debugprotocol';
import { runOn, stepIn, stepOut, stepOver, type Granularity } from '../debugger/plans';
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
      session.debugger.resume(stepOver(session.debugger.target, granularityOf(args))),
    stepIn: (args: DebugProtocol.StepInArguments, session) =>
      session.debugger.resume(stepIn(session.debugger.target, granularityOf(args))),
    stepOut: (_args, session) => session.debugger.resume(stepOut(session.debugger.target)),
    stepBack: (args: DebugProtocol.StepBackArguments, session) =>
      session.debugger.stepBack(granularityOf(args)),
    reverseContinue: (_args, session) => session.debugger.reverseContinue(),
    pause: (_args, session) => session.debugger.pause(),
  },
};
