import path from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { ENGINES } from '../../emulator/machine';
import { formatDiagnostic, InputError, type Diagnostic } from '../../toolchain/diagnostics';
import { Debugger } from '../debugger/debugger';
import { DebuggerError, ReportedError } from '../debugger/errors';
import { checkIdProblem } from '../debugger/output/findings';
import { loadBoard, loadStimulus, openMachine, type StartingPoint } from '../debugger/launch/launch-machine';
import { ENCODINGS } from '../debugger/output/output-decoder';
import { SourcePaths } from '../debugger/sources/source-paths';
import type { Target } from '../debugger/target';
import type { CustomEvents, LaunchAttributes } from '../protocol';
import { concludeAnalysis } from './analysis';
import { flag, flags, optionalChoice, optionalMegabytes, optionalText, speed, text } from './arguments';
import { describeBreakpoint } from './breakpoints';
import { eventsFor } from './events';
import { applicationAttribute } from './flash';
import type { RequestGroup } from './group';
import { assemblerAttribute } from './launch-assembler';
import { folderMap, imageFiles } from './launch-files';
import { announceResumed } from './machine-control';
import type { Session } from './session';

function report(diagnostics: readonly Diagnostic[], { connection }: Session): void {
  // A client stops listening once a launch has failed.
  const body: CustomEvents['s1c33/diagnostics'] = { diagnostics };
  connection.emitBeforeResponse('s1c33/diagnostics', body);
  if (diagnostics.length === 0) return;
  const output = diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic)}\n`).join('');
  connection.emitBeforeResponse('output', { category: 'stderr', output });
}

/** The extension adds the workspace folder, which `cwd` need not be, and says that it has terminals. */
type LaunchArguments = LaunchAttributes &
  DebugProtocol.LaunchRequestArguments & { __workspaceFolder?: string; __interactive?: boolean };

/** For a restart that brings none of its own. */
const lastArguments = new WeakMap<Session, LaunchArguments>();

function startingPoint(args: LaunchAttributes, cwd: string): StartingPoint {
  const state = optionalText(args.state, 'state');
  if (state === undefined) return { program: path.resolve(cwd, text(args.program, 'program')) };
  const program = optionalText(args.program, 'program');
  return { state: path.resolve(cwd, state), program: program ? path.resolve(cwd, program) : undefined };
}

async function load(args: LaunchAttributes, cwd: string, session: Session): Promise<Target> {
  const start = {
    ...startingPoint(args, cwd),
    assembler: assemblerAttribute(args.assembler, cwd),
    application: applicationAttribute(args.application, cwd),
    loadFiles: imageFiles(args.loadFiles, 'loadFiles', cwd),
    symbolFiles: imageFiles(args.symbolFiles, 'symbolFiles', cwd),
  };
  const boardName = optionalText(args.board, 'board');
  const engine = optionalChoice(args.engine, 'engine', ENGINES);
  const stimulusFile = optionalText(args.stimulus, 'stimulus');
  const checks = flags(args.checks, 'checks');
  const problem = Object.keys(checks).map(checkIdProblem).find(Boolean);
  if (problem) throw new DebuggerError(`"checks": ${problem}`);
  try {
    const board = boardName === undefined ? undefined : await loadBoard(boardName, cwd);
    const stimulus = stimulusFile ? await loadStimulus(path.resolve(cwd, stimulusFile)) : undefined;
    const { warnings, ...target } = await openMachine({ ...start, board, engine, stimulus, checks });
    report(warnings, session);
    return target;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report(error.diagnostics, session);
    const [first, ...others] = error.diagnostics.filter(({ severity }) => severity === 'error');
    const more = others.length > 0 ? ` (and ${others.length} more)` : '';
    const Refusal = first.line === undefined ? DebuggerError : ReportedError;
    throw new Refusal(formatDiagnostic(first) + more);
  }
}

/** A program that is already there is replaced only once the new one has loaded. */
async function launch(args: LaunchArguments, session: Session): Promise<void> {
  const cwd = path.resolve(optionalText(args.cwd, 'cwd') ?? '');
  const options = {
    stopOnEntry: flag(args.stopOnEntry, 'stopOnEntry'),
    runToEntryPoint: optionalText(args.runToEntryPoint, 'runToEntryPoint'),
    noDebug: flag(args.noDebug, 'noDebug'),
    speed: speed(args.speed ?? 'realtime', 'speed'),
    interactive: flag(args.__interactive, '__interactive'),
    historyLimit: optionalMegabytes(args.historyLimit, 'historyLimit'),
  };
  const analyse = flag(args.analyse, 'analyse');
  const encoding = optionalChoice(args.encoding, 'encoding', ENCODINGS);
  const sourceFileMap = folderMap(args.sourceFileMap, 'sourceFileMap');
  const workspaceFolder = optionalText(args.__workspaceFolder, '__workspaceFolder');
  const target = { ...(await load(args, cwd, session)), encoding };
  const paths = new SourcePaths(target.index.files, cwd, {
    sourceFileMap,
    workspaceFolder,
    programFolder: args.program ? path.dirname(path.resolve(cwd, args.program)) : undefined,
  });
  if (session.launched) {
    session.debugger.end();
    announceResumed(session);
  }
  lastArguments.set(session, args);
  session.launched = {
    debugger: new Debugger(target, session.breakpoints, options, eventsFor(session)),
    paths,
  };
  if (analyse) session.debugger.startAnalysis();
  for (const bound of session.breakpoints.bindTo(target, paths)) {
    const breakpoint = describeBreakpoint(bound, session);
    session.connection.emit('breakpoint', { reason: 'changed', breakpoint });
  }
  if (session.configured) session.debugger.start();
}

export const lifecycleRequests: RequestGroup = {
  capabilities: {
    supportsConfigurationDoneRequest: true,
    supportsRestartRequest: true,
    supportsTerminateRequest: true,
  },
  handlers: {
    launch(args: LaunchArguments, session): Promise<void> {
      if (session.launched) throw new DebuggerError('A program has already been launched.');
      return launch(args, session);
    },

    restart(args: { arguments?: LaunchArguments }, session): Promise<void> {
      const previous = lastArguments.get(session);
      if (!previous) throw new DebuggerError('No program has been launched.');
      return launch({ noDebug: previous.noDebug, ...(args.arguments ?? previous) }, session);
    },

    configurationDone(_args, session): void {
      session.configured = true;
      session.launched?.debugger.start();
    },

    terminate(_args, session): void {
      session.launched?.debugger.end();
      concludeAnalysis(session);
      session.connection.emit('terminated');
    },

    disconnect(_args, session): void {
      session.launched?.debugger.end();
      concludeAnalysis(session);
      session.connection.close();
    },
  },
};
