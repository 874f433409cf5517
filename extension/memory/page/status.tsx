import type { JSX } from 'preact';
import type { MemoryRange } from '../../../adapter/protocol';
import { hex } from '../../../emulator/isa/hex';
import { type Contents, regionTitle } from './contents';

function decimal(contents: Contents, { address, length }: MemoryRange): string | undefined {
  const value = [1, 2, 4].includes(length) ? contents.valueAt(address, length) : undefined;
  if (typeof value !== 'number') return undefined;
  const signed = Number(BigInt.asIntN(8 * length, BigInt(value)));
  return signed === value ? `= ${value}` : `= ${value} or ${signed}`;
}

/** Says what is selected. */
export function Status({ contents, selected }: { contents: Contents; selected: MemoryRange }): JSX.Element {
  const { address, length } = selected;
  const label = contents.labelsIn(address, address + 1).at(0);
  const offset = label && address > label.address ? `+${hex(address - label.address, 1)}` : '';
  const region = contents.regionAt(address);
  const parts = [
    hex(address),
    label && label.name + offset,
    length === 1 ? '1 byte' : `${length} bytes`,
    decimal(contents, selected),
    region && regionTitle(region),
  ];
  return <footer>{parts.map((part) => part && <span>{part}</span>)}</footer>;
}
