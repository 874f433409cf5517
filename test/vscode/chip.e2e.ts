import { EXAMPLES, useWorkbench } from './workbench';

describe('The whole chip in VS Code', () => {
  const vs = useWorkbench({
    folder: EXAMPLES,
    files: {
      'mistake.s': '\t.word boot\nboot:\n\tld.w %r0,0x67-0x50\n\txld.b [0x40180],%r0\n\tbrk\n\tjp 0\n',
      'wrong.stimulus.json': '{ "version": 1, "events": [{ "at": "1ms", "pin": "P99", "level": 1 }] }\n',
    },
  });

  it('explains a firmware mistake at its line, and stops on brk', async () => {
    await vs.openFile('mistake.s');
    await vs.languageReady();
    await vs.press('F5');
    await vs.stoppedAt(5);
    await vs.page
      .locator('.repl')
      .getByText(/mistake\.s:4/)
      .first()
      .waitFor();
    await vs.screenshot('firmware-check');
    await vs.stopDebugging();
  });

  it('sleeps until the alarm', async () => {
    await vs.runTo('sleep-alarm.s', 'the cause in the timer');
    await vs.row('Call Stack', 'clock timer').waitFor();
    await vs.stopDebugging();
  });

  it('validates a stimulus file against its schema', async () => {
    await vs.openFile('wrong.stimulus.json');
    await vs.page.locator('.monaco-editor .squiggly-warning').first().waitFor({ state: 'attached' });
  });
});
