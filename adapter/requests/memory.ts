import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../emulator/isa/hex';
import { DebuggerError } from '../debugger/errors';
import { readSpan } from '../debugger/memory';
import { address, count, text } from './arguments';
import { applyEdit } from './edits';
import type { Body, RequestGroup } from './group';

const MAX_READ_BYTES = 16 * 1024 * 1024;

/** An offset can lead to where 32 bits do not reach. */
function spell(at: number): string {
  return at === at >>> 0 ? hex(at) : String(at);
}

export const memoryRequests: RequestGroup = {
  capabilities: { supportsReadMemoryRequest: true, supportsWriteMemoryRequest: true },
  handlers: {
    readMemory(args: DebugProtocol.ReadMemoryArguments, session): Body<DebugProtocol.ReadMemoryResponse> {
      const start = address(args.memoryReference, args.offset);
      const size = count(args.count, 'count', MAX_READ_BYTES);
      const { bytes, unreadable } = readSpan(session.debugger.target.machine, start, size);
      session.memoryViews.noteRead(args.memoryReference, start, start + size);
      return {
        address: spell(start),
        data: Buffer.from(bytes).toString('base64'),
        unreadableBytes: unreadable,
      };
    },

    writeMemory(args: DebugProtocol.WriteMemoryArguments, session): Body<DebugProtocol.WriteMemoryResponse> {
      const start = address(args.memoryReference, args.offset);
      if (!/^[\w+/-]*={0,2}$/.test(text(args.data, 'data')))
        throw new DebuggerError('"data" must be base64.');
      const data = Buffer.from(args.data, 'base64');
      const room = readSpan(session.debugger.target.machine, start, data.length).bytes.length;
      if (room < data.length && !args.allowPartial) {
        throw new DebuggerError(`There is no memory at ${spell(start + room)}; nothing was written.`);
      }
      if (room > 0) {
        applyEdit([{ kind: 'memory', address: start, bytes: [...data.subarray(0, room)] }], session);
      }
      return { bytesWritten: room };
    },
  },
};
