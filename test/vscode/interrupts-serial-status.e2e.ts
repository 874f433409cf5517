import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, useWorkbench } from './workbench';

const example = (name) => fs.readFileSync(path.join(EXAMPLES, name), 'utf8');
const launch = (name, program, more = {}) => ({ type: 's1c33', request: 'launch', name, program, ...more });

describe('Interrupts, serial terminals, the status bar and Problems in VS Code', () => {
  const vs = useWorkbench({
    files: {
      'echo.s': example('serial-echo.s'),
      'flood.s': example('serial-echo.s')
        .replace('%r0,32\n', '%r0,0\n')
        .replace(
          'idle:\n        halt',
          'idle:\n xld.w %r0,65\n xld.b [0x60000],%r0\n xbtst [SIO0_STAT],1\n jreq idle\n xld.b [SIO0_TXD],%r0',
        ),
      'endless.s': example('blink.s').replace('sub     %r1,1', 'cmp %r1,0'),
      'masked.s': example('blink.s')
        .replace('%r0,0x10 ', '%r0,0 ')
        .replace('halt   ', 'xbtst [ITC_FLAG_T16_01],2\n jreq wait\n nop ; flagged\n'),
      'mistake.s': '\t.word boot\nboot:\n\tld.w %r0,0x17 ; first\n\txld.b [0x40180],%r0\n\tbrk\n\tjp 0\n',
      '.vscode/launch.json': JSON.stringify({
        configurations: [
          launch('Open file', '${file}'),
          launch('Left', 'echo.s'),
          launch('Right', 'echo.s'),
          launch('Flood', 'flood.s', { speed: 'unlimited' }),
        ],
      }),
    },
  });
  const status = (id, hasText) => vs.page.locator(`[id="s1c33-debug.s1c33-debug.${id}"]`, { hasText });
  const screen = (hasText) => vs.page.locator('.terminal-wrapper.active .xterm-rows', { hasText });
  const choose = (hasText) =>
    vs.page.locator('.quick-input-list .monaco-list-row', { hasText }).first().click();
  const tab = (hasText) => vs.page.locator('.terminal-tabs-entry', { hasText });

  async function start(name) {
    await vs.command('Debug: Select and Start Debugging');
    await choose(new RegExp(`^${name}`));
  }

  async function type(text) {
    await vs.page.locator('.terminal-wrapper.active .xterm').click();
    await vs.page.keyboard.type(text);
    // The Escape with which the next command begins would be sent too.
    await vs.page.evaluate('document.activeElement.blur()');
  }

  async function stop() {
    await vs.command('Debug: Stop');
    await vs.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  }

  async function untilAdapters(expected) {
    const count = () =>
      execFileSync('ps', ['-A', '-ww', '-o', 'args'], { encoding: 'utf8' })
        .split('\n')
        .filter((line) => line.includes(path.dirname(vs.workspace)) && line.endsWith('cli.js dap')).length;
    if (process.platform === 'win32') return;
    for (let tries = 0; tries < 50 && count() !== expected; tries++) await vs.page.waitForTimeout(100);
    assert.equal(count(), expected);
  }

  before(async () => {
    await vs.openFile('masked.s');
    await vs.languageReady();
  });

  it('says why an interrupt waits, goes to its handler, and shows the past', async () => {
    await vs.runTo('masked.s', 'flagged');
    await vs.command('S1C33: Show Interrupts');
    for (const pane of ['Variables', 'Watch', 'Peripherals', 'Breakpoints']) await vs.showPane(pane, false);
    await vs.enlargePane('Interrupts');
    const row = vs.row('Interrupts', /timer16 0 B.*pending: interrupts are off \(IE = 0\)/);
    await row.click();
    await vs.page.locator('.monaco-editor .view-line', { hasText: 'pushn' }).waitFor();
    const line =
      fs.readFileSync(path.join(vs.workspace, 'masked.s'), 'utf8').split('\n').indexOf('on_timer:') + 2;
    await vs.page.locator('[id="status.editor.selection"]', { hasText: `Ln ${line},` }).waitFor();
    await row.locator('.monaco-tl-twistie').click();
    await vs.row('Interrupts', /OSC3.*20 MHz/).waitFor();
    await status('time', /200\.\d+ ms/).waitFor();
    await status('clock', '20 MHz').waitFor();
    await vs.page.locator('.debug-toolbar .codicon-debug-step-back').click();
    await status('past', 'In the past').waitFor();
    for (const theme of ['light', 'contrast', 'dark'] as const) {
      await vs.setTheme(theme);
      await vs.screenshot(`interrupts-${theme}`);
    }
    await vs.page.setViewportSize({ width: 760, height: 900 });
    await vs.page.waitForTimeout(500);
    await vs.screenshot('interrupts-narrow');
    await vs.page.setViewportSize({ width: 1500, height: 1200 });
    await stop();
    await status('time', '').waitFor({ state: 'hidden' });
  });

  it('counts live, and changes speed during the run', async () => {
    await vs.openFile('endless.s');
    await vs.press('F5');
    await vs.row('Interrupts', /timer16 0 B.*level 3 · \d\d× · on_timer/).waitFor();
    await status('clock', 'HALT').waitFor();
    await status('speed', /\d×/).click();
    await choose('10× real time');
    await status('speed', /\b(9\.\d|10|11)×/).waitFor();
    await stop();
  });

  it('lists a firmware check in Problems until a restart', async () => {
    await vs.runTo('mistake.s', 'first');
    await vs.press('F5');
    await vs.command('View: Focus Problems (Errors, Warnings, Infos)');
    const problem = vs.page.locator('.markers-panel .monaco-list-row', {
      hasText: /clock-register-locked.*Ln 4,/,
    });
    await problem.first().waitFor();
    await vs.screenshot('problems-check');
    await vs.command('Debug: Restart');
    await problem.first().waitFor({ state: 'hidden' });
    await stop();
  });

  it('echoes what is typed, and keeps it when the program ends', async () => {
    await start('Left');
    await type('hello.');
    await screen(/HELLO\..*The program has ended/).waitFor();
    await vs.screenshot('serial-ended');
    await type('\n');
    await screen('HELLO').waitFor({ state: 'hidden' });
  });

  it('keeps two launches apart, and leaves nothing of a stopped one', async () => {
    await start('Left');
    await type('left');
    await screen('LEFT').waitFor();
    await start('Right');
    await tab('(Right)').click();
    await type('right');
    await screen(/^\s*RIGHT\s*$/).waitFor();
    await untilAdapters(2);
    await vs.screenshot('serial-two');
    await vs.showPane('Call Stack');
    const session = vs.row('Call Stack', 'Right');
    await session.hover();
    await session.locator('.codicon-debug-stop').click();
    await tab('(Right)').waitFor({ state: 'hidden' });
    await untilAdapters(1);
    await type('over');
    await screen(/^\s*LEFTOVER\s*$/).waitFor();
    await stop();
    await screen('LEFT').waitFor({ state: 'hidden' });
    await untilAdapters(0);
  });

  it('takes commands during a flood', async () => {
    await start('Flood');
    await screen('AAAAAAAA').waitFor();
    await vs.page.getByRole('tab', { name: 'Debug Console' }).click();
    await vs.page.waitForTimeout(6000);
    await vs.command('Debug: Pause');
    await status('speed', 'Unlimited').waitFor();
    await vs.page.locator('.repl').getByText('AAAAAAAA').first().waitFor({ state: 'attached' });
    await vs.screenshot('serial-flood');
    await stop();
  });
});
