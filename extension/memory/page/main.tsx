import { type JSX, render } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { MemoryRange } from '../../../adapter/protocol';
import { IconButton, Problem, Toolbar } from '../../webview/page/controls';
import { act, useNotice } from '../../webview/page/host';
import { Grid } from './grid';
import { Search } from './search';
import { alignDown, digits, type GroupSize, rangeOf, type Selection, selectionOf } from './selection';
import { Status } from './status';
import { useContents } from './use-contents';
import { useViewport } from './use-viewport';
import './memory.css';

function MemoryPage(): JSX.Element {
  const [group, setGroup] = useState<GroupSize>(1);
  const [selection, setSelection] = useState<Selection>({ anchor: 0, cursor: 0 });
  const [expression, setExpression] = useState('');
  const [problem, setProblem] = useState<string>();
  const [destination, setDestination] = useState<MemoryRange>();
  const viewport = useViewport(group);
  const { top, rowBytes, pageBytes } = viewport;
  const { contents, watched } = useContents({ address: alignDown(top, rowBytes), length: pageBytes });
  const selected = rangeOf(selection);

  // As an effect, since the panel may have been resized while the answer was under way.
  useLayoutEffect(() => {
    if (!destination) return;
    setSelection(selectionOf(destination));
    viewport.reveal(destination.address, true);
  }, [destination]);

  function attempt(work: () => Promise<unknown>): void {
    setProblem(undefined);
    work().catch((error: Error) => setProblem(error.message));
  }

  function jump(find: () => Promise<MemoryRange | undefined>): void {
    attempt(async () => {
      setDestination(await find());
      document.getElementById('grid')?.focus();
    });
  }

  function goTo(text: string): void {
    setExpression(text);
    jump(() => act('locate', { expression: text }));
  }
  useNotice('goTo', goTo);

  const places = contents.regions.filter(({ kind, mirror }) => kind !== 'hole' && !mirror);
  return (
    <>
      <Toolbar>
        <span class="field">
          <input
            type="text"
            aria-label="Go to"
            placeholder="Address or expression"
            value={expression}
            onInput={({ currentTarget }) => setExpression(currentTarget.value)}
            onKeyDown={({ key, currentTarget: { value } }) => key === 'Enter' && value.trim() && goTo(value)}
          />
          <select
            class="regions"
            aria-label="Go to region"
            value=""
            onChange={({ currentTarget }) =>
              setDestination({ address: Number(currentTarget.value), length: 1 })
            }
          >
            <option value="" hidden>
              Region…
            </option>
            {places.map(({ start, name }) => (
              <option value={start}>{`${digits(start, 8)} ${name}`}</option>
            ))}
          </select>
        </span>
        <Search address={selected.address} attempt={attempt} onFound={setDestination} />
        <span class="actions">
          <select
            aria-label="Group size"
            value={group}
            onChange={({ currentTarget }) => setGroup(Number(currentTarget.value) as GroupSize)}
          >
            {[1, 2, 4].map((size) => (
              <option value={size}>{8 * size}-bit</option>
            ))}
          </select>
          <IconButton
            icon="eye"
            title="Watch Selection…"
            onClick={() => attempt(() => act('watch', selected))}
          />
          <IconButton icon="save" title="Save Range…" onClick={() => attempt(() => act('save', selected))} />
          <IconButton
            icon="folder-opened"
            title="Load File Here…"
            onClick={() => jump(() => act('load', selected))}
          />
        </span>
      </Toolbar>
      <Problem message={problem} />
      <Grid
        {...{ contents, viewport, group, selection, watched, destination }}
        onSelect={setSelection}
        onWrite={(address, bytes) => attempt(() => act('write', { address, bytes }))}
      />
      <Status contents={contents} selected={selected} />
    </>
  );
}

render(<MemoryPage />, document.body);
