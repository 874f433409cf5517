import { useEffect, useState } from 'preact/hooks';
import type { MemoryRange } from '../../../adapter/protocol';
import { request, useRefresh } from '../../webview/page/host';
import { Contents } from './contents';

/** Fetched on either side of what is shown, so that scrolling finds its rows ready. */
const MARGIN_BYTES = 512;

/** Has at most one request under way, however fast the view scrolls. */
class Fetcher {
  readonly contents = new Contents();
  shown: MemoryRange = { address: 0, length: 0 };
  watched: readonly MemoryRange[] = [];
  running = false;
  private waiting?: Promise<void>;
  private latest = Promise.resolve();

  constructor(private readonly fetched: () => void) {}

  fetch(): Promise<void> {
    const next = async (): Promise<void> => {
      this.waiting = undefined;
      const { shown, running } = this;
      const address = Math.max(shown.address - MARGIN_BYTES, 0);
      const [window, { watchpoints }] = await Promise.all([
        request('s1c33/memory', { address, length: shown.length + 2 * MARGIN_BYTES }),
        request('s1c33/watchpoints', {}),
      ]);
      this.watched = watchpoints;
      this.contents.accept(window, running);
      this.fetched();
    };
    // A failure means that the machine is restarting, and a refresh follows that.
    return (this.waiting ??= this.latest = this.latest.then(next).catch(() => {}));
  }
}

/** Keeps the bytes in and around a range up to date. */
export function useContents(shown: MemoryRange): Pick<Fetcher, 'contents' | 'watched'> {
  const [, setFetches] = useState(0);
  const [fetcher] = useState(() => new Fetcher(() => setFetches((fetches) => fetches + 1)));
  fetcher.shown = shown;
  useRefresh((running) => {
    fetcher.running = running;
    return fetcher.fetch();
  });
  useEffect(() => void fetcher.fetch(), [shown.address, shown.length]);
  return fetcher;
}
