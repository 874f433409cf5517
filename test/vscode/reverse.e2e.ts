import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, useWorkbench } from './workbench';

const SOURCE = fs.readFileSync(path.join(EXAMPLES, 'overrun.s'), 'utf8');
const lineOf = (text: string) => SOURCE.split('\n').findIndex((line) => line.includes(text)) + 1;

describe('The overrun exercise in VS Code', () => {
  const vs = useWorkbench({ folder: EXAMPLES });
  const toolbar = (name: string) =>
    vs.page.locator(`.debug-toolbar .action-label[aria-label^="${name}"]`).click();
  const choose = (name: string) => vs.page.getByRole('menuitem', { name }).click({ delay: 300 });
  const balance = (value: string) => vs.variable('Globals', new RegExp(`balance\\s*=\\s*${value}\\b`));

  it('finds the store that corrupts a variable, with a watchpoint and Reverse Continue', async () => {
    await vs.openFile('overrun.s');
    await vs.languageReady();
    await vs.runTo('overrun.s', '; wrong by now');
    await (await balance('0')).click({ button: 'right' });
    await choose('Break on Value Change');
    await vs.row('Breakpoints', 'balance').waitFor();
    await toolbar('Reverse');
    await vs.stoppedAt(lineOf('[%r12]+,%r4'));
    await balance('7');
    await vs.screenshot('reverse-continue');
  });

  it('steps back to the branch that went round once too often', async () => {
    await toolbar('Step Back');
    await vs.stoppedAt(lineOf('jrge    next_word'));
    await vs.screenshot('step-back');
  });

  it('resets from the toolbar menu, and meets the watchpoint at the first store', async () => {
    await toolbar('S1C33 Machine');
    await vs.page.getByRole('menuitem', { name: 'Hot Reset' }).waitFor();
    await vs.screenshot('machine-menu');
    await choose('Cold Reset');
    await vs.stoppedAt(lineOf('; the opening balance') + 1);
  });

  it('runs for a number of clocks', async () => {
    await vs.command('S1C33: Run For…');
    await vs.page.locator('.quick-input-title', { hasText: 'Run For' }).waitFor();
    await vs.page.locator('.quick-input-widget input').fill('150');
    await vs.press('Enter');
    await vs.row('Call Stack', /clear_words|next_word/).waitFor();
  });

  it('toggles the radix', async () => {
    await vs.command('S1C33: Toggle Hexadecimal Display');
    await balance('0x0*7');
  });

  it('saves the machine', async () => {
    await vs.command('S1C33: Save Machine State…');
    await vs.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await vs.page.locator('.statusbar').getByText('Saved overrun.s1c33state').waitFor();
    const saved = JSON.parse(fs.readFileSync(path.join(vs.workspace, 'overrun.s1c33state'), 'utf8'));
    assert.equal(saved.format, 's1c33-state');
  });

  it('restarts with the mended program', async () => {
    fs.writeFileSync(path.join(vs.workspace, 'overrun.s'), SOURCE.replace('jrge ', 'jrgt '));
    await vs.row('Breakpoints', 'balance').locator('input, .monaco-checkbox').first().click();
    await toolbar('Restart');
    await vs.stoppedAt(lineOf('; wrong by now'));
    await balance('(0x0*)?7');
    await vs.screenshot('restarted');
  });
});
