import path from 'node:path';
import { ADDRESS_LIMIT } from '../../toolchain/program';
import { DebuggerError } from '../debugger/errors';
import { loadingInput, saveRange } from '../debugger/inspector/range-files';
import { hexPattern, searchSlice, textPatterns } from '../debugger/inspector/search';
import { locate, windowAt } from '../debugger/inspector/window';
import type { CustomRequests } from '../protocol';
import { count, flag, integer, text } from './arguments';
import { applyEdit } from './edits';
import type { RequestGroup } from './group';
import type { Session } from './session';

type Arguments<Name extends keyof CustomRequests> = CustomRequests[Name]['arguments'];

const MAX_WINDOW_BYTES = 0x4000;

function addressIn(args: { address: number }): number {
  return count(args.address, 'address', ADDRESS_LIMIT - 1);
}

function fileIn(args: { path: string }, session: Session): string {
  return path.resolve(session.launched!.paths.directory, text(args.path, 'path'));
}

export const memoryInspectorRequests: RequestGroup = {
  handlers: {
    's1c33/memory': (args: Arguments<'s1c33/memory'>, session) =>
      windowAt(session.debugger.target, addressIn(args), count(args.length, 'length', MAX_WINDOW_BYTES)),

    's1c33/locate': ({ expression, frameId }: Arguments<'s1c33/locate'>, session) =>
      locate(text(expression, 'expression'), session.scope(session.levelOf(frameId))),

    's1c33/searchMemory'(args: Arguments<'s1c33/searchMemory'>, session) {
      const { machine, encoding } = session.debugger.target;
      const query = text(args.query, 'query');
      if (query === '') throw new DebuggerError('There is nothing to search for.');
      const patterns = flag(args.hex, 'hex') ? [hexPattern(query)] : textPatterns(query, encoding);
      return searchSlice(machine, patterns, integer(args.from, 'from'), flag(args.backwards, 'backwards'));
    },

    's1c33/saveMemory'(args: Arguments<'s1c33/saveMemory'>, session) {
      const { machine } = session.debugger.target;
      saveRange(machine, fileIn(args, session), addressIn(args), count(args.length, 'length'));
    },

    's1c33/loadMemory'(args: Arguments<'s1c33/loadMemory'>, session) {
      const input = loadingInput(session.debugger.target.machine, fileIn(args, session), addressIn(args));
      applyEdit([input], session);
      return { address: input.address, length: input.bytes.length };
    },
  },
};
