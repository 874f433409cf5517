import type { FrameContext, Piece, Variable } from '../model';
import { gone } from '../pieces';
import { sizeOf } from '../types';
import { AT, OP, TAG } from './constants';
import { unlessDamaged } from './cursor';
import type { Die } from './die';
import { entryValue } from './entry-values';
import { constantPieces, evaluate, locate, NO_FRAME, soleRegister } from './expression';
import { blockOf } from './forms';
import { expressionAt } from './lists';
import type { TypeReader } from './type-reader';

function frameBaseOf(owner: Die, frame: FrameContext): number | undefined {
  const { unit } = owner;
  const attribute = owner.attribute(AT.frameBase);
  const expression = attribute && expressionAt(unit, attribute, frame.pc);
  return expression && evaluate(expression, { unit, frame });
}

function piecesOf(die: Die, owner: Die | undefined, frame: FrameContext, size: number): Piece[] {
  const holder = die.holderOf(AT.location);
  const location = holder.attribute(AT.location);
  if (!location) {
    const value = die.holderOf(AT.constValue).attribute(AT.constValue)?.value;
    if (value === undefined) return gone(size);
    const stated = typeof value === 'object' ? value.copy().take(value.end - value.at) : BigInt(value);
    return constantPieces(stated, size);
  }
  const { unit } = holder;
  const expression = expressionAt(unit, location, frame.pc);
  if (!expression) return gone(size);
  const inFunction = owner && {
    frameBase: () => frameBaseOf(owner, frame),
    entryValue: (register: number) => entryValue(owner, frame, register),
  };
  return locate(expression, { unit, frame, ...inFunction }, size);
}

/** The place of a variable that needs no frame. A linker leaves those that it discards at address 0. */
function fixedPieces(die: Die, name: string, size: number): Piece[] {
  const pieces = unlessDamaged(() => piecesOf(die, undefined, NO_FRAME, size)) ?? gone(size);
  const atZero = pieces.some((piece) => piece.kind === 'memory' && piece.address === 0);
  return atZero && !die.unit.info.sections.keptAtZero(name) ? gone(size) : pieces;
}

function hasFixedAddress(die: Die): boolean {
  const expression = blockOf(die.holderOf(AT.location).attribute(AT.location));
  if (!expression || expression.done || die.tag === TAG.parameter) return false;
  const op = expression.byte();
  if (op === OP.addr) expression.skip(4);
  else if (op === OP.addrx) expression.uleb();
  else return false;
  // What ends as a stack value is a local that holds an address.
  return expression.done || expression.section.bytes[expression.end - 1] !== OP.stackValue;
}

/** LLVM names a single register only if it holds the value throughout the scope; gcc 3.3 names a home. */
function isTracked(die: Die): boolean {
  const expression = blockOf(die.attribute(AT.location));
  return !expression || (die.unit.toolchain === 'llvm' && soleRegister(expression) !== undefined);
}

/** `owner` is the function, not inlined, in whose frame the variable lives. */
export function readVariable(die: Die, types: TypeReader, owner?: Die): Variable | undefined {
  const { name } = die;
  if (!name || die.number(AT.declaration)) return undefined;
  const external = die.holderOf(AT.external).number(AT.external);
  // An inlined function's `extern` declarations recur in each instance.
  if (owner && external) return undefined;
  const type = types.typeOf(die.type);
  const size = sizeOf(type);
  if (!owner || hasFixedAddress(die)) {
    const pieces = fixedPieces(die, name, size);
    return { name, type, storage: external ? 'global' : 'static', tracked: true, locate: () => [...pieces] };
  }
  return {
    name,
    type,
    storage: die.tag === TAG.parameter ? 'parameter' : 'local',
    tracked: isTracked(die),
    locate: (frame) => unlessDamaged(() => piecesOf(die, owner, frame, size)) ?? gone(size),
  };
}
