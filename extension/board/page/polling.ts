import { useEffect, useRef } from 'preact/hooks';

const INTERVAL_MS = 1000 / 30;
/** Refreshes come ten times a second while the page is visible, so a longer gap means that it is hidden. */
const HIDDEN_AFTER_MS = 500;

/** The panel's latest refresh. */
export interface Refresh {
  readonly at: number;
  readonly running: boolean;
}

/** Calls `poll` after each refresh, and 30 times a second while the machine runs in view; never twice at once. */
export function usePolling(refresh: Refresh, poll: () => Promise<void>): void {
  const latest = useRef({ refresh, poll });
  latest.current = { refresh, poll };
  const busy = useRef(false);

  const loop = async (): Promise<void> => {
    for (let due = performance.now(); ;) {
      const served = latest.current;
      await served.poll();
      due = Math.max(due + INTERVAL_MS, performance.now());
      await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
      const { refresh: last } = latest.current;
      const live = last.running && performance.now() - last.at < HIDDEN_AFTER_MS;
      if (!live && last === served.refresh) return;
    }
  };
  useEffect(() => {
    if (busy.current) return;
    busy.current = true;
    // A failure means that the machine is restarting or gone. The next refresh tries again.
    const rest = (): boolean => (busy.current = false);
    loop().then(rest, rest);
  }, [refresh]);
}

export function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
