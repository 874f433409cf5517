import * as vscode from 'vscode';

/** Registers a feature now or, in Restricted Mode, when the user trusts the workspace. */
export function onceTrusted(register: () => vscode.Disposable): vscode.Disposable {
  if (vscode.workspace.isTrusted) return register();
  let feature: vscode.Disposable | undefined;
  return vscode.Disposable.from(
    vscode.workspace.onDidGrantWorkspaceTrust(() => (feature = register())),
    new vscode.Disposable(() => void feature?.dispose()),
  );
}
