import { useWorkbench } from './workbench';

const MAIN = `#include "defs.inc"
        .word   boot
boot:   xld.w   %r4, STATUS
        add     %r4, -1
        ld.w    %r5, 7
idle:   jp      idle
        xcall   send
; end
`;

describe('Editing assembly in VS Code', () => {
  const vs = useWorkbench({
    files: {
      'main.s': MAIN,
      'defs.inc': '#define STATUS 0x401e2\n',
      'uart.s': '        .global send\nsend:   ret\n',
      '.vscode/launch.json': JSON.stringify({
        configurations: [
          {
            type: 's1c33',
            request: 'launch',
            name: 'Main',
            program: '${workspaceFolder}/main.s',
            assembler: { sources: ['${workspaceFolder}/uart.s'] },
          },
        ],
      }),
    },
    settings: { 's1c33.inlayHints': true, 'files.autoSave': 'off' },
  });
  const see = (selector, hasText?) =>
    vs.page.locator(selector, { hasText }).first().waitFor({ timeout: 20_000 });
  const errors = (count) => see('[id="status.problems"]', new RegExp(`^\\s*${count}\\s+0\\s*$`));

  async function screenshot(name) {
    await vs.page.waitForTimeout(500); // hovers fade in
    await vs.screenshot(name);
  }

  async function goTo(line, word) {
    await vs.openFile('main.s', line);
    const column =
      MAIN.split('\n')
        .find((text) => text.includes(line))
        .indexOf(word) + 2;
    for (let at = 1; at < column; at++) await vs.press('ArrowRight');
  }

  it('shows one diagnostic, and fixes it', async () => {
    await goTo('add ', '-1');
    await vs.languageReady();
    await errors(1);
    await vs.press('Control+Shift+M');
    await see('.markers-panel .monaco-list-row', '-1 does not fit');
    await goTo('add ', '-1');
    await vs.press('Control+.');
    await see('.action-widget', 'Change to sub %r4, 1');
    await screenshot('language-quick-fix');
    await vs.press('Enter');
    await errors(0);
    await vs.press('Control+s');
  });

  it('shows hints and hovers', async () => {
    await see('.view-line', /6\sbytes,\s3\sclocks/);
    await goTo('boot:', 'xld.w');
    await vs.command('Show or Focus Hover');
    await see('.monaco-hover', 'Expands to');
    await screenshot('language-expansion');
    await goTo('boot:', 'STATUS');
    await vs.command('Show or Focus Hover');
    await see('.monaco-hover', 'TDBE0');
    await screenshot('language-register');
  });

  it('jumps to a definition in another file', async () => {
    await goTo('xcall', 'send');
    await vs.press('F12');
    await see('.tab.active', 'uart.s');
    await see('[id="status.editor.selection"]', 'Ln 2,');
  });

  it('shows registers inline and on hover while stopped', async () => {
    await vs.runTo('main.s', 'idle:');
    await see('.view-line', /%r5\s=\s(0x0*)?7/);
    await goTo('ld.w    %r5', '%r5');
    await vs.command('Debug: Show Hover');
    await see('.debug-hover-widget', '7');
    await screenshot('language-inline-values');
    await vs.stopDebugging();
  });

  it('completes a name from another file', async () => {
    await vs.openFile('main.s', '; end');
    await vs.press('Control+End');
    await vs.page.keyboard.type('xcall se', { delay: 100 });
    await see('.suggest-widget .monaco-list-row', 'send');
    await screenshot('language-completion');
    await vs.press('Tab');
    await errors(0);
  });

  it('lists an error once when a launch finds it too', async () => {
    await vs.page.keyboard.type(' +');
    await errors(1);
    await vs.press('Control+s');
    await vs.press('F5');
    await see('.repl', 'main.s:9:');
    await screenshot('language-launch');
    await errors(1);
  });
});
