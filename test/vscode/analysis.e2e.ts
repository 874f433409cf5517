import assert from 'node:assert/strict';
import { EXAMPLES, useWorkbench } from './workbench';

const program = (...lines: string[]) =>
  ['\t.word boot', 'boot:', ...lines.map((line) => `\t${line}`), ''].join('\n');

describe('Analysis in VS Code', () => {
  const vs = useWorkbench({
    folder: EXAMPLES,
    files: {
      'tests/seven.test.s': program('ld.w %r0,7', 'xld.w [0x60008],%r0'),
      'tests/endless.test.s': program('nop', 'spin: jp spin'),
    },
    settings: { 's1c33.tests.maxCycles': 1_000_000, 'testing.automaticallyOpenPeekView': 'never' },
  });
  const test = (name: string, state: string) =>
    vs.page
      .locator('.sidebar .monaco-list-row', { hasText: `${name}.test.s` })
      .locator(`.codicon-testing-${state}-icon`);
  const editorText = (text: string | RegExp) => vs.page.locator('.monaco-editor').getByText(text).first();
  /** The figures in the margin, which are CSS content, from top to bottom. */
  const margin = () =>
    vs.page.locator('.editor-instance .view-line span[class*="ced-"]').evaluateAll((spans) =>
      spans
        .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
        .map((span) => getComputedStyle(span, '::before').content.replace(/\D/g, ''))
        .filter(Boolean)
        .map(Number),
    );
  const marginCell = () => vs.page.locator('.editor-instance .view-line span[class*="ced-"]').first();

  it('runs tests, and says where and why some fail', async () => {
    await vs.openFile('tests/endless.test.s');
    await vs.languageReady();
    await vs.command('S1C33: Show Firmware Tests');
    await vs.page.locator('.sidebar').getByText('seven.test.s').first().waitFor();
    await vs.command('Test: Run All Tests');
    for (const name of ['button', 'checksum']) await test(name, 'passed').waitFor();
    for (const name of ['endless', 'seven']) await test(name, 'failed').waitFor();
    await editorText(/Reached.the.limit.of.1000000.cycles/).waitFor();
    await vs.screenshot('tests');
    await vs.openFile('tests/seven.test.s');
    await editorText(/exited.with.code.7/).waitFor();
  });

  it('debugs a test to its end', async () => {
    await vs.command('Test: Clear All Results');
    const line = await vs.openFile('tests/checksum.test.s', 'xcmp');
    await vs.setBreakpoint();
    await vs.command('Test: Debug Tests in Current File');
    await vs.stoppedAt(line);
    await vs.press('F9');
    await vs.press('F5');
    await vs.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    await vs.command('S1C33: Show Firmware Tests');
    await test('checksum', 'passed').waitFor();
  });

  it('covers a test', async () => {
    await vs.openFile('tests/checksum.test.s');
    await vs.command('Test: Run Tests with Coverage in Current File');
    await vs.row('Test Coverage', 'checksum.test.s').waitFor();
    await vs.page.locator('.coverage-deco-gutter.coverage-deco-miss').nth(1).waitFor();
    await vs.screenshot('coverage');
    await vs.page.getByText('Close Test Coverage').click();
  });

  it('profiles the open program, and shows and clears its clocks per line', async () => {
    await vs.openFile('tests/checksum.test.s');
    await vs.command('S1C33: Profile Open Program');
    await marginCell().waitFor();
    await editorText(/Deepest.stack:.4.bytes/).waitFor();
    await vs.webview().getByText('checksum').first().waitFor();
    await vs.screenshot('profile');
    const clocks = await margin();
    assert.equal(clocks.length, 15, 'every instruction line but the two at fail');
    const total = await vs.page.locator('.view-line', { hasText: /clocks.in/ }).innerText();
    assert.equal(
      clocks.reduce((sum, one) => sum + one),
      parseInt(total.replaceAll(',', '')),
    );
    await vs.command('S1C33: Clear Clocks per Line');
    await marginCell().waitFor({ state: 'detached' });
  });

  it('starts and stops profiling in a debug session', async () => {
    await vs.command('View: Close All Editors');
    await vs.runTo('blink.s', 'reti');
    await vs.command('S1C33: Start Profiling');
    const status = vs.page.locator('.statusbar');
    await status.getByText('Stop Profiling').waitFor();
    await vs.press('F5');
    await status.getByText(/400\.\d+ ms/).waitFor(); // the second interrupt stops at the same line
    await status.getByText('Stop Profiling').click();
    await editorText(/worst.latency.\d+.clocks/).waitFor();
    await marginCell().waitFor();
    await vs.screenshot('profile-session');
  });
});
