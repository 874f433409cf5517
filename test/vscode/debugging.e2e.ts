import assert from 'node:assert/strict';
import { EXAMPLES, useWorkbench } from './workbench';

describe('The examples in VS Code', () => {
  const vs = useWorkbench({ folder: EXAMPLES });
  let line: number;

  it('colours mnemonics, registers, numbers and comments differently', async () => {
    line = await vs.openFile('timer-setup.s', '%r1,1249');
    await vs.languageReady();
    const tokens = vs.page.locator('.view-line', { hasText: '%r1,1249' }).locator('span > span');
    await tokens.getByText('1249', { exact: true }).waitFor();
    const colourOf = (hasText: string) =>
      tokens.filter({ hasText }).evaluate((token) => getComputedStyle(token).color);
    const colours = await Promise.all(['xld.w', '%r1', '1249', ';'].map(colourOf));
    assert.equal(new Set(colours).size, 4, colours.join(' '));
  });

  it('stops at a breakpoint after F5', async () => {
    await vs.setBreakpoint();
    await vs.press('F5');
    await vs.stoppedAt(line);
    await vs.page
      .locator('.monaco-editor .debug-top-stack-frame-line')
      .first()
      .waitFor({ state: 'attached' });
  });

  it('shows a register that a step changed in Variables', async () => {
    await vs.expand(vs.row('Variables', 'Registers'));
    await vs.row('Variables', /r0\s*=\s*0x0000000b/).waitFor();
    assert.doesNotMatch(await vs.row('Variables', /r1\s*=/).innerText(), /0x000004e1/);
    await vs.press('F10');
    await vs.stoppedAt(line + 1);
    await vs.row('Variables', /r1\s*=\s*0x000004e1/).waitFor();
    await vs.screenshot('variables');
  });

  it('shows a field that a step changed in Peripherals, with its meaning', async () => {
    for (const pane of ['Variables', 'Watch', 'Breakpoints']) await vs.showPane(pane, false);
    await vs.showPane('Peripherals');
    await vs.enlargePane('Peripherals');
    await vs.expand(vs.row('Peripherals', '16-bit timers'));
    await vs.expand(vs.row('Peripherals', 'Timer 0'));
    await vs.expand(vs.row('Peripherals', 'T16_0_CTL'));
    await vs.row('Peripherals', /PRUN0 = 0\s*stop/).waitFor();

    await vs.runTo('timer-setup.s', 'PRUN0');
    await vs.row('Peripherals', /PRUN0 = 0\s*stop/).waitFor();
    await vs.press('F10');
    await vs.row('Peripherals', /PRUN0 = 1\s*run/).waitFor();
    await vs.screenshot('peripherals');
  });

  it('empties Peripherals when debugging ends', async () => {
    await vs.stopDebugging();
    await vs.pane('Peripherals').getByText('appear here while you debug').waitFor();
    await vs.screenshot('peripherals-welcome');
  });

  it('shows a trap in Call Stack and the current instruction in Disassembly', async () => {
    await vs.runTo('software-trap.s', 'xadd');
    await vs.row('Call Stack', 'put_digit [int 0]').waitFor();
    await vs.row('Call Stack', 'boot').waitFor();
    await vs.page.locator('.monaco-editor .view-line').getByText('xadd').click({ button: 'right' });
    await vs.page.getByRole('menuitem', { name: 'Open Disassembly View' }).click({ delay: 300 });
    const current = vs.page.locator('.disassembly-view .monaco-list-row:has(.codicon-debug-stackframe)');
    assert.match(await current.first().innerText(), /ext\s+0x30/);
    await vs.screenshot('disassembly');
  });
});
