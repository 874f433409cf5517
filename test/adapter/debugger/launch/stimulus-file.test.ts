import assert from 'node:assert/strict';
import { readStimulus } from '../../../../adapter/debugger/launch/stimulus-file';
import { PIN_NAMES } from '../../../../emulator/pins/pin-table';
import schema from '../../../../schemas/stimulus.schema.json';
import { scratchFiles } from '../../../cli/command';

/** The events start on line 2, one a line. */
const stimulus = (...events) => `{ "version": 1, "events": [ // comment\r\n${events.join(',\r\n')},\r\n] }`;

describe('Stimulus files', () => {
  const file = scratchFiles();
  const read = (text) => readStimulus(file('a.stimulus.json', text));

  it('give every kind of input', () => {
    const text = stimulus(
      '{ "at": "0", "pin": "K50", "level": null }',
      '{ "at": "0", "analog": 7, "volts": 1.5 }',
      '{ "at": "0", "serial": 1, "text": "é\\n" }',
      '{ "at": "0", "serial": 3, "bytes": [0, 255], "overrun": true }',
      '{ "at": "0", "nmi": true }',
      '{ "at": "0", "reset": "hot" }',
    );
    assert.deepEqual(
      read(Buffer.from(`\ufeff${text}`, 'utf16le')).map(({ input }) => input),
      [
        { kind: 'pin', pin: 'K50', level: null },
        { kind: 'voltage', channel: 7, volts: 1.5 },
        { kind: 'serial', channel: 1, bytes: [0xc3, 0xa9, 10], overrun: undefined },
        { kind: 'serial', channel: 3, bytes: [0, 255], overrun: true },
        { kind: 'nmi' },
        { kind: 'reset', hot: true },
      ],
    );
  });

  it('take times in each unit, and after the event above', () => {
    const times = ['50ns', '2us', '3 µs', '1.5ms', '.1s', '+0.2s', '+0', '2min', '24h'];
    assert.deepEqual(
      read(stimulus(...times.map((at) => `{ "at": "${at}", "nmi": true }`))).map(({ seconds }) => seconds),
      [50e-9, 2e-6, 3e-6, 0.0015, 0.1, 0.3, 0.3, 120, 86400],
    );
  });

  it('may drive every pin but the clock output', () => {
    assert.deepEqual([...schema.definitions.event.properties.pin.enum, 'BCLK'], PIN_NAMES);
  });

  const refusals = {
    'an empty file': ['', /json:1:1: error: Value expected/],
    'a list': ['[]', /:1:1: error: The file must be an object/],
    'a missing version': ['{ "events": [] }', /:1:1: error: The file does not have "version"/],
    'a later version': ['{ "version": 2, "events": [] }', /:1:14: error: .*"version": 1/],
    'a missing comma': [stimulus('{ "at": "0" "nmi": true }'), /:2:13: error: Comma expected/],
    'a repeated name': [stimulus('{ "at": "0", "at": "1s" }'), /:2:14: error: "at" is given twice/],
    'a time with no unit': [stimulus('{ "at": 5, "nmi": true }'), /^[^\n]*:2:9: error: A time is .*unit.*$/],
    'a mistyped name': [stimulus('{ "at": "0", "analog": 0, "volt": 1 }'), /:2:27: .*Did you mean "volts"/],
    'an unknown pin': [stimulus('{ "at": "0", "pin": "p07", "level": 0 }'), /:2:21: .*Did you mean "P07"/],
    'a pin with no level': [stimulus('{ "at": "0", "pin": "P07" }'), /:2:1: .*does not have "level"/],
    'a wide byte': [stimulus('{ "at": "0", "serial": 0, "bytes": [1, 256] }'), /:2:40: .*at most 255/],
    'no serial data': [stimulus('{ "at": "0", "serial": 0 }'), /:2:1: .*either "text" or "bytes"/],
    'two actions': [stimulus('{ "at": "0", "nmi": true, "reset": "hot" }'), /:2:1: .*exactly one of/],
    'text in a legacy code page': [
      Buffer.from(stimulus('{ "at": "0", "serial": 0, "text": "héllo" }'), 'latin1'),
      /:2:35: .*not UTF-8/,
    ],
    'endless nesting': ['['.repeat(100_000), /json:1:65: error: .*nested 64 deep/],
  };
  for (const [title, [text, message]] of Object.entries(refusals)) {
    it(`are refused for ${title}`, () => assert.throws(() => read(text), { message }));
  }
});
