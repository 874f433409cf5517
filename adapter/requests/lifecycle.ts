import path from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { ENGINES } from '../../emulator/machine';
import { formatDiagnostic, InputError, type Diagnostic } from '../../toolchain/diagnostics';
import { Debugger } from '../debugger/debugger';
import { DebuggerError } from '../debugger/errors';
import { checkIdProblem } from '../debugger/findings';
import { launchMachine, loadStimulus } from '../debugger/launch-machine';
import { SourcePaths } from '../debugger/source-paths';
import type { Target } from '../debugger/target';
import type { CustomEvents, LaunchAttributes } from '../protocol';
import { flag, flags, optionalChoice, optionalText, speed, text } from './arguments';
import { describeBreakpoint } from './breakpoints';
import { eventsFor } from './events';
import type { RequestGroup } from './group';
import type { Session } from './session';

function report(diagnostics: readonly Diagnostic[], { connection }: Session): void {
  // A client stops listening once a launch has failed.
  const body: CustomEvents['s1c33/diagnostics'] = { diagnostics };
  connection.emitBeforeResponse('s1c33/diagnostics', body);
  if (diagnostics.length === 0) return;
  const output = diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic)}\n`).join('');
  connection.emitBeforeResponse('output', { category: 'stderr', output });
}

async function load(args: LaunchAttributes, cwd: string, session: Session): Promise<Target> {
  const program = path.resolve(cwd, text(args.program, 'program'));
  const board = optionalText(args.board, 'board');
  const engine = optionalChoice(args.engine, 'engine', ENGINES);
  const stimulusFile = optionalText(args.stimulus, 'stimulus');
  const checks = flags(args.checks, 'checks');
  const problem = Object.keys(checks).map(checkIdProblem).find(Boolean);
  if (problem) throw new DebuggerError(`"checks": ${problem}`);
  try {
    const stimulus = stimulusFile ? await loadStimulus(path.resolve(cwd, stimulusFile)) : undefined;
    const { warnings, ...target } = launchMachine({ program, board, engine, stimulus, checks });
    report(warnings, session);
    return target;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report(error.diagnostics, session);
    const [first, ...others] = error.diagnostics.filter(({ severity }) => severity === 'error');
    const more = others.length > 0 ? ` (and ${others.length} more)` : '';
    throw new DebuggerError(formatDiagnostic(first) + more);
  }
}

export const lifecycleRequests: RequestGroup = {
  capabilities: { supportsConfigurationDoneRequest: true, supportsTerminateRequest: true },
  handlers: {
    async launch(args: LaunchAttributes & DebugProtocol.LaunchRequestArguments, session): Promise<void> {
      if (session.launched) throw new DebuggerError('A program has already been launched.');
      const cwd = path.resolve(optionalText(args.cwd, 'cwd') ?? '');
      const options = {
        stopOnEntry: flag(args.stopOnEntry, 'stopOnEntry'),
        runToEntryPoint: optionalText(args.runToEntryPoint, 'runToEntryPoint'),
        noDebug: flag(args.noDebug, 'noDebug'),
        speed: speed(args.speed ?? 'realtime', 'speed'),
      };
      const target = await load(args, cwd, session);
      const paths = new SourcePaths(target.index.files, cwd);
      session.launched = {
        debugger: new Debugger(target, session.breakpoints, options, eventsFor(session)),
        paths,
      };
      for (const bound of session.breakpoints.bindTo(target, paths)) {
        const breakpoint = describeBreakpoint(bound, session);
        session.connection.emit('breakpoint', { reason: 'changed', breakpoint });
      }
      if (session.configured) session.debugger.start();
    },

    configurationDone(_args, session): void {
      session.configured = true;
      session.launched?.debugger.start();
    },

    terminate(_args, session): void {
      session.launched?.debugger.end();
      session.connection.emit('terminated');
    },

    disconnect(_args, session): void {
      session.launched?.debugger.end();
      session.connection.close();
    },
  },
};
