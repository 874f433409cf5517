import path from 'node:path';
import type { DebugConfiguration } from 'vscode';
import { DEBUG_TYPE } from '../ids';

export function configurationFor(program: string, name: string): DebugConfiguration {
  return { type: DEBUG_TYPE, request: 'launch', name, program };
}

/** Makes `cwd` absolute: the adapter's own working directory means nothing to the user. */
export function withWorkingDirectory(
  configuration: DebugConfiguration,
  workspaceFolder: string | undefined,
): DebugConfiguration {
  const { program, state, cwd = '.' } = configuration as Record<string, unknown>;
  const file = program ?? state;
  // The adapter explains what is wrong with an attribute of another type.
  if (typeof file !== 'string' || typeof cwd !== 'string') return configuration;
  const base = workspaceFolder ?? (path.isAbsolute(file) ? path.dirname(file) : undefined);
  return base === undefined ? configuration : { ...configuration, cwd: path.resolve(base, cwd) };
}
