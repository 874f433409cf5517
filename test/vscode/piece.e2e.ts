import assert from 'node:assert/strict';
import { EXAMPLES, useWorkbench } from './workbench';

const PADDLE = { y: 82, width: 24, pixelsPerSecond: 80 };
const LOWEST_BRICKS_Y = 34;

describe('The P/ECE game in VS Code', () => {
  const vs = useWorkbench({ folder: EXAMPLES, settings: { 'editor.minimap.enabled': false } });
  let frameLine;
  const screen = () => vs.webview().getByRole('img', { name: "The board's display" });

  /** The x of each pixel in a row that differs from the top left one, which is blank. */
  const inked = (y) =>
    screen().evaluate((canvas: HTMLCanvasElement, row) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return [...Array(canvas.width).keys()].filter((x) => data[4 * (row * canvas.width + x)] !== data[0]);
    }, y);

  async function until(y, wanted) {
    const deadline = Date.now() + 20_000;
    for (let row = await inked(y); !wanted(row); row = await inked(y)) {
      assert.ok(Date.now() < deadline, `Row ${y} has ink at: ${row.join(' ')}`);
      await vs.page.waitForTimeout(20);
    }
  }
  const paddleAt = (x) =>
    until(
      PADDLE.y,
      (row) => row.length === PADDLE.width && row[0] === x && row.at(-1) === x + PADDLE.width - 1,
    );

  /** Holds a key until the paddle is at `x`, and gives the seconds that it took. */
  async function steer(key, x) {
    await vs.page.keyboard.down(key);
    const start = Date.now();
    await paddleAt(x);
    const seconds = (Date.now() - start) / 1000;
    await vs.page.keyboard.up(key);
    return seconds;
  }

  it('boots from its launch configuration, and shows the paddle in the middle', async () => {
    await vs.page.setViewportSize({ width: 1700, height: 950 });
    frameLine = await vs.openFile('piece/bricks.s', 'xcall   move_paddle');
    await vs.languageReady();
    await vs.command('Debug: Select and Start Debugging');
    await vs.page.locator('.quick-input-list .monaco-list-row').first().waitFor();
    await vs.page.locator('.quick-input-widget input').fill('debug P/ECE game');
    await vs.page.locator('.quick-input-list .monaco-list-row', { hasText: 'P/ECE game' }).first().click();
    await vs.page.locator('.debug-toolbar').waitFor();
    await vs.command('View: Show Run and Debug');
    await vs.command('S1C33: Show Board');
    await paddleAt(52);
  });

  it('moves the paddle from edge to edge with the arrow keys, no faster than real time', async () => {
    await screen().click();
    await steer('ArrowLeft', 0);
    const seconds = await steer('ArrowRight', 104);
    const speed = 104 / PADDLE.pixelsPerSecond / seconds;
    assert.ok(speed < 1.2, `${speed} times real time`);
  });

  it('serves with Up, and the ball breaks a brick', async () => {
    assert.equal((await inked(LOWEST_BRICKS_Y)).length, 8 * 14);
    await vs.page.keyboard.press('ArrowUp', { delay: 100 });
    await until(LOWEST_BRICKS_Y, (row) => row.length === 7 * 14);
  });

  it('stops at a breakpoint with the game still on the screen', async () => {
    await vs.page.locator('.tab', { hasText: 'bricks.s' }).click();
    await vs.setBreakpoint();
    await vs.stoppedAt(frameLine);
    await vs.command('View: Toggle Panel Visibility');
    for (const pane of ['Watch', 'Breakpoints']) await vs.showPane(pane, false);
    await vs.variable('Globals', /clock_count\s*=\s*117(1[6-9]|2[01])\b/);
    await until(LOWEST_BRICKS_Y, (row) => row.length === 7 * 14);
    await vs.screenshot('piece');
  });
});
