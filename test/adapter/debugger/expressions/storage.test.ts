import assert from 'node:assert/strict';
import { assignment } from '../../../../adapter/debugger/expressions/assign';
import { evaluate } from '../../../../adapter/debugger/expressions/evaluate';
import { formatValue } from '../../../../adapter/debugger/expressions/format';
import { memberValue } from '../../../../adapter/debugger/expressions/names';
import { valueIn } from '../../../../adapter/debugger/expressions/value';
import { INT, integerType } from '../../../../toolchain/debug-info/types';
import { boot } from '../stack/firmware';

const SHORT = integerType(2, true);
const register = (number) => ({ kind: 'register', number, size: 4 }) as const;

describe('values in pieces', () => {
  let scope;
  const show = (text) => formatValue(evaluate(text, scope), scope);
  function set(target, text) {
    const place = typeof target === 'string' ? evaluate(target, scope) : target;
    for (const input of assignment(place, evaluate(text, scope), scope)) scope.machine.apply(input);
  }

  beforeEach(() => {
    scope = boot({
      segments: [{ address: 0xc00000, bytes: Uint8Array.of(4, 0, 0xc0, 0, 0, 0) }],
      symbols: [],
      lines: [],
    });
  });

  it('keeps a 64-bit value in a register pair, low word first', () => {
    const pair = () => valueIn(integerType(8, true), [register(4), register(5)], scope);
    set(pair(), '-0x100000002');
    assert.deepEqual(
      [show('r4'), show('r5'), formatValue(pair(), scope)],
      ['0xfffffffe', '0xfffffffe', '-4294967298'],
    );
  });

  it('edits a member in half a register, and says which are gone', () => {
    const members = [
      { name: 'x', type: SHORT, offset: 0 },
      { name: 'y', type: SHORT, offset: 2 },
      { name: 'z', type: INT, offset: 4 },
    ];
    const record = valueIn(
      { kind: 'struct', name: 'struct s', size: 8, members },
      [register(6), { kind: 'gone', size: 4 }],
      scope,
    );
    set('r6', '0x20001');
    set(memberValue(record, 'y', scope), '9');
    set(memberValue(record, 'x', scope), '-1');
    assert.equal(formatValue(record, scope), '{x = -1, y = 9, z = <optimized out>}');
    assert.throws(() => set(memberValue(record, 'z', scope), '1'), /optimized out/);
  });

  it('extends a narrow variable through its register', () => {
    set(valueIn(SHORT, [register(7)], scope), '0x18000');
    assert.equal(show('r7'), '0xffff8000');
  });

  it('puts the high byte first in a big-endian area', () => {
    set('A8EC', '1');
    set('*(int *)0x600000', '0x11223344');
    assert.deepEqual([...scope.machine.peekBytes(0x600000, 4)], [0x11, 0x22, 0x33, 0x44]);
    assert.equal(scope.machine.peek(0x600000, 4), 0x11223344);
    assert.equal(show('*(short *)0x600002'), String(0x3344));
  });
});
