import path from 'node:path';
import * as vscode from 'vscode';
import { DEBUG_TYPE, LANGUAGE_ID } from '../ids';
import { configurationFor, withWorkingDirectory } from './configuration';

function configurationForOpenFile(): vscode.DebugConfiguration | undefined {
  const document = vscode.window.activeTextEditor?.document;
  if (document?.languageId !== LANGUAGE_ID || document.isUntitled) {
    void vscode.window.showErrorMessage(
      'Open a saved S1C33 assembly file to debug it, or name a "program" in launch.json.',
    );
    return undefined;
  }
  return configurationFor(document.fileName, path.basename(document.fileName));
}

const configurations: vscode.DebugConfigurationProvider = {
  resolveDebugConfiguration(_folder, configuration) {
    // With no launch.json, F5 passes a configuration that holds at most `noDebug`.
    if (configuration.request) return configuration;
    const forOpenFile = configurationForOpenFile();
    return forOpenFile && { ...configuration, ...forOpenFile };
  },
  resolveDebugConfigurationWithSubstitutedVariables: (folder, configuration) =>
    withWorkingDirectory(configuration, folder?.uri.fsPath),
};

export function registerLaunch(context: vscode.ExtensionContext): vscode.Disposable {
  const cli = context.asAbsolutePath(path.join('dist', 'cli.js'));
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, configurations),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      // VS Code's own executable acts as Node, so users need none installed.
      createDebugAdapterDescriptor: () =>
        new vscode.DebugAdapterExecutable(process.execPath, [cli, 'dap'], {
          env: { ELECTRON_RUN_AS_NODE: '1' },
        }),
    }),
  );
}
