import path from 'node:path';
import { InputError } from '../../toolchain/diagnostics';
import type { ApplicationFile } from '../../toolchain/piece/application';
import { DebuggerError } from '../debugger/errors';
import { saveFlash } from '../debugger/launch/flash-files';
import type { CustomRequests } from '../protocol';
import { flag, optionalText, text } from './arguments';
import type { RequestGroup } from './group';

type SaveFlash = CustomRequests['s1c33/saveFlash'];

export function applicationAttribute(value: unknown, cwd: string): ApplicationFile | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value !== 'object') return { path: path.resolve(cwd, text(value, 'application')) };
  const given = value as Record<string, unknown>;
  return {
    path: path.resolve(cwd, text(given.path, 'application.path')),
    name: optionalText(given.name, 'application.name'),
    startup: flag(given.startup, 'application.startup'),
  };
}

export const flashRequests: RequestGroup = {
  handlers: {
    's1c33/saveFlash'(args: SaveFlash['arguments'], session): SaveFlash['response'] {
      const { target } = session.debugger;
      const file = path.resolve(session.launched!.paths.directory, text(args.path, 'path'));
      try {
        saveFlash(file, target, flag(args.force, 'force'));
        return { path: file };
      } catch (error) {
        throw error instanceof InputError ? new DebuggerError(error.message) : error;
      }
    },
  },
};
