// What a watchpoint watches.
import { hex } from '../../../emulator/isa/hex';
import { sizeOf } from '../../../toolchain/debug-info/types';
import { DebuggerError } from '../errors';
import { evaluate, type Scope } from '../expressions/evaluate';
import type { BitField } from '../expressions/value';
import { inAddressSpace } from '../memory';

export const ACCESS_TYPES = ['write', 'read', 'readWrite'] as const;
export type AccessType = (typeof ACCESS_TYPES)[number];

/** With no range, the name is looked up in each program that is loaded. */
export interface DataPlace {
  readonly name: string;
  readonly range?: { readonly address: number; readonly bytes: number };
}

interface Extent {
  readonly address: number;
  readonly bytes: number;
  /** Of the I/O register at `address`. */
  readonly field?: BitField;
}

export interface Watch extends Extent {
  readonly name: string;
  readonly access: AccessType;
}

function extentOf(expression: string, scope: Scope): Extent {
  const value = evaluate(expression, scope);
  const field = value.location?.kind === 'field' ? value.location : undefined;
  const { location, type, register } = field?.of ?? value;
  if (location?.kind !== 'memory' || (field && register?.kind === 'cpu'))
    throw new DebuggerError(`"${expression}" is not in memory, so it cannot be watched.`);
  if (type.kind === 'function')
    throw new DebuggerError(`"${expression}" is code. To watch data there, use *(int *)${expression}.`);
  return { address: location.address, bytes: sizeOf(type), field: field?.field };
}

export function rangePlace(address: number, bytes: number, name?: string): DataPlace {
  if (bytes < 1) throw new DebuggerError('A watchpoint needs at least one byte.');
  if (!inAddressSpace(address) || !inAddressSpace(address + bytes - 1))
    throw new DebuggerError('This lies outside the address space.');
  const span = bytes === 1 ? hex(address) : `${hex(address)}..${hex(address + bytes - 1)}`;
  return { name: name ?? span, range: { address, bytes } };
}

/** Whether the expression names one place for as long as the program is loaded. */
function isFixed(expression: string, scope: Scope): boolean {
  const [, name, element] = /^(\w+)(\[\d+\])?$/.exec(expression) ?? [];
  if (!name) return false;
  const { type, register } = evaluate(name, scope);
  return register?.kind !== 'cpu' && (!element || type.kind === 'array');
}

/** A variable is followed by name into a rebuilt program. A place such as `*p` stays where it is now. */
export function expressionPlace(expression: string, scope: Scope, bytes?: number): DataPlace {
  const extent = extentOf(expression, scope);
  if (extent.field || (bytes === undefined && isFixed(expression, scope))) return { name: expression };
  return rangePlace(extent.address, bytes ?? extent.bytes, `${expression} at ${hex(extent.address)}`);
}

export function watchFor({ name, range }: DataPlace, access: AccessType, scope: Scope): Watch {
  return { name, access, ...(range ?? extentOf(name, scope)) };
}
