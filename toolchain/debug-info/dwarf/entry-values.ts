import type { FrameContext } from '../model';
import { AT, TAG } from './constants';
import type { Die } from './die';
import { evaluate, NO_FRAME, soleRegister } from './expression';
import { blockOf } from './forms';

function isCallSite({ tag }: Die): boolean {
  return tag === TAG.callSite || tag === TAG.gnuCallSite;
}

function makesTailCall(die: Die): boolean {
  return die.has(AT.callTailCall) || die.has(AT.gnuTailCall) || die.children.some(makesTailCall);
}

/**
 * What a register held on entry to a function. That is proved only where the function's own unit
 * describes the call that the frame returns to, and says that it passed a constant.
 */
export function entryValue(callee: Die, frame: FrameContext, register: number): number | undefined {
  const { unit } = callee;
  const returnAddress = frame.callerSp === undefined ? undefined : frame.read(frame.callerSp - 4, 4);
  // Through a tail call the function may have been entered again, with other arguments.
  if (returnAddress === undefined || makesTailCall(callee)) return undefined;
  const site = [...unit.entries().values()].find(
    (die) => isCallSite(die) && (die.address(AT.callReturnPc) ?? die.address(AT.lowPc)) === returnAddress,
  );
  const target = site?.reference(AT.callOrigin) ?? site?.origin;
  if (!site || !target || !callee.lineage().includes(target)) return undefined;
  for (const parameter of site.children) {
    const place = blockOf(parameter.attribute(AT.location));
    const value = blockOf(parameter.attribute(AT.callValue) ?? parameter.attribute(AT.gnuCallValue));
    if (place && value && soleRegister(place) === register) return evaluate(value, { unit, frame: NO_FRAME });
  }
  return undefined;
}
