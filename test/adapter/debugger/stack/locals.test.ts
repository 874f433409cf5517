import assert from 'node:assert/strict';
import path from 'node:path';
import { localsOf } from '../../../../adapter/debugger/stack/locals';
import { unwind } from '../../../../adapter/debugger/stack/unwind';
import { loadProgram } from '../../../../toolchain/load-program';
import { boot } from './firmware';

const isCall = (word) => word >> 9 === 0x0e || (word & 0xfef0) === 0x0600;
const isReturn = (word) => (word & 0xfeff) === 0x0640;

/** The parameters that calls.c never assigns to, in the order of GNU33's argument registers. */
const UNCHANGED = {
  factorial: ['n'],
  fib: ['n'],
  classify: ['n'],
  ascending: ['a', 'b'],
  sort: ['a', 'n', 'less'],
  seven: ['a', 'b', 'c', 'd', 'e', 'f', 'g'],
};

/** Parameters are checked on this many visits to each word. */
const CLOSE_VISITS = 20;

/** Undefined if it is gone. */
function valueOf(machine, { pieces: [piece] }) {
  if (piece.kind === 'gone') return undefined;
  if (piece.kind === 'memory') return machine.peek(piece.address, piece.size);
  return machine.cpu.register(`r${piece.number}`) % 2 ** (8 * piece.size);
}

/** Runs to the end, and shows `visit` the calls that are under way before each word, innermost first. */
function runRecording({ machine }, visit) {
  const { cpu } = machine;
  const calls = [];
  let afterSlot;
  for (;;) {
    visit(calls);
    const { pc } = cpu;
    const [word, sp] = [machine.peek(pc, 2), cpu.register('sp')];
    if (machine.step().reason === 'exit') return;
    const delayed = (word & 0x100) !== 0;
    const enter = () => {
      const inRegisters = [6, 7, 8, 9].map((number) => cpu.register(`r${number}`));
      const onStack = [0, 4, 8].map((offset) => machine.peek(sp + offset, 4));
      calls.unshift({ pc: pc + (delayed ? 4 : 2), sp, args: [...inRegisters, ...onStack] });
    };
    const effect = isCall(word) ? enter : isReturn(word) ? () => calls.shift() : undefined;
    (delayed && effect ? afterSlot : (effect ?? afterSlot))?.();
    afterSlot = delayed ? effect : undefined;
  }
}

function load(build) {
  return boot(loadProgram(path.join('test', 'fixtures', 'firmware', 'c', `calls-${build}.elf`)).program);
}

describe('the frames of calls.c', () => {
  for (const build of ['O0-stabs', 'O2-stabs', 'O0-dwarf2', 'O2-dwarf2']) {
    it(`have the right callers at each step, and parameters that are right or gone (${build})`, function () {
      this.timeout(60_000);
      const { machine, index } = load(build);
      const count = { steps: 0, asked: 0, known: 0 };
      const visits = new Map();
      runRecording({ machine }, (calls) => {
        const visit = (visits.get(machine.cpu.pc) ?? 0) + 1;
        visits.set(machine.cpu.pc, visit);
        // Both formats describe the same code, so one of them is enough for the long loops.
        if (visit > CLOSE_VISITS && build.endsWith('dwarf2')) return;
        const place = `${index.nameOf(machine.cpu.pc)}, step ${count.steps++}`;
        const frames = unwind(machine, index);
        const resume = ({ pc, sp, registers }) => `${pc} ${sp ?? registers.sp}`;
        assert.equal(frames.slice(1).map(resume).join(), calls.map(resume).join(), place);
        if (visit > CLOSE_VISITS) return;
        for (const [level, frame] of frames.entries()) {
          const owner = index.cFunctionAt(frame.lookupPc);
          if (!UNCHANGED[owner?.name]) continue;
          const locals = localsOf({ machine, index, frame });
          for (const [at, name] of UNCHANGED[owner.name].entries()) {
            const value = valueOf(
              machine,
              locals.find(({ variable }) => variable.name === name),
            );
            count.asked++;
            if (value === undefined && frame.pc !== owner.entry) continue;
            count.known++;
            assert.equal(value, calls[level].args[at], `${name} of frame ${level} at ${place}`);
          }
        }
      });
      assert.ok(count.asked > 1000);
      assert.ok(count.known > 0.8 * count.asked, `${count.known} of ${count.asked} are known`);
    });

    it(`show factorial's result as its value or as gone, never as a temporary (${build})`, () => {
      const { machine, index } = load(build);
      const results = new Set();
      runRecording({ machine }, () => {
        const line = index.lineAt(machine.cpu.pc)?.line;
        if (index.cFunctionAt(machine.cpu.pc)?.name !== 'factorial') return;
        const result = localsOf({ machine, index }).find(({ variable }) => variable.name === 'result');
        if (line === 15) results.add(valueOf(machine, result));
        // Line 9 counts the depth in the register that is to hold `result`.
        if (line === 9 && build.startsWith('O2')) assert.equal(valueOf(machine, result), undefined);
      });
      assert.deepEqual([...results], [1, 2, 6, 24, 120, 720, 5040, 40320, 362880, 3628800]);
    });
  }
});
