import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, useWorkbench } from './workbench';

describe('The walkthrough in VS Code', () => {
  const vs = useWorkbench({ files: { 'notes.jsonc': '{}\n', 's1c33-examples/hello.s': '; my edits\n' } });
  const read = (...names) => fs.readFileSync(path.join(vs.workspace, ...names), 'utf8');
  const listing = (folder) => fs.readdirSync(folder, { recursive: true }).sort();
  const running = () => vs.page.locator('.runtime-extensions-editor .monaco-list-row');

  async function click(title, button) {
    const step = vs.page.locator('.getting-started-step', { hasText: title });
    if ((await step.getAttribute('aria-expanded')) !== 'true') await step.locator('.step-title').click();
    await step.getByRole('button', { name: button }).click();
  }

  it('is not active for files of other kinds', async () => {
    await vs.openFile('notes.jsonc');
    await vs.command('Developer: Show Running Extensions');
    await running().filter({ hasText: 'JSON Language Features' }).waitFor();
    assert.equal(await running().filter({ hasText: 'S1C33' }).count(), 0);
    await vs.command('View: Close All Editors');
  });

  it('copies the examples, and leaves an earlier copy alone', async () => {
    await vs.command('Welcome: Open Walkthrough...');
    await vs.page.locator('.quick-input-list').getByText('Get Started with S1C33').click();
    await click('Copy the examples', 'Copy Examples');
    await vs.page.locator('.quick-input-list').getByText('..', { exact: true }).waitFor();
    await vs.page.locator('.quick-input-widget input[type=text]').fill(vs.workspace + path.sep);
    await vs.page.locator('.quick-input-list').getByText('s1c33-examples').waitFor();
    await vs.page.getByRole('button', { name: 'Copy Here' }).click();
    await vs.page.locator('.notification-toast', { hasText: 'new folder s1c33-examples-2' }).waitFor();
    assert.deepEqual(listing(path.join(vs.workspace, 's1c33-examples-2')), listing(EXAMPLES));
    assert.equal(read('s1c33-examples', 'hello.s'), '; my edits\n');
    await vs.webview().getByRole('heading', { name: 'No hardware, no toolchain' }).waitFor();
    await vs.screenshot('walkthrough');
  });

  it('steps through hello.s and runs it to its end', async () => {
    await click('Step through a program', 'Debug hello.s');
    const lines = read('s1c33-examples-2', 'hello.s').split('\n');
    const first = lines.findIndex((line) => line.includes('%r0,STACK_TOP')) + 1;
    await vs.stoppedAt(first);
    await vs.press('F10');
    await vs.stoppedAt(first + 1);
    await vs.press('F5');
    await vs.page.locator('.repl').getByText('Hello, S1C33!').waitFor();
    await vs.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  });

  it('lights the LED with the button', async () => {
    await click('Press a button', 'Run button.s');
    await vs.page.locator('.debug-toolbar .codicon-debug-pause').waitFor();
    await click('Press a button', 'Show Board');
    await vs.webview().getByRole('button', { name: 'SW1', exact: true }).click();
    await vs.webview().getByRole('img', { name: 'LED1: on' }).waitFor();
    await vs.screenshot('walkthrough-board');
  });

  it('starts the game in place of the last example', async () => {
    await click('Play a P/ECE game', 'Run the Game');
    await vs.page.locator('.tab', { hasText: 'Board: Button' }).waitFor({ state: 'detached' });
    await vs.webview().getByRole('img', { name: "The board's display" }).waitFor();
    await vs.page.locator('.getting-started-step .codicon.complete').nth(3).waitFor();
    await vs.screenshot('walkthrough-game');
    await vs.page.locator('.debug-toolbar .codicon-debug-stop').click();
  });

  it('creates a project', async () => {
    await click('Start your own', 'New Project');
    for (const label of ['CC33', 'my firmware'])
      await vs.page.locator('.quick-input-list').getByText(label, { exact: true }).click();
    await vs.page.locator('.tab', { hasText: 'main.s' }).waitFor();
    assert.equal(JSON.parse(read('.vscode', 'launch.json')).configurations[0].type, 's1c33');
  });

  it("is in VS Code's report of activation times", async () => {
    await vs.command('Developer: Show Running Extensions');
    const time = running().filter({ hasText: 'S1C33 Debug' }).locator('.activation-time');
    const report = await time.innerText();
    assert.match(report, /^Activation: \d+ms$/);
    console.log(`      ${report}`);
  });
});
