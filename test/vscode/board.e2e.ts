import assert from 'node:assert/strict';
import { EXAMPLES, useWorkbench } from './workbench';

describe('The Board panel in VS Code', () => {
  const vs = useWorkbench({ folder: EXAMPLES });
  const byRole = (role, name) => vs.webview().getByRole(role, { name, exact: true });
  const led = (state) => byRole('img', `LED1: ${state}`).waitFor();
  const released = () => vs.webview().getByRole('button', { name: 'SW1', pressed: false }).waitFor();

  it('lights the LED when the button is pressed, by mouse or key', async () => {
    await vs.runTo('button.s', 'accept interrupts');
    await vs.press('F9');
    await vs.press('F5');
    await vs.command('S1C33: Show Board');
    await led('off');
    await byRole('button', 'SW1').click();
    await led('on');
    await released();
    await vs.press('b');
    await led('off');
    await released();
    await vs.press('Space');
    await led('on');
  });

  it('drives a pin and sets a voltage', async () => {
    await byRole('radiogroup', 'Drive P02').getByRole('radio', { name: 'Drive high' }).click();
    await vs.webview().getByRole('row', { name: /^P02/ }).locator('.level.high').waitFor();
    await byRole('slider', 'AD2').fill('512');
    await vs.page.waitForTimeout(500); // the knob must stay there through some refreshes
    assert.equal(await byRole('slider', 'AD2').getAttribute('aria-valuetext'), '1.65 V, converts to 512');
  });

  it('stays lit in each theme and at a narrow width', async () => {
    await vs.screenshot('board-dark');
    await vs.setTheme('light');
    await led('on');
    await vs.screenshot('board-light');
    await vs.setTheme('contrast');
    await vs.page.setViewportSize({ width: 950, height: 1000 });
    await led('on');
    await vs.screenshot('board-contrast-narrow');
  });

  it('resets the chip, and closes with the session', async () => {
    await byRole('button', 'Cold Reset').click();
    await led('off');
    await vs.page.locator('.debug-toolbar .codicon-debug-stop').click();
    await vs.page.locator('.tab', { hasText: 'Board:' }).waitFor({ state: 'detached' });
  });
});
