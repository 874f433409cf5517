// What one does to the board rather than to the program. Console commands call these functions too.
import path from 'node:path';
import type { Input } from '../../emulator/inputs';
import { InputError } from '../../toolchain/diagnostics';
import type { Duration } from '../../toolchain/units';
import { DebuggerError } from '../debugger/errors';
import { saveMachine, startWithoutVector } from '../debugger/launch/launch-machine';
import type { CustomRequests } from '../protocol';
import { flag, integer, text } from './arguments';
import { type RequestGroup, THREAD_ID } from './group';
import type { Session } from './session';

/** A client takes only the standard requests to resume the program, and must be told of others. */
export function announceResumed({ connection, frames, parents }: Session): void {
  frames.clear();
  parents.clear();
  connection.emit('continued', { threadId: THREAD_ID, allThreadsContinued: true });
}

/** Memory keeps its contents. The program then leaves its entry as at launch. */
export function resetMachine(session: Session, hot: boolean): void {
  const inputs: Input[] = [{ kind: 'reset', hot }];
  const start = startWithoutVector(session.debugger.target.program);
  if (start !== undefined) inputs.push({ kind: 'register', name: 'pc', value: start });
  session.debugger.apply(inputs);
  announceResumed(session);
  session.debugger.restartRun();
}

/** A stopped CPU takes it when it next runs. */
export function raiseNmi(session: Session): void {
  if (!session.debugger.target.machine.cpu.state.spWritten)
    throw new DebuggerError('The CPU ignores NMI until the firmware has set %sp.');
  session.debugger.apply([{ kind: 'nmi' }]);
}

export function runFor(session: Session, duration: Duration): void {
  session.debugger.runFor(duration);
  announceResumed(session);
}

/** A relative path starts from the launch's `cwd`. Returns the full one. */
export async function saveState(session: Session, file: string): Promise<string> {
  const { machine } = session.debugger.target;
  const fullPath = path.resolve(session.launched!.paths.directory, file);
  try {
    await saveMachine(fullPath, machine);
    return fullPath;
  } catch (error) {
    throw error instanceof InputError ? new DebuggerError(error.message) : error;
  }
}

function durationOf({ cycles, seconds }: { cycles?: unknown; seconds?: unknown }): Duration {
  if ((cycles === undefined) === (seconds === undefined))
    throw new DebuggerError('Give either "cycles" or "seconds".');
  const amount = cycles === undefined ? seconds : integer(cycles, 'cycles');
  if (typeof amount !== 'number' || amount <= 0)
    throw new DebuggerError(`"${cycles === undefined ? 'seconds' : 'cycles'}" must be a number above 0.`);
  return cycles === undefined ? { seconds: amount } : { cycles: amount };
}

type Arguments<Name extends keyof CustomRequests> = CustomRequests[Name]['arguments'];

export const machineControlRequests: RequestGroup = {
  handlers: {
    's1c33/reset': ({ hot }: Arguments<'s1c33/reset'>, session) => resetMachine(session, flag(hot, 'hot')),
    's1c33/nmi': (_args, session) => raiseNmi(session),
    's1c33/runFor': (args: Arguments<'s1c33/runFor'>, session) => runFor(session, durationOf(args)),
    's1c33/saveState': async (args: Arguments<'s1c33/saveState'>, session) => ({
      path: await saveState(session, text(args.path, 'path')),
    }),
  },
};
