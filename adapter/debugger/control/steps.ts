// Step Into, Over and Out. Assembly stops at every new line; C stops where a statement begins, as in gdb.
import type { MacroCall } from '../../../toolchain/program';
import { continuesLine, isInPrologue, isSameLine, positionAt, withoutSlot } from './lines';
import { type Granularity, type Plan, runOverWord, runWord } from './plans';
import { inlinedAt, inlineDepthBefore, startOf } from '../stack/blocks';
import { unwind } from '../stack/unwind';
import type { Target } from '../target';

/** A call and the start of its inlined body share an address, so a step also says which of them is meant. */
export interface InlineDepths {
  readonly before: number;
  after?: number;
}

export type Step = (target: Target, granularity: Granularity, depths?: InlineDepths) => Plan;

type Progress = 'entered' | 'returned' | 'stayed';

const INNERMOST = Infinity;

function* passPrologue({ machine, index }: Target): Plan {
  while (isInPrologue(index, machine.cpu.pc)) yield* runOverWord(machine);
}

/** Runs the word at the PC. With `into`, it stays in a callee that has source lines. */
function* advance(target: Target, into: boolean): Plan<Progress> {
  const { machine, index } = target;
  if (!into) return (yield* runOverWord(machine)) ? 'returned' : 'stayed';
  const { back, returned } = yield* runWord(machine);
  if (!back) return returned ? 'returned' : 'stayed';
  if (!index.lineAt(machine.cpu.pc)) {
    yield { kind: 'run', goal: back };
    return 'stayed';
  }
  yield* passPrologue(target);
  return 'entered';
}

/** False if no caller is in sight. */
function* runToCaller({ machine, index }: Target): Plan<boolean> {
  const caller = unwind(machine, index, 2).at(1);
  if (caller) yield { kind: 'run', goal: { address: caller.pc, minimumSp: caller.registers.sp ?? 0 } };
  return caller !== undefined;
}

function* leaveMacro({ machine, index }: Target, call: MacroCall): Plan {
  while (!(yield* runOverWord(machine)) && index.macrosAt(machine.cpu.pc).includes(call));
}

/** Goes on until the frame or the line changes, or the line begins again. A macro's call is one line. */
function* leaveAssemblyLine(target: Target, into: boolean, depths: InlineDepths): Plan {
  const { machine, index } = target;
  const start = machine.cpu.pc;
  const calls = index.macrosAt(start);
  const called = calls.at(depths.before);
  if (called && into) {
    depths.after = depths.before + 1;
    return;
  }
  if (called) yield* leaveMacro(target, called);
  else while ((yield* advance(target, into)) === 'stayed' && continuesLine(index, start, machine.cpu.pc));
  // A loop back to the first line of a body does not call the macro again.
  const stayedIn = index.macrosAt(machine.cpu.pc).filter((call) => calls.includes(call)).length;
  depths.after = Math.max(Math.min(stayedIn, depths.before), inlineDepthBefore(index, machine.cpu.pc));
}

/** A jump out of a function is a call that returns to our caller. True if the step has come out there. */
function* followTailCall(target: Target, into: boolean): Plan<boolean> {
  const { machine, index } = target;
  if (!into || !index.lineAt(machine.cpu.pc)) return yield* runToCaller(target);
  yield* passPrologue(target);
  return false;
}

/** Goes on to the start of another line. One that is joined in its middle, as after a return, is finished first. */
function* leaveCLine(target: Target, into: boolean, depths: InlineDepths): Plan {
  const { index } = target;
  const { cpu } = target.machine;
  let owner = index.cFunctionAt(cpu.pc);
  let calls = inlinedAt(index, withoutSlot(index, cpu.pc)).slice(0, depths.before);
  let current = positionAt(index, cpu.pc, calls);
  let firstRange = index.lineAt(cpu.pc);
  for (;;) {
    const deeper = into ? inlinedAt(index, cpu.pc).at(calls.length) : undefined;
    if (deeper && startOf(deeper) === cpu.pc) {
      depths.after = calls.length + 1;
      return;
    }
    const progress = yield* advance(target, into);
    if (progress === 'entered') return;
    if (progress === 'returned' || index.cFunctionAt(cpu.pc) !== owner) {
      if (progress !== 'returned' && !(yield* followTailCall(target, into))) return;
      owner = index.cFunctionAt(cpu.pc);
      if (!owner) return;
      calls = inlinedAt(index, withoutSlot(index, cpu.pc - 2));
      current = positionAt(index, cpu.pc - 2, calls);
      firstRange = undefined;
    }
    const here = positionAt(index, cpu.pc, calls);
    if (!here || here.kind === 'stray') continue;
    if (here.kind === 'start' && (!isSameLine(current, here) || cpu.pc === firstRange?.address)) {
      depths.after = here.calls.length;
      return;
    }
    current = here;
    calls = [...here.calls];
  }
}

export const stepIn: Step = function* (target, granularity, depths = { before: INNERMOST }) {
  const { machine, index } = target;
  if (granularity === 'instruction') yield* runWord(machine);
  else if (index.cFunctionAt(machine.cpu.pc)) yield* leaveCLine(target, true, depths);
  else if (index.lineAt(machine.cpu.pc)) yield* leaveAssemblyLine(target, true, depths);
  else yield* runWord(machine);
};

export const stepOver: Step = function* (target, granularity, depths = { before: INNERMOST }) {
  const { machine, index } = target;
  if (granularity === 'instruction') yield* runOverWord(machine);
  else if (index.cFunctionAt(machine.cpu.pc)) yield* leaveCLine(target, false, depths);
  else yield* leaveAssemblyLine(target, false, depths);
};

export const stepOut: Step = function* (target, _granularity, depths = { before: INNERMOST }) {
  const { machine, index } = target;
  const call = inlinedAt(index, machine.cpu.pc).slice(0, depths.before).at(-1);
  const macro = index.macrosAt(machine.cpu.pc).slice(0, depths.before).at(-1);
  if (macro) yield* leaveMacro(target, macro);
  else if (call) {
    while (
      !(yield* runOverWord(machine)) &&
      inlinedAt(index, withoutSlot(index, machine.cpu.pc)).includes(call)
    );
  } else if (!(yield* runToCaller(target))) {
    // With no caller in sight, watch for the return itself.
    while (!(yield* runOverWord(machine)));
  }
};
