import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../emulator/isa/hex';
import { type Breakpoint, type Place, problemOf, type Wanted } from '../debugger/breakpoints';
import type { RuleText } from '../debugger/breakpoints/rule';
import { DebuggerError } from '../debugger/errors';
import { inAddressSpace } from '../debugger/memory';
import { address, integer, list, optionalText, text } from './arguments';
import type { Body, RequestGroup } from './group';
import type { Session } from './session';

type Answer = Body<DebugProtocol.SetBreakpointsResponse>;

export function describeBreakpoint(
  { id, place, binding }: Breakpoint,
  session: Session,
): DebugProtocol.Breakpoint {
  const { addresses, line, problem } = binding;
  if (problem)
    return { id, verified: false, message: problem, reason: session.launched ? 'failed' : 'pending' };
  if (addresses.length === 0) return { id, verified: true };
  return {
    id,
    verified: true,
    line: line === undefined ? undefined : session.toClientLine(line),
    instructionReference: hex(addresses[0]),
    ...(place.kind === 'function' && session.locate(addresses[0])),
  };
}

export function replaceGroup(group: string, wanted: readonly Wanted[], session: Session): Answer {
  return {
    breakpoints: session.breakpoints.replace(group, wanted).map((set) => describeBreakpoint(set, session)),
  };
}

export function withRule(place: Place, { condition, hitCondition, logMessage }: RuleText): Wanted {
  return {
    place,
    text: {
      condition: optionalText(condition, 'condition'),
      hitCondition: optionalText(hitCondition, 'hitCondition'),
      logMessage: optionalText(logMessage, 'logMessage'),
    },
  };
}

/** One bad breakpoint does not spoil the others of its request. */
export function placeOrProblem(read: () => Place): Place {
  try {
    return read();
  } catch (error) {
    return { kind: 'invalid', problem: problemOf(error) };
  }
}

function instructionPlace({ instructionReference, offset }: DebugProtocol.InstructionBreakpoint): Place {
  const at = address(instructionReference, offset);
  if (!inAddressSpace(at)) throw new DebuggerError('This lies outside the address space.');
  return { kind: 'instruction', address: at };
}

export const breakpointRequests: RequestGroup = {
  capabilities: {
    supportsInstructionBreakpoints: true,
    supportsFunctionBreakpoints: true,
    supportsConditionalBreakpoints: true,
    supportsHitConditionalBreakpoints: true,
    supportsLogPoints: true,
    supportsBreakpointLocationsRequest: true,
  },
  handlers: {
    setBreakpoints(args: DebugProtocol.SetBreakpointsArguments, session): Answer {
      const path = session.fromClientPath(text(args.source?.path, 'source.path'));
      const wanted = list(args.breakpoints, 'breakpoints').map((given) =>
        withRule({ kind: 'line', path, line: session.fromClientLine(integer(given.line, 'line')) }, given),
      );
      return replaceGroup(`file ${path}`, wanted, session);
    },

    setFunctionBreakpoints(args: DebugProtocol.SetFunctionBreakpointsArguments, session): Answer {
      const wanted = list(args.breakpoints, 'breakpoints').map((given) =>
        withRule({ kind: 'function', name: text(given.name, 'name').trim() }, given),
      );
      return replaceGroup('functions', wanted, session);
    },

    setInstructionBreakpoints(args: DebugProtocol.SetInstructionBreakpointsArguments, session): Answer {
      const wanted = list(args.breakpoints, 'breakpoints').map((given) =>
        withRule(
          placeOrProblem(() => instructionPlace(given)),
          given,
        ),
      );
      return replaceGroup('instructions', wanted, session);
    },

    breakpointLocations(
      args: DebugProtocol.BreakpointLocationsArguments,
      session,
    ): Body<DebugProtocol.BreakpointLocationsResponse> {
      const path = session.fromClientPath(text(args.source?.path, 'source.path'));
      const first = integer(args.line, 'line');
      const last = integer(args.endLine ?? first, 'endLine');
      const lines = session.breakpoints.linesWithCode(path).map((line) => session.toClientLine(line));
      return { breakpoints: lines.filter((line) => line >= first && line <= last).map((line) => ({ line })) };
    },
  },
};
