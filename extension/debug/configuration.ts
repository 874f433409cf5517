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

/** Fills in, from the `s1c33.assembler` settings, what the launch's `assembler` attribute leaves out. */
export function withAssemblerSettings(
  configuration: DebugConfiguration,
  { dialect = 'auto', includePaths = [], defines = {} }: Record<string, unknown>,
  workspaceFolder: string | undefined,
): DebugConfiguration {
  // Values of the wrong type pass through, here too, for the adapter to explain.
  const { assembler = {} } = configuration as Record<string, unknown>;
  if (typeof assembler !== 'object' || assembler === null || Array.isArray(assembler)) return configuration;
  // The setting is relative to the workspace folder, whatever the launch's `cwd`.
  const absolute = (folder: unknown): unknown =>
    typeof folder === 'string' && workspaceFolder
      ? path.resolve(
          workspaceFolder,
          folder.replaceAll('${workspaceFolder}', () => workspaceFolder),
        )
      : folder;
  const defaults = {
    ...(dialect !== 'auto' && { dialect }),
    includePaths: Array.isArray(includePaths) ? includePaths.map(absolute) : includePaths,
    defines,
  };
  return { ...configuration, assembler: { ...defaults, ...assembler } };
}
