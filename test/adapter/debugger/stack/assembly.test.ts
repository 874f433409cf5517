import assert from 'node:assert/strict';
import { frameName } from '../../../../adapter/debugger/stack/frame-name';
import { unwind } from '../../../../adapter/debugger/stack/unwind';
import { bootAssembly, runTo } from './firmware';

function namesAt(label: string, lines: string[]) {
  const target = bootAssembly(lines.join('\n'));
  runTo(target, label);
  return unwind(target.machine, target.index).map((frame) => frameName(frame, target.index));
}

const SET_SP = ['boot:', 'xld.w %r0,0x2000', 'ld.w %sp,%r0'];

describe('the call stack of hand-written assembly', () => {
  it('finds the caller of a loop that follows a routine which runs on into the next', () => {
    const main = ['main:', 'call first', 'call second', 'idle:', 'jp idle'];
    const routines = ['first:', 'call leaf', 'second:', 'ret', 'leaf:', 'ret'];
    assert.deepEqual(namesAt('idle', ['.word boot', ...SET_SP, 'call main', ...routines, ...main]), [
      'main',
      'boot',
    ]);
  });

  it('names a handler whose vector is placed with .org', () => {
    const table = ['.word boot', '.org 0xc00030', '.word on_trap'];
    assert.deepEqual(namesAt('on_trap', [...table, ...SET_SP, 'int 0', 'jp 0', 'on_trap:', 'reti']), [
      'on_trap [int 0]',
      'boot',
    ]);
  });
});
