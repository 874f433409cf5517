import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { MemoryRange, SearchProgress } from '../../../adapter/protocol';
import { ADDRESS_LIMIT } from '../../../toolchain/program';
import { IconButton } from '../../webview/page/controls';
import { request } from '../../webview/page/host';

interface Props {
  /** The search starts next to this. */
  address: number;
  attempt: (work: () => Promise<void>) => void;
  onFound: (match: MemoryRange) => void;
}

export function Search({ address, attempt, onFound }: Props): JSX.Element {
  const [query, setQuery] = useState('');
  const [hex, setHex] = useState(false);
  const [outcome, setOutcome] = useState('');
  const searches = useRef(0);

  function cancel(): number {
    setOutcome('');
    return ++searches.current;
  }

  async function find(backwards: boolean): Promise<void> {
    const search = cancel();
    const starts = backwards ? [address - 1, ADDRESS_LIMIT - 1] : [address + 1, 0];
    for (const start of starts) {
      for (let from: number | undefined = start; from !== undefined;) {
        const { found, next }: SearchProgress = await request('s1c33/searchMemory', {
          query,
          hex,
          from,
          backwards,
        });
        if (search !== searches.current) return;
        if (found) {
          setOutcome(start === starts[0] ? '' : 'Wrapped');
          return onFound(found);
        }
        setOutcome('Searching…');
        from = next;
      }
    }
    setOutcome('No results');
  }

  const start = (backwards: boolean): void => attempt(() => find(backwards));
  return (
    <span class="field">
      <input
        type="text"
        aria-label="Find"
        placeholder={hex ? 'Find hex bytes' : 'Find text'}
        value={query}
        onInput={({ currentTarget }) => {
          cancel();
          setQuery(currentTarget.value);
        }}
        onKeyDown={({ key, shiftKey, isComposing }) => {
          if (key === 'Enter' && query && !isComposing) start(shiftKey);
          else if (key === 'Escape') cancel();
        }}
      />
      <span class="quiet" aria-live="polite">
        {outcome}
      </span>
      <IconButton
        icon="file-binary"
        title="Find Hex Bytes"
        pressed={hex}
        onClick={() => {
          cancel();
          setHex(!hex);
        }}
      />
      <IconButton
        icon="arrow-up"
        title="Previous Match (Shift+Enter)"
        disabled={!query}
        onClick={() => start(true)}
      />
      <IconButton
        icon="arrow-down"
        title="Next Match (Enter)"
        disabled={!query}
        onClick={() => start(false)}
      />
    </span>
  );
}
