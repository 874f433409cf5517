import assert from 'node:assert/strict';
import { parseDuration } from '../../toolchain/units';

describe('A typed duration', () => {
  it('is a time if it has a unit', () => {
    for (const text of ['2 ms', ' 2MS ', '2000us', '2000 µs', '2e6 ns', '.002 s'])
      assert.deepEqual(parseDuration(text), { seconds: 0.002 }, text);
    assert.deepEqual(parseDuration('2 min'), { seconds: 120 });
  });

  it('is otherwise a number of clocks', () => {
    for (const text of ['20000', '20_000 clocks', '2e4', '0x4e20 cycles'])
      assert.deepEqual(parseDuration(text), { cycles: 20000 }, text);
  });

  it('is refused if it is nothing, negative or unclear', () => {
    for (const text of ['', '0', '-1 s', '1.5', '1,5 s', '1.2.3 s', '3 weeks', 'ms', '1e999 s'])
      assert.equal(parseDuration(text), undefined, text);
  });
});
