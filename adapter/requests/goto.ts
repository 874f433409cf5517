import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../emulator/isa/hex';
import { DebuggerError } from '../debugger/errors';
import { inAddressSpace } from '../debugger/memory';
import { integer, text } from './arguments';
import type { Body, RequestGroup } from './group';

// A target's id is its address.
export const gotoRequests: RequestGroup = {
  capabilities: { supportsGotoTargetsRequest: true },
  handlers: {
    gotoTargets(args: DebugProtocol.GotoTargetsArguments, session): Body<DebugProtocol.GotoTargetsResponse> {
      const { index } = session.debugger.target;
      const wanted = session.fromClientLine(integer(args.line, 'line'));
      const ranges = session
        .launched!.paths.programFiles(session.fromClientPath(text(args.source?.path, 'source.path')))
        .flatMap((file) => index.linesOf(file))
        .filter(({ line }) => line >= wanted);
      const nearest = ranges.reduce((first, { line }) => Math.min(first, line), Infinity);
      const targets = ranges
        .filter(({ line }) => line === nearest)
        .map(({ address, line }) => ({
          id: address,
          label: index.nameOf(address) ?? hex(address),
          line: session.toClientLine(line),
          instructionPointerReference: hex(address),
        }));
      return { targets };
    },

    goto(args: DebugProtocol.GotoArguments, session): void {
      const address = integer(args.targetId, 'targetId');
      const { machine } = session.debugger.target;
      if (address % 2 !== 0 || !inAddressSpace(address) || machine.peek(address, 2) === undefined)
        throw new DebuggerError('There is no instruction at that target.');
      // There is a top frame to move only while the program is stopped; otherwise this refuses.
      session.debugger.frames();
      session.debugger.apply([{ kind: 'register', name: 'pc', value: address }]);
      session.debugger.announceStop({ reason: 'goto' });
    },
  },
};
