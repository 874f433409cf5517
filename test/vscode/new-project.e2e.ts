import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { useWorkbench } from './workbench';

describe('A new project in VS Code', () => {
  const vs = useWorkbench({ files: { 'arm.s': '\t.syntax unified\n\tldr r0, =1\n\tbx lr\n' } });
  const read = (file) => fs.readFileSync(path.join(vs.workspace, file), 'utf8');
  const notice = (hasText) => vs.page.locator('.notification-toast', { hasText });

  async function create(dialect) {
    await vs.command('S1C33: New S1C33 Project…');
    for (const label of [dialect, 'my firmware'])
      await vs.page.locator('.quick-input-list').getByText(label, { exact: true }).click();
  }

  it('starts with F5 and runs to its end', async () => {
    await create('GNU33');
    await vs.languageReady();
    await vs.page.waitForTimeout(2000); // VS Code notices launch.json through its file watcher
    await vs.press('F5');
    await vs.stoppedAt(
      read('main.s')
        .split('\n')
        .findIndex((line) => line.includes('%r0,STACK_TOP')) + 1,
    );
    await vs.screenshot('new-project');
    await vs.press('F5');
    await vs.page.locator('.repl').getByText('Hello, S1C33!').waitFor();
  });

  it('is not overwritten by another', async () => {
    const before = read('main.s');
    await create('CC33');
    await notice('already has main.s').waitFor();
    assert.equal(read('main.s'), before);
  });

  it("hands another CPU's files back when asked", async () => {
    await vs.openFile('arm.s');
    await notice('another CPU').getByRole('button', { name: 'Hand Back .s Files' }).click();
    await vs.page.locator('[id="status.editor.mode"]', { hasText: 'Plain Text' }).waitFor();
    assert.deepEqual(JSON.parse(read('.vscode/settings.json')), {
      'files.associations': { '*.s': 'plaintext' },
    });
  });
});
