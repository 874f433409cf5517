import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { codeServerVersion } from '../../scripts/lib/install-code-server';
import { EXAMPLES, useWorkbench } from './workbench';

describe('The memory inspector in VS Code', () => {
  const vs = useWorkbench({ folder: path.join(EXAMPLES, 'c') });
  const status = (text) => vs.webview().locator('footer', { hasText: text }).waitFor();
  const changed = (text) => vs.webview().locator('.hex .changed', { hasText: text }).first().waitFor();
  const button = (name) => vs.webview().getByRole('button', { name }).click();

  async function enter(label, text) {
    const input = vs.webview().getByLabel(label, { exact: true });
    await input.fill(text);
    await input.press('Enter');
  }

  async function answer(title, text) {
    const widget = vs.page.locator('.quick-input-widget', { hasText: title });
    const input = widget.locator('input[type=text]');
    // A file dialog puts its own path back once it has listed the folder.
    do {
      await input.fill(text);
      await vs.page.waitForTimeout(1500);
    } while ((await input.inputValue()) !== text);
    await vs.press('Enter');
  }

  async function showMemory(row) {
    await row.click({ button: 'right' });
    await vs.page.getByRole('menuitem', { name: 'Show Memory' }).click({ delay: 300 });
  }

  it('opens from a variable, which follows an edited byte', async () => {
    await vs.openFile('crt0.s');
    await vs.languageReady();
    const line = await vs.openFile('types.c', 'local.flags.mode = 2');
    await vs.setBreakpoint();
    await vs.press('F5');
    await vs.page.locator('.monaco-editor .codicon-debug-stackframe').waitFor();
    await vs.press('Control+Shift+D');
    await vs.press('F5');
    await vs.stoppedAt(line);
    await showMemory(await vs.variable('Locals', /^\s*i\s*=\s*3/));
    await status(/4 bytes= 3/);
    await vs.page.keyboard.type('2a');
    await vs.row('Variables', /^\s*i\s*=\s*42/).waitFor();
    await changed('2a');
  });

  it('edits words and text, and saves and loads them', async () => {
    await enter('Go to', 'g_u32');
    await status(/g_u32.*3735928559/);
    await vs.webview().getByLabel('Group size').selectOption('32-bit');
    await vs.webview().locator('.hex span', { hasText: 'deadbeef' }).click();
    await vs.page.keyboard.type('64636261');
    await changed('64636261');
    await vs.press('ArrowLeft');
    await vs.press('Tab');
    await vs.page.keyboard.type('<');
    await changed('6463623c');
    await enter('Go to', 'g_u32');
    await status(/g_u324 bytes/);
    const file = path.join(vs.workspace, 'word.bin');
    await button('Save Range');
    await answer('Save Memory from', '4');
    await answer(/Save Memory(?! from)/, file);
    await vs.page.getByText('Saved word.bin').waitFor();
    assert.equal(fs.readFileSync(file, 'utf8'), '<bcd');
    await enter('Go to', '0x200000');
    await status('0x00200000');
    await button('Load File Here');
    await answer('Load Raw Bytes', file);
    await changed('6463623c');
  });

  it('scrolls to both ends, searches, and says what it cannot find', async () => {
    const grid = vs.webview().getByRole('grid');
    await grid.press('Control+End');
    await status(/0x0ffffffc.*no memory/);
    await vs
      .webview()
      .getByRole('scrollbar')
      .click({ position: { x: 5, y: 2 } });
    await grid.getByText('internal RAM').waitFor();
    await grid.hover();
    await vs.page.mouse.wheel(0, 200);
    await grid.getByText('internal RAM').waitFor({ state: 'detached' });
    await vs.webview().getByLabel('Go to region').selectOption('00040000 I/O registers');
    await status('0x00040000');
    await enter('Go to', 'nonesuch');
    await vs.webview().getByRole('alert').getByText('nonesuch').waitFor();
    await enter('Find', 'P/ECE');
    await status(/5 bytes.*ROM/);
  });

  it('opens from a watch', async function () {
    if (codeServerVersion().startsWith('4.100.')) this.skip(); // extensions cannot add to its Watch menu
    await vs.showPane('Watch');
    await vs.pane('Watch').hover();
    await vs.pane('Watch').getByLabel('Add Expression').click();
    await vs.pane('Watch').locator('input').fill('g_word');
    await vs.press('Enter');
    await showMemory(vs.row('Watch', /g_word\s*=\s*\{u = 0/));
    await status(/g_word4 bytes/);
  });

  it('breaks on a write to the selection', async () => {
    await enter('Go to', 'g_word');
    await status(/g_word4 bytes/);
    await button('Watch Selection');
    await answer('Watch 4 bytes', 'Break on Write');
    await vs.webview().locator('.hex .watched').waitFor();
    await vs.page.locator('.debug-toolbar .action-label[aria-label^="Continue"]').click();
    await changed('11223344');
    await vs
      .pane('Call Stack')
      .getByText(/wrote|data breakpoint/i)
      .first()
      .waitFor();
  });

  it('suits each theme and a narrow panel, and closes with the machine', async () => {
    await vs.screenshot('memory-dark');
    await vs.webview().getByLabel('Group size').selectOption('8-bit');
    await vs.setTheme('light');
    await vs.page.setViewportSize({ width: 2000, height: 800 });
    await vs.webview().locator('.row:first-child .hex > :nth-child(16)').waitFor();
    await vs.screenshot('memory-light');
    await vs.setTheme('contrast');
    await vs.page.setViewportSize({ width: 950, height: 800 });
    await vs.webview().locator('.row:first-child .hex > :nth-child(5)').waitFor({ state: 'detached' });
    await vs.screenshot('memory-contrast-narrow');
    await vs.stopDebugging();
    await vs.page.locator('.tab', { hasText: 'Memory:' }).waitFor({ state: 'detached' });
  });
});
