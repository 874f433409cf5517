import assert from 'node:assert/strict';
import { THREE_DOTS, tone } from '../emulator/boards/piece-firmware';
import { useWorkbench } from './workbench';

const launch = { type: 's1c33', request: 'launch', name: 'Dots', program: 'dots.s', board: 'piece' };
const DOTS_THEN_TONE = THREE_DOTS.replace(/spin:[^]*/, tone(24_000).split('start:')[1]);

describe('The display and the speaker in VS Code', () => {
  const vs = useWorkbench({
    files: { 'dots.s': DOTS_THEN_TONE, '.vscode/launch.json': JSON.stringify({ configurations: [launch] }) },
  });
  const screen = () => vs.webview().getByRole('img', { name: /display, 128 by 88/ });

  /** Counts the seconds of sound that the page starts to play in one second. */
  const secondsPlayed = () =>
    screen().evaluate(async (canvas) => {
      const { prototype } = canvas.ownerDocument.defaultView.AudioBufferSourceNode;
      const { start } = prototype;
      let seconds = 0;
      prototype.start = function (when) {
        seconds += this.buffer.duration;
        start.call(this, when);
      };
      await new Promise((resolve) => setTimeout(resolve, 1000));
      prototype.start = start;
      return seconds;
    });

  it('opens the Board panel by itself, with the picture', async () => {
    await vs.openFile('dots.s');
    await vs.languageReady();
    await vs.press('F5');
    await screen().waitFor();
    await vs.page.waitForTimeout(1000);
    const [black, dark, light, white] = await screen().evaluate((canvas) =>
      [72, 73, 74, 75].map((x) => canvas.getContext('2d').getImageData(x, 0, 1, 1).data[1]),
    );
    assert.ok(black < dark && dark < light && light < white);
    assert.equal((await screen().boundingBox()).width % 128, 0);
    await vs.screenshot('screen');
  });

  it('plays after a click, until it is muted', async () => {
    await screen().click();
    assert.ok((await secondsPlayed()) > 0);
    await vs.webview().getByRole('button', { name: 'Mute' }).click();
    await vs.page.waitForTimeout(300);
    assert.equal(await secondsPlayed(), 0);
  });

  it('holds a button while its key is held', async () => {
    const left = (pressed) => vs.webview().getByRole('button', { name: 'Left', pressed }).waitFor();
    await vs.page.keyboard.down('ArrowLeft');
    await left(true);
    await vs.page.keyboard.up('ArrowLeft');
    await left(false);
  });
});
