// One description of a test's launch, for both the debugger and the command line.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { LaunchAttributes } from '../../adapter/protocol';

export interface TestLaunch extends Pick<LaunchAttributes, 'board' | 'stimulus' | 'checks' | 'assembler'> {
  program: string;
  cwd: string;
}

/** `uart.test.s` is driven by `uart.test.stimulus.json`, if there is one. */
export function stimulusFor(program: string): string | undefined {
  const { dir, name } = path.parse(program);
  const file = path.join(dir, `${name}.stimulus.json`);
  return existsSync(file) ? file : undefined;
}

/** The arguments of `s1c33`. Each value is joined to its option, so that none can pass for another option. */
export function runArguments(launch: TestLaunch, maxCycles: number, report?: string): string[] {
  const { program, board, stimulus, checks = {}, assembler = {} } = launch;
  const { dialect, includePaths = [], defines = {} } = assembler;
  const options = [
    ['board', board],
    ['stimulus', stimulus],
    ['max-cycles', maxCycles || undefined],
    ['report', report],
    ['dialect', dialect],
    ...[includePaths].flat().map((folder) => ['include', folder]),
    ...Object.entries(defines).map(([name, text]) => ['define', `${name}=${text}`]),
    ...Object.entries(checks).map(([id, on]) => [on ? 'check' : 'no-check', id]),
  ];
  const given = options.filter(([, value]) => value !== undefined);
  return ['run', ...given.map(([name, value]) => `--${name}=${value}`), '--', program];
}
