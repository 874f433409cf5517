import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, useWorkbench } from './workbench';

const FOLDER = path.join(EXAMPLES, 'c');
const SOURCE = fs.readFileSync(path.join(FOLDER, 'types.c'), 'utf8').split('\n');
const lineOf = (text: string) => SOURCE.findIndex((line) => line.includes(text)) + 1;

describe('The C example in VS Code, with no launch.json', () => {
  const vs = useWorkbench({ folder: FOLDER });

  it('finds the program for the open C file, and runs to main and then to a breakpoint', async () => {
    await vs.openFile('crt0.s');
    await vs.languageReady();
    const line = await vs.openFile('types.c', 'local.flags.mode = 2');
    await vs.setBreakpoint();
    await vs.press('F5');
    await vs.stoppedAt(lineOf('struct shape local'));
    await vs.press('F5');
    await vs.stoppedAt(line);
  });

  it('expands a struct, whose bit field follows a step and a step back', async () => {
    await vs.expand(await vs.variable('Locals', /^\s*local\s*=/));
    await vs.row('Variables', /^\s*color\s*=\s*6 \(BLUE\)/).waitFor();
    await vs.expand(vs.row('Variables', /^\s*flags\s*=/));
    await vs.press('F10');
    await vs.stoppedAt(lineOf('local.flags.delta -= 4'));
    await vs.row('Variables', /^\s*mode\s*=\s*2/).waitFor();
    await vs.screenshot('c-struct');
    await vs.page.locator('.debug-toolbar .action-label[aria-label^="Step Back"]').click();
    await vs.stoppedAt(lineOf('local.flags.mode = 2'));
    await vs.row('Variables', /^\s*mode\s*=\s*5/).waitFor();
    await vs.screenshot('c-step-back');
    await vs.stopDebugging();
  });

  it('runs an open ELF file to main', async () => {
    await vs.command('View: Close All Editors');
    await vs.command('View: Show Explorer');
    await vs.page.locator('.explorer-folders-view .monaco-list-row', { hasText: 'types.elf' }).click();
    await vs.page.getByText('Open Anyway').waitFor();
    await vs.press('F5');
    await vs.page
      .locator('.quick-input-list .monaco-list-row', { hasText: 'S1C33 Emulator' })
      .first()
      .click();
    await vs.stoppedAt(lineOf('struct shape local'));
    await vs.screenshot('c-image');
  });
});
