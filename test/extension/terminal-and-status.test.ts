import assert from 'node:assert/strict';
import { ScreenText, withLineEnds } from '../../extension/serial/terminal-text';
import { SpeedMeter } from '../../extension/status/speed-meter';
import { formatElapsed, formatFrequency } from '../../toolchain/units';

describe('Terminal text', () => {
  it('starts a line at LF or CR LF, and leaves a lone CR', () => {
    assert.equal(new ScreenText().convert('a\nb\r\nc\rd'), 'a\r\nb\r\nc\rd');
  });

  it('passes colours and shows a clipboard sequence as text, even when they are split', () => {
    const screen = new ScreenText();
    const parts = ['\x1b', '[31mred\x1b', ']52;c;aGk=\x9d'].map((part) => screen.convert(part));
    assert.equal(parts.join(''), '\x1b[31mred^[]52;c;aGk=\ufffd');
  });

  it('sends one chosen ending for each typed or pasted line', () => {
    assert.equal(withLineEnds('a\rb\r\nc\n', 'lf'), 'a\nb\nc\n');
    assert.equal(withLineEnds('a\r', 'crlf'), 'a\r\n');
  });
});

describe('The status bar', () => {
  it('measures the speed of a forward run only', () => {
    const meter = new SpeedMeter();
    const readings = [
      [1, 0],
      [2, 500],
      [0, 600],
      [0.25, 1100],
    ].map(([seconds, ms]) => meter.sample(seconds, ms));
    assert.deepEqual(readings, [undefined, 2, undefined, 0.5]);
  });

  it('chooses units', () => {
    assert.deepEqual(
      [20e6, 32_768, 256].map((hz) => formatFrequency(hz)),
      ['20 MHz', '32.768 kHz', '256 Hz'],
    );
    assert.deepEqual([5e-8, 0.2, 61, 3725].map(formatElapsed), [
      '0.05 µs',
      '200.000 ms',
      '61.000 s',
      '1:02:05',
    ]);
  });
});
