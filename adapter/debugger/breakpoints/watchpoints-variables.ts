// Watchpoints on C variables: bit fields, and locals, whose place ends with their frame.
import { hex } from '../../../emulator/isa/hex';
import { sizeOf } from '../../../toolchain/debug-info/types';
import { DebuggerError } from '../errors';
import { evaluate, ExpressionError, type Scope } from '../expressions/evaluate';
import { isBigEndian, OPTIMIZED_OUT } from '../expressions/storage';
import type { BitField, Value } from '../expressions/value';
import { type Frame, unwind } from '../stack/unwind';
import { type DataPlace, expressionPlace, rangePlace } from './watch';

/** What narrows a watched range. */
export interface Limits {
  readonly field?: BitField & { readonly signed?: boolean };
  /** The call whose local this is. */
  readonly call?: string;
}

export interface VariablePlace extends DataPlace {
  readonly range?: DataPlace['range'] & Limits;
}

/** Tells calls apart by their function, their depth on the stack and where they return to. */
function callOf({ entry, registers }: Frame, frames: readonly Frame[]): string {
  const caller = frames.find((frame) => frame.registers.sp! > registers.sp!);
  return [entry ?? 0, caller?.registers.sp ?? 0, caller?.pc ?? 0].join('.');
}

export function isOnStack(call: string, { machine, index }: Scope): boolean {
  const frames = unwind(machine, index);
  return frames.some((frame) => callOf(frame, frames) === call);
}

function extentOf({ type, location }: Value, name: string, scope: Scope): VariablePlace['range'] {
  if (location?.kind === 'memory') return { address: location.address, bytes: sizeOf(type) };
  if (location?.kind !== 'bits' || location.parts.length > 1) return undefined;
  const [{ lsb, width }, [part]] = [location, location.parts];
  if (part.kind !== 'memory') return undefined;
  // The field is read through the aligned word that holds it.
  const skip = part.address % 4;
  const whole = { address: part.address, bytes: part.size };
  if (8 * skip + lsb + width > 32 || isBigEndian(part.address, scope.machine)) return whole;
  const signed = type.kind === 'integer' && type.signed;
  return { address: part.address - skip, bytes: 4, field: { name, lsb: 8 * skip + lsb, width, signed } };
}

/** Whether the name leads to the same place with no frame selected, and after a restart. */
function isGlobal(name: string, address: number, { machine, index }: Scope): boolean {
  const root = /^\w+/.exec(name)?.[0] ?? '';
  const startOf = (text: string): number | undefined => {
    const { location } = evaluate(text, { machine, index });
    return location?.kind === 'memory' ? location.address : undefined;
  };
  try {
    const symbol = index.symbolNamed(root);
    return symbol !== undefined && startOf(root) === symbol.address && startOf(name) === address;
  } catch (error) {
    if (error instanceof ExpressionError) return false;
    throw error;
  }
}

/** Where to watch a value that `name` stands for. */
export function variablePlace(name: string, value: Value, scope: Scope, bytes?: number): VariablePlace {
  if (value.register || value.location?.kind === 'field' || value.type.kind === 'function')
    return expressionPlace(name, scope, bytes);
  if (value.contents === OPTIMIZED_OUT)
    throw new DebuggerError(`"${name}" is optimized out, so it cannot be watched.`);
  const extent = extentOf(value, name, scope);
  const frames = value.automatic ? unwind(scope.machine, scope.index) : [];
  const frame = value.automatic ? (scope.frame ?? frames[0]) : undefined;
  // Below a frame lie only the registers that its callees have saved.
  if (!extent || (frame && extent.address < frame.registers.sp!))
    throw new DebuggerError(`"${name}" is not in memory, so it cannot be watched.`);
  const { address, field } = extent;
  if (!frame && !field && isGlobal(name, address, scope)) return expressionPlace(name, scope, bytes);
  const place = rangePlace(address, bytes ?? extent.bytes, `${name} at ${hex(address)}`);
  const limits = { field: bytes === undefined ? field : undefined, call: frame && callOf(frame, frames) };
  return { ...place, range: { ...place.range!, ...limits } };
}
