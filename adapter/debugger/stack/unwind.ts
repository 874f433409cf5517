// No S1C33 toolchain emits unwind tables, and a record of calls would not survive `longjmp`, a task
// switch or reverse execution. So the call stack is worked out from the code and the stack alone.
import { REGISTER_NAMES } from '../../../emulator/cpu/registers';
import type { Machine } from '../../../emulator/machine';
import type { ProgramIndex } from '../../../toolchain/program-index';
import { instructionAt } from './call-site';
import { type Caller, CallerFinder } from './caller';
import type { Frame } from './frame';
import { moveSp, type Path, startPath } from './path';

export type { Frame };

const DEFAULT_MAX_FRAMES = 200;

export function innermostFrame({ cpu }: Machine): Frame {
  const frame: Frame = { pc: cpu.pc, lookupPc: cpu.pc, registers: {}, savedAt: {}, heldIn: {} };
  for (const name of REGISTER_NAMES) {
    frame.registers[name] = cpu.register(name);
    frame.heldIn[name] = name;
  }
  return frame;
}

/** The CPU may stand amid `ext` prefixes or in a delay slot. */
function innermostPath(machine: Machine, frame: Frame): Path {
  const { extWords, delayedTarget } = machine.cpu;
  const path = { ...startPath(frame.pc, frame.registers, true), extWords };
  if (delayedTarget === undefined) return path;
  const branch = instructionAt(machine, frame.pc - 2)?.form.operation;
  const operation = branch === 'call' || branch === 'ret' ? branch : 'jump';
  return { ...path, transfer: { operation, target: { value: delayedTarget } } };
}

/** A caller is still in its call, which may never return. */
function callerPath(frame: Frame, caller: Caller): Path {
  const path = startPath(frame.pc, frame.registers, true);
  if (caller.trap) return path;
  moveSp(path, -4);
  return { ...path, skippedCall: true, transfer: { operation: 'call', target: { value: caller.entry } } };
}

function callerFrame(machine: Machine, callee: Frame, caller: Caller): Frame {
  const { pc, lookupPc, sp } = caller;
  const frame: Frame = { pc: pc.value, lookupPc, registers: { pc: pc.value, sp }, savedAt: {}, heldIn: {} };
  for (const name of REGISTER_NAMES) {
    const cell = name === 'pc' ? pc : caller.registers[name];
    if (!cell || name === 'sp') continue;
    const savedAt = cell.origin ? callee.savedAt[cell.origin] : cell.savedAt;
    const heldIn = cell.origin && callee.heldIn[cell.origin];
    if (savedAt !== undefined) {
      frame.savedAt[name] = savedAt;
      frame.registers[name] = machine.peek(savedAt, 4);
    } else if (heldIn) {
      frame.heldIn[name] = heldIn;
      frame.registers[name] = machine.cpu.register(heldIn);
    }
  }
  return frame;
}

/** The call stack, innermost frame first. It ends where no caller can be shown to exist. */
export function unwind(machine: Machine, index: ProgramIndex, maxFrames = DEFAULT_MAX_FRAMES): Frame[] {
  const finder = new CallerFinder(machine, index);
  let frame = innermostFrame(machine);
  let previous: Caller | undefined;
  const frames: Frame[] = [];
  const callerSps = new Set<number>();
  for (;;) {
    frames.push(frame);
    const caller: Caller | undefined =
      finder.findByShape(frame) ??
      finder.find(frame, previous ? callerPath(frame, previous) : innermostPath(machine, frame));
    if (caller) frame.callerSp = caller.sp;
    const symbol = index.functionAt(frame.lookupPc);
    frame.entry = symbol?.kind === 'function' ? symbol.address : caller?.entry;
    if (caller?.trap) frame.trap = caller.trap;
    if (!caller || callerSps.has(caller.sp) || frames.length >= maxFrames) return frames;
    callerSps.add(caller.sp);
    frame = callerFrame(machine, frame, caller);
    previous = caller;
  }
}
