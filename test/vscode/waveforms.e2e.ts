import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, useWorkbench } from './workbench';

const read = (name) => fs.readFileSync(path.join(EXAMPLES, name), 'utf8');
const LAUNCH = { type: 's1c33', request: 'launch', name: 'Bench', program: '${file}', stimulus: 'echo.json' };

describe('the Waveforms panel', () => {
  const vs = useWorkbench({
    files: {
      'pwm.s': read('pwm.s'),
      'serial-echo.s': read('serial-echo.s'),
      'echo.json': JSON.stringify({ version: 1, events: [{ at: '1ms', serial: 0, text: 'Hi <b>' }] }),
      '.vscode/launch.json': JSON.stringify({ configurations: [LAUNCH] }),
    },
  });
  const group = (name, hasText) => vs.webview().getByRole('group', { name }).filter({ hasText });
  const button = (name) => vs.webview().getByRole('button', { name });
  /** The window spans 10 ms. */
  const clickAt = async (milliseconds, modifiers = []) => {
    const trace = vs.webview().getByRole('img', { name: 'Waveform of P23' });
    const { width } = await trace.boundingBox();
    await trace.click({ position: { x: (width * milliseconds) / 10, y: 20 }, modifiers });
  };

  it('measures the period of the PWM example', async () => {
    await vs.openFile('pwm.s');
    await vs.languageReady();
    await vs.runTo('pwm.s', '; output off');
    await vs.command('S1C33: Show Waveforms');
    await group('Measurements', /Period 1\.000 ms.*Frequency 1\.000 kHz.*Duty 90\.0%/).waitFor();
    await clickAt(3, ['Shift']);
    await group('Measurements', /Period 1\.000 ms.*Duty 40\.0%/).waitFor();
    for (const key of ['Escape', 'a', ',']) await vs.press(key);
    await group('Measurements', /Period 900\.000 µs.*between rises/).waitFor();
    await clickAt(3, ['Shift']);
    await clickAt(4, ['Control']);
    await group('Cursors', /Δ 1\.000 ms/).waitFor();
  });

  it('lands at the clock count of a clicked edge', async () => {
    await clickAt(5, ['Shift']);
    const cursor = await group('Cursors', /A 5\.0/).innerText();
    const edge = Math.round(Number(/A\s+([\d.]+) ms/.exec(cursor)[1]) * 20_000);
    await clickAt(5);
    const present = await group('Present', /Clock 100\d{3}$/).innerText();
    const late = Number(/Clock\s+(\d+)/.exec(present)[1]) - edge;
    // No instruction of the polling loop takes longer, with the ROM's wait states.
    assert.ok(late >= 0 && late < 25, `${late} clocks after the edge`);
    await vs.screenshot('waveforms dark');
  });

  it('exports a VCD file', async () => {
    await button('Export VCD…').click();
    await vs.page.locator('.quick-input-title', { hasText: 'Export Waveforms' }).waitFor();
    await vs.page.locator('.quick-input-list .monaco-list-row').first().waitFor();
    await vs.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await vs.page.getByText('Exported the waveforms.').waitFor();
    assert.equal(fs.readFileSync(path.join(vs.workspace, 'waveforms.vcd'), 'utf8').match(/^1%$/gm).length, 9);
  });

  it('follows running serial firmware, in every theme and a narrow window', async () => {
    await vs.stopDebugging();
    await vs.openFile('serial-echo.s');
    await vs.press('F5');
    await vs.page.locator('.statusbar-item', { hasText: 'HALT' }).waitFor();
    await vs.command('S1C33: Show Waveforms');
    await vs.webview().getByRole('img', { name: 'Waveform of TXD0' }).waitFor();
    const before = await group('Present', 'Clock').innerText();
    await group('Present', 'Clock')
      .filter({ hasNotText: /Clock\s+(\d+)/.exec(before)[1] })
      .waitFor();
    await vs.webview().getByRole('application').focus();
    await vs.press('Home');
    for (let presses = 0; presses < 12; presses++) await vs.press('ArrowLeft');
    await vs
      .webview()
      .locator('.trace')
      .first()
      .hover({ position: { x: 0.5, y: 20 } });
    const tick = vs.webview().locator('.tick').getByText('2 ms', { exact: true });
    for (let turns = 0; turns < 40 && (await tick.count()) === 0; turns++) {
      await vs.page.mouse.wheel(0, -150);
      await vs.press('ArrowLeft');
    }
    await tick.waitFor();
    await vs.setTheme('light');
    await vs.screenshot('waveforms light');
    await vs.setTheme('contrast');
    await vs.page.setViewportSize({ width: 900, height: 900 });
    await button('Remove RXD0').click();
    await vs.webview().getByRole('img', { name: 'Waveform of RXD0' }).waitFor({ state: 'detached' });
    await vs.screenshot('waveforms contrast narrow');
  });
});
