import assert from 'node:assert/strict';
import { useWorkbench } from './workbench';

describe('An untrusted folder in VS Code', () => {
  const vs = useWorkbench({
    restricted: true,
    files: { 'broken.s': '\t.word boot\nboot:\n\tfrob %r0\n' },
    settings: { 'security.workspace.trust.startupPrompt': 'never' },
  });
  const errors = (count) =>
    vs.page.locator('[id="status.problems"]', { hasText: new RegExp(`^\\s*${count}\\s+0\\s*$`) });

  it('has its sources recognised, but not assembled', async () => {
    await vs.openFile('broken.s');
    await vs.languageReady();
    await vs.command('Developer: Show Running Extensions');
    const row = vs.page.locator('.runtime-extensions-editor .monaco-list-row', { hasText: 'S1C33 Debug' });
    await row.getByText(/Activation: \d+ms/).waitFor();
    console.log(`      ${await row.locator('.activation-time').innerText()}`);
    await vs.openFile('broken.s');
    await vs.page.waitForTimeout(3000); // time for diagnostics to appear, if they were on
    assert.equal(await errors(0).count(), 1);
  });

  it('has them assembled once it is trusted', async () => {
    await vs.command('Workspaces: Manage Workspace Trust');
    await vs.page
      .locator('.workspace-trust-editor .monaco-button', { hasText: /^Trust(?! Parent)/ })
      .first()
      .click();
    await errors(1).waitFor();
  });
});
