import * as vscode from 'vscode';
import { DEBUG_TYPE } from '../ids';
import { withAssemblerSettings, withWorkingDirectory } from './configuration';
import { configurationForOpenFile } from './open-file';

const configurations: vscode.DebugConfigurationProvider = {
  async resolveDebugConfiguration(_folder, configuration) {
    // With no launch.json, F5 passes a configuration that holds at most `noDebug`.
    if (configuration.request) return configuration;
    const forOpenFile = await configurationForOpenFile();
    return forOpenFile && { ...configuration, ...forOpenFile };
  },
  resolveDebugConfigurationWithSubstitutedVariables: (folder, configuration) => {
    const settings = vscode.workspace.getConfiguration('s1c33', folder);
    const root = folder?.uri.fsPath;
    return {
      encoding: settings.get<string>('encoding'),
      ...withAssemblerSettings(
        withWorkingDirectory(configuration, root),
        settings.get('assembler', {}),
        root,
      ),
      __workspaceFolder: root,
      __interactive: true,
    };
  },
};

export function registerLaunch(cli: string): vscode.Disposable {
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
