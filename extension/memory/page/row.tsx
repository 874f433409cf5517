import type { JSX } from 'preact';
import type { MemoryRange } from '../../../adapter/protocol';
import { type Byte, type Contents, regionTitle } from './contents';
import { digits, type GroupSize } from './selection';

export type Column = 'hex' | 'text';

export interface RowProps {
  contents: Contents;
  length: number;
  group: GroupSize;
  selected: MemoryRange;
  watched: readonly MemoryRange[];
  cursor: number;
  column: Column;
  /** The digits so far of a value that is being typed at the cursor. */
  typed: string;
}

function hexText(value: Byte, size: number): string {
  return typeof value === 'number' ? digits(value, 2 * size) : (value === null ? '--' : '  ').repeat(size);
}

function character(byte: Byte): string {
  if (typeof byte !== 'number') return ' ';
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·';
}

function cell(address: number, size: number, column: Column, props: RowProps): JSX.Element {
  const { contents, cursor, typed } = props;
  const touches = (range: MemoryRange): boolean =>
    address < range.address + range.length && address + size > range.address;
  const value = contents.valueAt(address, size);
  const atCursor = column === props.column && touches({ address: cursor, length: 1 });
  const text = column === 'hex' ? hexText(value, size) : character(value);
  const classes = {
    faint: !value,
    changed: Array.from({ length: size }).some((_, offset) => contents.hasChanged(address + offset)),
    watched: props.watched.some(touches),
    labelled: contents.labelsIn(address, address + size).some((label) => label.address >= address),
  };
  return (
    <span
      role="gridcell"
      id={atCursor ? 'cursor' : undefined}
      class={Object.entries(classes)
        .flatMap(([name, on]) => (on ? name : []))
        .join(' ')}
      aria-selected={touches(props.selected)}
      data-address={address}
      data-column={column}
    >
      {atCursor && typed ? typed.padEnd(2 * size, '_') : text}
    </span>
  );
}

export function Row({ address, ...props }: RowProps & { address: number }): JSX.Element {
  const { contents, length, group } = props;
  const cells = (column: Column, size: number): JSX.Element => (
    <span class={column}>
      {Array.from({ length: length / size }, (_, at) => cell(address + at * size, size, column, props))}
    </span>
  );
  const region = contents.regions.find(({ start }) => start === address);
  const starting = contents.labelsIn(address, address + length).filter((label) => label.address >= address);
  const names = [...new Set(starting.map(({ name }) => name))].join(', ');
  return (
    <div role="row" class={region ? 'row first' : 'row'}>
      <span role="rowheader">{digits(address, 8)}</span>
      {cells('hex', group)}
      {cells('text', 1)}
      <span role="gridcell" class="labels" title={names || (region && regionTitle(region))}>
        {region && <span class="region">{regionTitle(region)}</span>}
        {names}
      </span>
    </div>
  );
}
