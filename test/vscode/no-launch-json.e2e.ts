import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, useWorkbench } from './workbench';

describe('A folder with no launch.json in VS Code', () => {
  const vs = useWorkbench({
    files: {
      'hello.s': fs.readFileSync(path.join(EXAMPLES, 'hello.s'), 'utf8'),
      'broken.s': '\t.word boot\nboot:\n\tfrob %r0\n\tnop\n\tjp nowhere\n',
    },
  });
  const problemCount = (count: number) =>
    vs.page.locator('[id="status.problems"]', { hasText: new RegExp(`^\\s*${count}\\s+0\\s*$`) });

  it('lists assembly errors in Problems after F5', async () => {
    await vs.openFile('broken.s');
    await vs.languageReady();
    await vs.press('F5');
    await problemCount(2).waitFor();
    await vs.page.locator('.repl').getByText('frob').first().waitFor();
    await vs.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    await vs.screenshot('launch-error');
    assert.equal(await vs.page.locator('.monaco-dialog-box').count(), 0);
    await problemCount(2).click();
    const problem = (hasText: string) => vs.page.locator('.markers-panel .monaco-list-row', { hasText });
    assert.match(await problem('frob').innerText(), /Ln 3, Col 2/);
    assert.match(await problem('nowhere').innerText(), /Ln 5, Col 5/);
    await vs.screenshot('problems');
  });

  it('debugs the open file with F5, which clears the earlier errors', async () => {
    await vs.command('View: Close All Editors'); // an open source keeps its own problems
    await vs.runTo('hello.s', 'ld.w    %r0,0');
    await problemCount(0).waitFor();
    await vs.page.locator('.repl').getByText('Hello, S1C33!').waitFor();
    await vs.expand(vs.row('Variables', 'Registers'));
    await vs.row('Variables', /r0\s*=\s*0x00002000/).waitFor();
    await vs.screenshot('hello');
  });
});
