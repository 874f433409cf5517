import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { useWorkbench } from './workbench';

const PWM = `        .code
        .word   boot
boot:
        ld.w    %r0,0b1011
        xld.b   [0x40147],%r0
        xld.w   %r1,1249
        xld.h   [0x48182],%r1
        xld.w   %r1,624
        xld.h   [0x48180],%r1
        ld.w    %r0,0b111
        xld.b   [0x48186],%r0
        nop                             ; ready
poll:
        xld.ub  %r0,[0x48186]
        jp      poll
`;

describe('Peripherals in VS Code', () => {
  const vs = useWorkbench({ files: { 'pwm.s': PWM } });
  const row = (text) => vs.row('Peripherals', text);
  const input = () => vs.page.locator('.quick-input-widget input');
  const choice = (hasText) => vs.page.locator('.quick-input-list .monaco-list-row', { hasText }).first();

  async function find(text, name) {
    await vs.command('S1C33: Find Peripheral Register…');
    await vs.page.getByPlaceholder('A register or field').fill(text);
    await choice(name).click();
    await vs.pane('Peripherals').locator('.monaco-list-row.selected', { hasText: name }).waitFor();
  }

  async function button(text, name) {
    await row(text).hover();
    await row(text).getByRole('button', { name }).click();
  }

  it('sums up a timer, and finds its register by address', async () => {
    await vs.openFile('pwm.s');
    await vs.languageReady();
    await vs.runTo('pwm.s', '; ready');
    for (const pane of ['Variables', 'Watch', 'Breakpoints']) await vs.showPane(pane, false);
    await vs.showPane('Peripherals');
    await vs.enlargePane('Peripherals');
    await find('48183', 'T16_0_CMPB');
    await row(/Timer 0\s*running, 1.000 kHz, 50% duty/).waitFor();
  });

  it('changes the summary when a field is edited, and marks the value', async () => {
    await button('CR0B', 'Set Value');
    await vs.page.getByText('from 0 to 65535').first().waitFor();
    await input().fill('2499');
    await vs.press('Enter');
    await row(/Timer 0\s*running, 500.0 Hz, 75% duty/).waitFor();
    await row('CR0B').locator('.highlight', { hasText: '0x09c3' }).waitFor();
  });

  it('keeps a favourite at the top, in the chosen radix', async () => {
    await button('CR0B', 'Add to Favourites');
    await row('Favourites').waitFor();
    await vs.command('S1C33: Change Radix of Peripherals…');
    await choice(/^Decimal/).click();
    await row('CR0B = 2499').and(vs.page.locator('[aria-level="2"]')).waitFor();
  });

  it('picks a value by meaning, says that it is protected, and unlocks it', async () => {
    await find('CLKDT', 'CLKDT');
    await vs.press('F2');
    await choice('1/4').click();
    const toast = vs.page.locator('.notification-toast', { hasText: 'write-protected until 0x96' });
    await toast.getByRole('button', { name: 'Unlock and Write' }).click();
    await row('CPU at 5.000 MHz').waitFor();
  });

  it('breaks on a read', async () => {
    await find('T16_0_CTL', 'T16_0_CTL');
    await row('T16_0_CTL').click({ button: 'right' });
    await vs.page.getByRole('menuitem', { name: 'Break on Access' }).click({ delay: 300 });
    await choice(/Break on read$/).click();
    await row('breaks on read').waitFor();
    await vs.press('F5');
    await vs.stoppedAt(15);
    for (const theme of ['light', 'contrast', 'dark'] as const) {
      await vs.setTheme(theme);
      await vs.screenshot(`peripherals ${theme}`);
    }
  });

  it('follows the counter live once the breakpoint is removed', async () => {
    await button('breaks on read', 'Remove Breakpoint');
    await row('Break on access').waitFor({ state: 'hidden' });
    await vs.press('F5');
    const seen = new Set();
    while (seen.size < 8) {
      const text = await row('T16_0_CNT').locator('.label-name').innerText();
      seen.add(text);
      await row('T16_0_CNT').locator('.label-name').filter({ hasNotText: text }).waitFor();
    }
  });

  it('exports CMSIS-SVD', async () => {
    await vs.command('S1C33: Export CMSIS-SVD…');
    await vs.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await vs.page.getByText('Saved S1C33209.svd').first().waitFor();
    assert.match(fs.readFileSync(path.join(vs.workspace, 'S1C33209.svd'), 'utf8'), /<name>PRUN0</);
  });
});
