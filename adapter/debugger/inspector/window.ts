import { hex } from '../../../emulator/isa/hex';
import { registerAt } from '../../../emulator/registers/table';
import { sizeOf } from '../../../toolchain/debug-info/types';
import { ADDRESS_LIMIT } from '../../../toolchain/program';
import type { ProgramIndex } from '../../../toolchain/program-index';
import type { MemoryLabel, MemoryRange, MemoryWindow } from '../../protocol';
import { DebuggerError } from '../errors';
import { evaluate, type Scope } from '../expressions/evaluate';
import { splitFormat } from '../expressions/statement';
import { addressOf, contentsOf, type Value } from '../expressions/value';
import { inAddressSpace } from '../memory';
import type { Target } from '../target';
import { regionsOf } from './regions';

function labelsIn(index: ProgramIndex, start: number, end: number): MemoryLabel[] {
  const labels: MemoryLabel[] = [];
  for (let at = start; at < end; at++) {
    const owner = registerAt(at) ?? index.symbolAt(at)?.symbol;
    if (!owner) continue;
    const last = labels.at(-1);
    if (last?.end === at && last.address === owner.address) last.end++;
    else labels.push({ name: owner.name, address: owner.address, end: at + 1 });
  }
  return labels;
}

export function windowAt({ machine, index }: Target, address: number, length: number): MemoryWindow {
  const end = Math.min(address + length, ADDRESS_LIMIT);
  return {
    address,
    bytes: Array.from({ length: end - address }, (_, at) => machine.peek(address + at, 1) ?? null),
    labels: labelsIn(index, address, end),
    regions: regionsOf(machine.chip.bus.map),
    cycles: machine.cycles,
  };
}

function extentOf({ type, location, register }: Value): number {
  if (register?.kind === 'cpu') return 1;
  const shown = type.kind === 'pointer' ? type.target : location?.kind === 'memory' ? type : undefined;
  return shown && shown.kind !== 'void' && shown.kind !== 'function' ? Math.max(sizeOf(shown), 1) : 1;
}

/** Where a variable is, or what a pointer, a CPU register or a number points at. */
export function locate(text: string, scope: Scope): MemoryRange {
  const { expression } = splitFormat(text);
  const value = evaluate(expression, scope);
  const address = addressOf(value);
  if (address === undefined) {
    contentsOf(value); // says why, if the value is gone altogether
    throw new DebuggerError(`"${expression}" is not ${value.location ? 'in memory' : 'an address'}.`);
  }
  if (!inAddressSpace(address))
    throw new DebuggerError(`${hex(address)} is beyond the last address, ${hex(ADDRESS_LIMIT - 1)}.`);
  return { address, length: Math.min(extentOf(value), ADDRESS_LIMIT - address) };
}
