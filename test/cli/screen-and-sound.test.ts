import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { decode } from 'fast-png';
import { THREE_DOTS, tone } from '../emulator/boards/piece-firmware';
import { s1c33, scratchFiles } from './command';

describe('s1c33 run --screenshot and --wav', () => {
  const file = scratchFiles();
  const run = (source, ...flags) =>
    s1c33('run', file('program.s', source), '--board', 'piece', '--max-cycles', '24e6', ...flags);

  /** The second half of a second's recording. */
  function record(source) {
    const { status, stderr } = run(source, '--wav', file('sound.wav'));
    assert.equal(status, 124, stderr);
    const wav = readFileSync(file('sound.wav'));
    assert.equal(wav.toString('latin1', 0, 4) + wav.toString('latin1', 8, 16), 'RIFFWAVEfmt ');
    const [riffBytes, rate, dataBytes] = [4, 24, 40].map((at) => wav.readUInt32LE(at));
    assert.deepEqual([riffBytes, dataBytes], [wav.length - 8, wav.length - 44]);
    assert.equal(dataBytes, 2 * rate);
    return Array.from({ length: rate / 2 }, (_, at) => wav.readInt16LE(44 + rate + 2 * at));
  }

  it('saves the display when the limit ends the run', () => {
    assert.equal(run(THREE_DOTS, '--screenshot', file('screen.png')).status, 124);
    const { width, height, data } = decode(readFileSync(file('screen.png')));
    assert.deepEqual([width, height], [128, 88]);
    assert.deepEqual([...data.subarray(71, 76)], [255, 0, 85, 170, 255]);
    assert.equal(data.filter((grey) => grey !== 255).length, 3);
  });

  it('records a 1 kHz tone at its frequency, without DC', () => {
    const samples = record(tone(24_000));
    assert.equal(samples.filter((sample, at) => sample > 0 && samples.at(at - 1) <= 0).length, 500);
    const lows = samples.filter((sample) => sample < 0);
    // Low for three quarters of the time, the pin is a quarter of its swing below its mean.
    const meanLow = lows.reduce((sum, sample) => sum + sample) / lows.length / 0x8000;
    assert.ok(Math.abs(meanLow + 0.5) < 0.03, String(meanLow));
  });

  it('averages a steady 32 kHz carrier to silence', () => {
    assert.deepEqual([...new Set(record(tone(750, { high: 300 })))], [0]);
  });

  it('is silent while the amplifier is off', () => {
    assert.deepEqual([...new Set(record(tone(24_000, { amplifier: false })))], [0]);
  });

  it('refuses a board without the device, and leaves earlier files alone', () => {
    for (const [flag, message] of [
      ['--wav', /--wav needs a speaker, and the board "generic" has none/],
      ['--screenshot', /--screenshot needs a display/],
    ]) {
      const { status, stderr } = run(THREE_DOTS, '--board', 'generic', flag, file('old', 'old'));
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
    const { stderr } = run(THREE_DOTS, '--screenshot', file('old'), '--wav', file('no/x.wav'));
    assert.match(stderr, /x\.wav.*no such file or folder/);
    assert.equal(readFileSync(file('old'), 'utf8'), 'old');
    assert.ok(!readdirSync(dirname(file('old'))).some((name) => name.endsWith('.tmp')));
  });
});
