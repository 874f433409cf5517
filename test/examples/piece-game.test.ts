import assert from 'node:assert/strict';
import fs from 'node:fs';
import { decode } from 'fast-png';
import { EXAMPLES, s1c33With, scratchFiles } from '../cli/command';

const [RIGHT, LEFT, A, SELECT, START] = ['K60', 'K61', 'K65', 'K53', 'K54'];
const FRAME_MS = 25;
const PADDLE = { x: 52, y: 82, width: 24, pixelsPerFrame: 2 };

const hold = (pin, from, to) => [
  { at: `${from}ms`, pin, level: 0 },
  { at: `${to}ms`, pin, level: null },
];
const span = (first, length) => Array.from({ length }, (_, at) => first + at);

function readWav(file) {
  const bytes = fs.readFileSync(file);
  const start = bytes.indexOf('data') + 8;
  const samples = Array.from({ length: (bytes.length - start) / 2 }, (_, at) =>
    bytes.readInt16LE(start + 2 * at),
  );
  const perMs = bytes.readUInt32LE(24) / 1000;
  return { perMs, between: (from, to) => samples.slice(from * perMs, to * perMs) };
}

const peak = (samples) => Math.max(...samples.map(Math.abs)) / 0x8000;

/** From the first and last of the upward crossings of a level that silence does not reach. */
function hertz({ perMs, between }, from, to) {
  const level = 0x1000;
  const rises = between(from, to).flatMap((sample, at, all) =>
    all[at - 1] < level && sample >= level ? [at] : [],
  );
  return ((rises.length - 1) * perMs * 1000) / (rises.at(-1) - rises[0]);
}

function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

describe('The P/ECE game', () => {
  const scratch = scratchFiles();

  /** Plays until Select is pressed, with every firmware check on. */
  function play(endMs, ...inputs) {
    const events = [...inputs.flat(), { at: `${endMs}ms`, pin: SELECT, level: 0 }];
    const stimulus = scratch('keys.json', JSON.stringify({ version: 1, events }));
    const [png, wav] = [scratch('screen.png'), scratch('sound.wav')];
    const { status, stdout, stderr } = s1c33With(
      { cwd: EXAMPLES },
      ...['run', 'piece/bricks.s', '--board', 'piece', '--check', 'all', '--max-cycles', '3e8'],
      ...['--stimulus', stimulus, '--screenshot', png, '--wav', wav],
    );
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    const [clockCount, nmis, ticks] = stdout.match(/\d+/g).map(Number);
    const { width, data } = decode(fs.readFileSync(png));
    const grey = (x, y) => data[y * width + x];
    const inked = (y) => span(0, width).filter((x) => grey(x, y) !== 255);
    return { clockCount, nmis, ticks, grey, inked, sound: readWav(wav) };
  }

  describe('left alone', () => {
    let game;
    before(() => (game = play(300)));

    it('counts 24 MHz / 64 for 1/32 s, to within its polling loop', () => {
      assertNear(game.clockCount, 24e6 / 64 / 32, 3);
    });

    it('takes one NMI and one timer interrupt in each millisecond', () => {
      const later = play(1300);
      assert.deepEqual([later.nmis - game.nmis, later.ticks - game.ticks], [1000, 1000]);
      assert.equal(later.nmis, later.ticks);
    });

    it('shows the wall in three greys, and the ball on the paddle in the middle', () => {
      assert.deepEqual(
        [12, 20, 28, 36, 44].map((y) => game.grey(8, y)),
        [0, 85, 85, 170, 255],
      );
      assert.deepEqual(game.inked(PADDLE.y), span(PADDLE.x, PADDLE.width));
      assert.deepEqual(game.inked(PADDLE.y - 1), span(62, 4));
    });

    it('is silent', () => {
      assert.ok(peak(game.sound.between(250, 300)) < 0.001);
    });
  });

  it('moves the paddle for as long as Right and Left are held', () => {
    const { inked } = play(1000, hold(RIGHT, 200, 700), hold(LEFT, 750, 900));
    const x = PADDLE.x + ((500 - 150) / FRAME_MS) * PADDLE.pixelsPerFrame;
    assert.deepEqual(inked(PADDLE.y), span(x, PADDLE.width));
  });

  it('stops the paddle at the edge', () => {
    assert.deepEqual(play(1100, hold(LEFT, 200, 1000)).inked(PADDLE.y), span(0, PADDLE.width));
  });

  it('sounds 440 Hz while A is held', () => {
    const { sound } = play(1200, hold(A, 300, 900));
    assertNear(hertz(sound, 350, 900), 440, 0.1);
    assert.ok(peak(sound.between(1100, 1200)) < 0.001);
  });

  it('breaks the brick that the served ball reaches, with a blip of 880 Hz', () => {
    // The ball's centre goes up and right from (64, 80), and enters the wall 41 frames later, at x = 105.
    const { grey, sound } = play(1500, hold(START, 200, 250));
    assert.deepEqual(
      span(0, 8).map((column) => grey(16 * column + 2, 34)),
      [170, 170, 170, 170, 170, 170, 255, 170],
    );
    assert.ok(peak(sound.between(1000, 1200)) < 0.001);
    assertNear(hertz(sound, 1200, 1400), 880, 2);
  });

  it('waits at boot while Select is held', () => {
    const { ticks } = play(1000, hold(SELECT, 0, 700));
    assert.ok(ticks > 200 && ticks < 300, `${ticks}`);
  });

  it('measures twice the count and keeps its tick and pitch when P07 is held low for 48 MHz', () => {
    const inputs = [{ at: '0', pin: 'P07', level: 0 }, hold(A, 200, 800)];
    const [early, late] = [play(300, ...inputs), play(800, ...inputs)];
    assertNear(late.clockCount, 48e6 / 64 / 32, 3);
    // Select is read once a frame, and with the bus at half speed frames run late.
    assertNear(late.ticks - early.ticks, 500, FRAME_MS);
    assertNear(hertz(late.sound, 250, 800), 440, 0.1);
  });
});
