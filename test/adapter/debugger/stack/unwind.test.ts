import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { unwind } from '../../../../adapter/debugger/stack/unwind';
import { hex } from '../../../../emulator/isa/hex';
import { loadProgram } from '../../../../toolchain/load-program';
import { boot, bootAssembly, NO_SYMBOLS, runTo } from './firmware';

const CALLEE_SAVED = ['r0', 'r1', 'r2', 'r3'];
const isCall = (word) => word >> 9 === 0x0e || (word & 0xfef0) === 0x0600;
const isReturn = (word) => (word & 0xfeff) === 0x0640 || word === 0x04c0;

/**
 * Steps while recording calls and traps as they happen, and compares the record with the unwinder,
 * with and without symbols, on the first visits to every word. Returns the deepest stack.
 */
function compareWithRecord(
  { machine, index },
  { steps = Infinity, visitsPerWord = 3, beforeStep = () => {} } = {},
) {
  const { cpu } = machine;
  const record = [];
  const visits = new Map();
  let afterSlot;
  let deepest = 0;
  const note = (pc, sp, vector) => ({
    pc,
    sp,
    vector,
    saved: CALLEE_SAVED.map((name) => cpu.register(name)),
  });

  for (let step = 0; step < steps; step++) {
    const { pc, trapCount } = cpu;
    const key = `${pc} ${Math.min(record.length, 4)}`;
    visits.set(key, (visits.get(key) ?? 0) + 1);
    for (const symbols of visits.get(key) <= visitsPerWord ? [index, NO_SYMBOLS] : []) {
      const frames = unwind(machine, symbols);
      const callers = frames.slice(1).map(({ pc, registers }, at) => ({
        pc,
        sp: registers.sp,
        vector: frames[at].trap?.vector,
        saved: CALLEE_SAVED.map((name) => registers[name]),
      }));
      assert.deepEqual(callers, record.toReversed(), `at ${hex(pc)} ${index.nameOf(pc)}, step ${step}`);
    }

    deepest = Math.max(deepest, record.length + 1);
    beforeStep(step);
    const word = machine.peek(pc, 2);
    const sp = cpu.register('sp');
    const stop = machine.step();
    if (stop.reason === 'exit') break;
    assert.equal(stop.reason, 'limit');
    const delayed = (word & 0x100) !== 0;
    let effect = afterSlot;
    afterSlot = undefined;
    if (cpu.trapCount > trapCount) record.push(note(machine.peek(sp - 4, 4), sp, cpu.trapAt(sp - 8)));
    else if (isCall(word)) effect = () => record.push(note(pc + (delayed ? 4 : 2), sp, undefined));
    else if (isReturn(word)) effect = () => record.pop();
    if (delayed && (isCall(word) || isReturn(word))) afterSlot = effect;
    else effect?.();
  }
  return deepest;
}

/** Vector 7 is NMI; 12 and 13 are `int 0` and `int 1`. */
function firmware(body, { nmi = 'start', int0 = 'start', int1 = 'start' } = {}) {
  return bootAssembly(`
    .word start | .space 24 | .word ${nmi} | .space 16 | .word ${int0} | .word ${int1}
    start: xld.w %r4,0x1000 | ld.w %sp,%r4 | ld.w %r0,10 | ld.w %r1,11 | ld.w %r2,12 | ld.w %r3,13
    ${body}`);
}

const EXIT = 'xld.w %r4,0x60008 | ld.w %r5,0 | ld.w [%r4],%r5 | jp 0';

function resumesAt({ machine, index }) {
  return unwind(machine, index).map(({ pc }) => index.nameOf(pc));
}

function writeWords(machine, address, words) {
  machine.apply({ kind: 'memory', address, bytes: [...new Uint8Array(Uint32Array.from(words).buffer)] });
}

describe('the call stack of compiled C', () => {
  for (const [name, depth] of Object.entries({
    'calls-O0': 17,
    'calls-O2': 12,
    'types-O0': 4,
    'types-O2': 3,
  })) {
    it(`matches the calls that ${name} makes, at every word`, () => {
      const { program } = loadProgram(path.join('test', 'fixtures', 'firmware', 'c', `${name}-stabs.elf`));
      assert.ok(compareWithRecord(boot(program), { visitsPerWord: 1 }) >= depth);
    });
  }
});

describe('the call stack of assembly', () => {
  it('is right in delay slots, tail calls and calls through a register', () => {
    const target = firmware(`
      call.d outer | ld.w %r6,1 | ${EXIT}
      outer: pushn %r1 | ld.w %r0,1 | xld.w %r1,inner | call.d %r1 | add %r0,1
        cmp %r0,2 | jreq.d done | add %r0,1 | nop
      done: jp.d tail | ld.w %r1,0
      tail: popn %r1 | xjp inner
      inner: sub %sp,2 | ld.w [%sp+1],%r2 | ld.w %r2,0 | ld.w %r2,[%sp+1] | add %sp,2 | ret.d | ld.w %r4,1`);
    assert.equal(compareWithRecord(target), 3);
  });

  it('follows a frame too large for sub %sp, and a frame pointer', () => {
    const target = firmware(`
      xld.w %r4,0x120000 | ld.w %sp,%r4 | call large | ${EXIT}
      large: pushn %r0 | ld.w %r4,%sp | xsub %r4,%r4,40000 | ld.w %sp,%r4 | ld.w %r6,16 | call dynamic
        ld.w %r6,%sp | xadd %r6,%r6,40000 | ld.w %sp,%r6 | popn %r0 | ret
      dynamic: pushn %r0 | ld.w %r0,%sp | ld.w %r4,%sp | sub %r4,%r6 | ld.w %sp,%r4 | call leaf
        ld.w %sp,%r0 | popn %r0 | ret
      leaf: ret`);
    assert.equal(compareWithRecord(target), 4);
  });

  it('follows code that never returns, and does not fall into the next function', () => {
    const target = firmware(`
      call leaf | call first
      leaf: pushn %r0 | call bare | popn %r0 | ret
      first: pushn %r1 | ld.w %r0,1 | sub %sp,3 | call leaf | call second
      bare: ret
      second: sub %sp,1 | ld.w %r6,0
      loop: cmp %r6,1 | jrugt wrap | ld.w %r4,%r6 | sll %r4,2 | xld.w %r5,cases | add %r4,%r5
        ld.w %r4,[%r4] | jp %r4
      zero: call leaf | ld.w %r6,1 | jp loop
      one: ld.w %r6,2 | jp loop
      wrap: ld.w %r6,0 | jp loop
      .align 2
      cases: .word zero | .word one`);
    assert.equal(compareWithRecord(target, { steps: 200 }), 5);
  });

  it('goes through nested traps, wherever the interrupt strikes', () => {
    for (let moment = 8; moment < 40; moment++) {
      const target = firmware(
        `call work | ${EXIT}
        work: pushn %r1 | ld.w %r0,5 | int 0 | call.d leaf | ld.w %r1,6 | popn %r1 | ret
        leaf: xld.w %r4,0x12345678 | ret.d | add %r4,1
        soft: pushn %r14 | ld.w %r0,%alr | ld.w %r1,%ahr | pushn %r1 | call leaf | int 1
          popn %r1 | ld.w %alr,%r0 | ld.w %ahr,%r1 | popn %r14 | reti
        inner: reti
        nmi: pushn %r15 | ld.w %r2,0 | call leaf | popn %r15 | reti`,
        { nmi: 'nmi', int0: 'soft', int1: 'inner' },
      );
      const beforeStep = (step) => step === moment && target.machine.apply({ kind: 'nmi' });
      assert.ok(compareWithRecord(target, { beforeStep, visitsPerWord: 1 }) >= 4);
    }
  });

  it('shows what a handler that never returns has interrupted', () => {
    const target = firmware(
      `call work
      work: sub %sp,2 | int 0 | add %sp,2 | ret
      fatal: pushn %r3 | ld.w %r0,0 | call panic
      panic: nop | jp panic`,
      { int0: 'fatal' },
    );
    assert.equal(compareWithRecord(target, { steps: 30 }), 4);
  });

  it('recovers every register of interrupted code, and none that a call may have changed', () => {
    const target = firmware(
      `call work | ${EXIT}
      work: ld.w %r9,9 | ld.w %alr,%r9 | cmp %r9,9 | int 0 | ret
      soft: pushn %r15 | ld.w %r0,%alr | pushn %r0 | call leaf | popn %r0 | ld.w %alr,%r0 | popn %r15 | reti
      leaf: ld.w %r9,0 | ld.w %alr,%r9
      here: ret`,
      { int0: 'soft' },
    );
    runTo(target, 'here');
    const [, handler, work] = unwind(target.machine, target.index);
    assert.deepEqual(handler.trap, { vector: 12, source: undefined });
    assert.equal(handler.registers.r9, undefined);
    assert.deepEqual([work.registers.r9, work.registers.alr, work.registers.psr], [9, 9, 2]);
    assert.equal(work.savedAt.r9, 0x1000 - 4 - 8 - 64 + 4 * 9);
  });

  it('changes to the other task at the word that switches stacks', () => {
    const target = firmware(`
      call taskA
      taskA: xld.w %r6,0x100 | xld.w %r7,0x104 | call switch
      first: xld.w %r6,0x100 | xld.w %r7,0x104 | call switch
      second: jp taskA
      taskB: call pause
      inB: jp taskB
      pause: xld.w %r6,0x104 | xld.w %r7,0x100 | call switch
      resume: ret
      switch: pushn %r3 | ld.w %r4,%sp | ld.w [%r6],%r4 | ld.w %r4,[%r7]
      before: ld.w %sp,%r4
      after: popn %r3 | ret`);
    writeWords(target.machine, 0x104, [0x800]);
    writeWords(target.machine, 0x800, [0, 0, 0, 0, target.index.symbolNamed('taskB').address]);
    runTo(target, 'after');
    for (const labels of [
      ['before', 'resume', 'inB'],
      ['after', 'first', 'taskA'],
      ['before', 'second', 'taskA'],
      ['after', 'resume', 'inB'],
    ]) {
      runTo(target, labels[0]);
      assert.deepEqual(resumesAt(target), labels);
    }
  });

  it('stops at the frame limit in deep recursion', () => {
    const { machine, index } = firmware('deeper: call deeper');
    for (let step = 0; step < 500; step++) machine.step();
    assert.equal(unwind(machine, index).length, 200);
    assert.equal(unwind(machine, index, 2).length, 2);
  });
});

describe('a damaged stack', () => {
  const source = `call work | jp start
    work: pushn %r0 | ld.w %r0,%sp | call leaf
    inner: cmp %r4,0 | jreq back | call work
    back: ld.w %sp,%r0 | popn %r0 | ret
    leaf: ret`;

  it('ends where it leads back to itself', () => {
    const target = firmware(source);
    runTo(target, 'leaf');
    writeWords(target.machine, 0xff8, [0xff8, target.index.symbolNamed('back').address]);
    assert.deepEqual(resumesAt(target), ['leaf', 'inner', 'back']);
  });

  it('gives one frame for a wrong return address, or with no memory under SP or the PC', () => {
    const target = firmware(source);
    for (const [name, value] of [
      ['sp', 0x400],
      ['sp', 0x0f000000],
      ['pc', 0x0f000000],
      ['pc', 0],
    ]) {
      target.machine.boot();
      runTo(target, 'leaf');
      target.machine.apply({ kind: 'register', name, value });
      if (name === 'pc') target.machine.apply({ kind: 'register', name: 'sp', value: 0x400 });
      assert.equal(resumesAt(target).length, 1, `${name} = ${value}`);
    }
  });

  it('gives a short trace for random code and a random stack', () => {
    const { machine } = firmware(source);
    const word = fc.oneof(fc.integer(), fc.nat(0x100));
    fc.assert(
      fc.property(fc.array(word, { minLength: 64, maxLength: 128 }), (words) => {
        writeWords(machine, 0, words);
        machine.apply({ kind: 'register', name: 'pc', value: 0 });
        machine.apply({ kind: 'register', name: 'sp', value: 0x80 });
        assert.ok(unwind(machine, NO_SYMBOLS).length < 20);
      }),
      { seed: 33, numRuns: 100 },
    );
  });
});
