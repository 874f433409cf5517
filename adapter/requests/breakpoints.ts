import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../emulator/isa/hex';
import type { Breakpoint, Place } from '../debugger/breakpoints';
import { DebuggerError } from '../debugger/errors';
import { inAddressSpace } from '../debugger/memory';
import { address, integer, list, text } from './arguments';
import type { Body, RequestGroup } from './group';
import type { Session } from './session';

export function describeBreakpoint({ id, binding }: Breakpoint, session: Session): DebugProtocol.Breakpoint {
  const { addresses, line, problem } = binding;
  if (problem)
    return { id, verified: false, message: problem, reason: session.launched ? 'failed' : 'pending' };
  return {
    id,
    verified: true,
    line: line === undefined ? undefined : session.toClientLine(line),
    instructionReference: hex(addresses[0]),
  };
}

function replace(
  group: string,
  places: Place[],
  session: Session,
): Body<DebugProtocol.SetBreakpointsResponse> {
  return {
    breakpoints: session.breakpoints.replace(group, places).map((set) => describeBreakpoint(set, session)),
  };
}

/** One bad reference does not spoil the others of its request. */
function instructionPlace({ instructionReference, offset }: DebugProtocol.InstructionBreakpoint): Place {
  try {
    const at = address(instructionReference, offset);
    if (inAddressSpace(at)) return { kind: 'instruction', address: at };
    return { kind: 'invalid', problem: 'This lies outside the address space.' };
  } catch (error) {
    if (!(error instanceof DebuggerError)) throw error;
    return { kind: 'invalid', problem: error.message };
  }
}

export const breakpointRequests: RequestGroup = {
  capabilities: { supportsInstructionBreakpoints: true },
  handlers: {
    setBreakpoints(args: DebugProtocol.SetBreakpointsArguments, session) {
      const path = session.fromClientPath(text(args.source?.path, 'source.path'));
      const places = list(args.breakpoints, 'breakpoints').map(({ line }): Place => ({
        kind: 'line',
        path,
        line: session.fromClientLine(integer(line, 'line')),
      }));
      return replace(`file ${path}`, places, session);
    },

    setInstructionBreakpoints: (args: DebugProtocol.SetInstructionBreakpointsArguments, session) =>
      replace('instructions', list(args.breakpoints, 'breakpoints').map(instructionPlace), session),

    // Faults always stop, so there are no filters; some clients send this all the same.
    setExceptionBreakpoints: (): Body<DebugProtocol.SetExceptionBreakpointsResponse> => ({ breakpoints: [] }),
  },
};
