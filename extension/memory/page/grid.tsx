import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { MemoryRange } from '../../../adapter/protocol';
import { ADDRESS_LIMIT } from '../../../toolchain/program';
import type { Contents } from './contents';
import { type Column, Row } from './row';
import { Scrollbar } from './scrollbar';
import { alignDown, cellsBetween, type GroupSize, rangeOf, type Selection } from './selection';
import { ROW_HEIGHT, type Viewport } from './use-viewport';

const FAST_SCROLL = 10;

interface Props {
  contents: Contents;
  viewport: Viewport;
  group: GroupSize;
  selection: Selection;
  watched: readonly MemoryRange[];
  /** Of the latest jump, after which typing goes to the hex column. */
  destination?: MemoryRange;
  onSelect: (selection: Selection) => void;
  onWrite: (address: number, bytes: number[]) => void;
}

export function Grid({
  contents,
  viewport,
  group,
  selection,
  watched,
  destination,
  onSelect,
  onWrite,
}: Props): JSX.Element {
  const { rowBytes, pageBytes, top } = viewport;
  const [column, setColumn] = useState<Column>('hex');
  const [entry, setEntry] = useState<{ selection: Selection; typed: string }>();
  useEffect(() => setEntry(undefined), [group, column]);
  useLayoutEffect(() => setColumn('hex'), [destination]);
  // Any move of the cursor abandons a value that is half typed.
  const typed = entry?.selection === selection ? entry.typed : '';
  const setTyped = (text: string): void => setEntry({ selection, typed: text });
  const size = column === 'hex' ? group : 1;
  const cursor = alignDown(selection.cursor, size);

  function moveTo(address: number, extend: boolean): void {
    const next = cellsBetween(extend ? selection.anchor : address, address, size);
    onSelect(next);
    viewport.reveal(next.cursor);
  }

  function write(bytes: number[]): void {
    onWrite(cursor, bytes);
    moveTo(cursor + size, false);
  }

  /** Returns whether the key was one that edits. */
  function edit(key: string): boolean {
    const store = (text: string): void => write(contents.bytesFor(cursor, size, parseInt(text, 16)));
    if (column === 'text') {
      if (!/^[ -~]$/.test(key)) return false;
      write([key.charCodeAt(0)]);
    } else if (/^[\da-f]$/i.test(key)) {
      viewport.reveal(cursor);
      (typed.length + 1 === 2 * size ? store : setTyped)(typed + key.toLowerCase());
    } else if (typed && key === 'Enter') store(typed);
    else if (typed && key === 'Backspace') setTyped(typed.slice(0, -1));
    else if (typed && key === 'Escape') setTyped('');
    else return false;
    return true;
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const command = event.ctrlKey || event.metaKey;
    const row = alignDown(cursor, rowBytes);
    const moves: Partial<Record<string, number>> = {
      ArrowLeft: cursor - size,
      ArrowRight: cursor + size,
      ArrowUp: cursor - rowBytes,
      ArrowDown: cursor + rowBytes,
      PageUp: cursor - pageBytes,
      PageDown: cursor + pageBytes,
      Home: row,
      End: row + rowBytes - 1,
    };
    const leaps: Partial<Record<string, number>> = { Home: 0, End: ADDRESS_LIMIT - 1 };
    const target = event.altKey ? undefined : (command ? leaps : moves)[key];
    const shortcut = (command || event.altKey) && !event.getModifierState('AltGraph');
    if (target !== undefined) {
      if (key.startsWith('Page')) viewport.scrollTo(top + target - cursor);
      moveTo(target, shiftKey);
    } else if (shortcut) return;
    else if (key === 'Tab' && shiftKey === (column === 'text')) setColumn(shiftKey ? 'hex' : 'text');
    else if (!edit(key)) return;
    event.preventDefault();
    event.stopPropagation();
  }

  function point({ target, buttons }: PointerEvent, extend: boolean): void {
    const { address, column: pointed } = (target as HTMLElement).dataset;
    if (buttons !== 1 || address === undefined) return;
    setColumn(pointed as Column);
    const at = Number(address);
    onSelect(cellsBetween(extend ? selection.anchor : at, at, pointed === 'hex' ? group : 1));
  }

  function onWheel(event: WheelEvent): void {
    const unit = [1, ROW_HEIGHT, (pageBytes / rowBytes) * ROW_HEIGHT][event.deltaMode];
    viewport.scrollBy(event.deltaY * unit * (event.altKey ? FAST_SCROLL : 1));
    event.preventDefault();
  }

  const first = alignDown(top, rowBytes);
  const rows = Array.from({ length: pageBytes / rowBytes + 2 }, (_, at) => first + at * rowBytes);
  const shared = {
    contents,
    length: rowBytes,
    group,
    selected: rangeOf(selection),
    watched,
    cursor,
    column,
    typed,
  };
  return (
    <div class="viewport code" ref={viewport.element} onWheel={onWheel}>
      <span class="ruler" ref={viewport.ruler} aria-hidden="true">
        0
      </span>
      <div
        id="grid"
        role="grid"
        tabIndex={0}
        aria-label="Memory. Type to edit; Tab goes to the text column."
        aria-activedescendant="cursor"
        onKeyDown={onKeyDown}
        onPointerDown={(event) => point(event, event.shiftKey)}
        onPointerMove={(event) => point(event, true)}
      >
        <div
          style={{
            marginTop: `${Math.round(((first - top) / rowBytes) * ROW_HEIGHT)}px`,
            lineHeight: `${ROW_HEIGHT}px`,
          }}
        >
          {rows.map(
            (address) => address < ADDRESS_LIMIT && <Row key={address} address={address} {...shared} />,
          )}
        </div>
      </div>
      <Scrollbar viewport={viewport} regions={contents.regions} />
    </div>
  );
}
