import assert from 'node:assert/strict';
import { evaluate } from '../../adapter/debugger/expressions/evaluate';
import { ExpressionError } from '../../adapter/debugger/expressions/error';
import { arrivalOf } from '../../adapter/debugger/stack/arguments';
import { Scheduler } from '../../emulator/time/scheduler';
import { StateStore } from '../../emulator/state-store';
import { assemble } from '../../toolchain/assembler/assemble';
import { type CType, INT, pointerTo, sizeOf, typeName } from '../../toolchain/debug-info/types';
import { bootAssembly } from '../adapter/debugger/stack/firmware';

function wrapped(times, wrap): CType {
  return Array.from({ length: times }).reduce<CType>((type) => wrap(type), INT);
}

describe('A type that only damaged input can describe', () => {
  it('is named in short when it is very deep', () => {
    assert.match(typeName(wrapped(50_000, pointerTo)), /^… \*+$/);
  });

  it('is named in short when each level doubles it', () => {
    const type = wrapped(60, (inner) => ({ kind: 'function', parameters: [inner, inner] }));
    assert.ok(typeName(type).length < 10_000);
  });

  it('has a size however deep it is', () => {
    assert.equal(sizeOf(wrapped(50_000, (element) => ({ kind: 'array', element, length: 1 }))), 4);
  });

  it('is not followed word by word in a parameter of gigabytes', () => {
    const parameter = { storage: 'parameter', type: { kind: 'struct', size: 2 ** 31 } } as never;
    const owner = { type: { kind: 'function' }, variables: [parameter] } as never;
    assert.deepEqual(arrivalOf(parameter, owner, 'gnu33'), []);
  });

  it('is refused in a cast when it is larger than the address space', () => {
    const scope = bootAssembly('.word boot | boot: jp boot');
    assert.throws(
      () => evaluate(`(char (*)${'[0x10000000]'.repeat(40)})0 + 1`, scope),
      (error) => error instanceof ExpressionError && /too large/.test(error.message),
    );
  });
});

describe('A source that includes itself twice', () => {
  it('is read no further once the includes nest too deep', () => {
    let reads = 0;
    const readText = () => {
      reads++;
      return '#include "a.s"\n#include "a.s"\n';
    };
    const { diagnostics } = assemble(['a.s'], { readText, dialect: 'gnu33' });
    assert.match(diagnostics[0].message, /include itself/);
    assert.ok(reads < 100, `${reads} reads`);
  });
});

describe('An error in a block that is repeated very often', () => {
  it('is listed, and ends the reading', () => {
    const readText = () => '.rept 30000\n wrong\n.endr\n';
    const { diagnostics } = assemble(['a.s'], { readText, dialect: 'gnu33' });
    assert.match(
      diagnostics.map(({ message }) => message).join(),
      /Unknown instruction.*the rest is not read/,
    );
  });
});

describe('An alarm that keeps ringing at one moment', () => {
  it('is an error and not a hang', () => {
    const scheduler = new Scheduler(new StateStore());
    const alarm = scheduler.alarm('timer', () => alarm.set(5));
    alarm.set(5);
    assert.throws(() => scheduler.advanceTo(10), /time stands still at "timer"/);
  });
});
