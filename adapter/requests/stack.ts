import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../emulator/isa/hex';
import { frameName } from '../debugger/stack/frame-name';
import { expansionsAt } from '../debugger/stack/blocks';
import { page } from './arguments';
import { THREAD_ID, type Body, type RequestGroup } from './group';

export const stackRequests: RequestGroup = {
  capabilities: { supportsDelayedStackTraceLoading: true },
  handlers: {
    // Always one, or the client would have nothing to pause before the first stop.
    threads: (): Body<DebugProtocol.ThreadsResponse> => ({ threads: [{ id: THREAD_ID, name: 'S1C33' }] }),

    stackTrace(args: DebugProtocol.StackTraceArguments, session): Body<DebugProtocol.StackTraceResponse> {
      const { index } = session.debugger.target;
      const frames = [...session.debugger.frames().entries()];
      const stackFrames = page(frames, args.startFrame, args.levels).map(([level, frame]) => {
        const call = expansionsAt(index, frame.lookupPc).at(frame.inlineDepth ?? Infinity);
        const place = call ? session.locateLine(call.file, call.line) : session.locate(frame.lookupPc);
        return {
          id: session.frames.add(level),
          name: frameName(frame, index),
          instructionPointerReference: hex(frame.pc),
          ...(place ? { ...place, column: session.origin.column } : { line: 0, column: 0 }),
        };
      });
      return { stackFrames, totalFrames: frames.length };
    },
  },
};
