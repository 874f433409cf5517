import path from 'node:path';
import { InputError } from '../../toolchain/diagnostics';
import { writeWholeFile } from '../../toolchain/files';
import type { AnalysisEvent, AnalysisFiles, AnalysisReport } from '../protocol/analysis';
import { cpuProfileOf } from '../debugger/analysis/cpu-profile';
import { lcovOf } from '../debugger/analysis/lcov';
import { reportOf } from '../debugger/analysis/report';
import { DebuggerError } from '../debugger/errors';
import { optionalText } from './arguments';
import type { RequestGroup } from './group';
import type { Session } from './session';

function analysis(args: AnalysisFiles, session: Session): AnalysisReport {
  const { analyser } = session.debugger;
  if (!analyser) throw new DebuggerError('No analysis has been started.');
  const { paths } = session.launched!;
  const profile = optionalText(args.profile, 'profile');
  const coverage = optionalText(args.coverage, 'coverage');
  const report = reportOf(analyser, paths);
  try {
    if (profile) writeWholeFile(path.resolve(paths.directory, profile), cpuProfileOf(analyser, paths));
    if (coverage) writeWholeFile(path.resolve(paths.directory, coverage), lcovOf(report));
  } catch (error) {
    throw error instanceof InputError ? new DebuggerError(error.message) : error;
  }
  return report;
}

/** The program is over: sends the results of an analysis that is under way. */
export function concludeAnalysis({ launched, connection }: Session): void {
  const analyser = launched?.debugger.analyser;
  if (!launched || !analyser?.running) return;
  analyser.stop();
  const report = reportOf(analyser, launched.paths);
  const body: AnalysisEvent = {
    report,
    profile: cpuProfileOf(analyser, launched.paths),
    coverage: lcovOf(report),
  };
  connection.emitBeforeResponse('s1c33/analysis', body);
}

export const analysisRequests: RequestGroup = {
  handlers: {
    's1c33/startAnalysis': (_args, session) => session.debugger.startAnalysis(),
    's1c33/analysis': analysis,
    's1c33/stopAnalysis'(args: AnalysisFiles, session): AnalysisReport {
      session.debugger.analyser?.stop();
      return analysis(args, session);
    },
  },
};
