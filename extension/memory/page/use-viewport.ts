import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ADDRESS_LIMIT } from '../../../toolchain/program';
import { alignDown, clamp, type GroupSize } from './selection';

export const ROW_HEIGHT = 20;
/** In characters: the address, the gaps, the scrollbar and the least room for labels. */
const FIXED_COLUMNS = 28;
const MAX_ROWS = 400;

/** The rows in view. A browser cannot scroll through millions of them, so the position is kept here. */
export interface Viewport {
  readonly element: RefObject<HTMLDivElement>;
  /** Holds one character of the grid's font. */
  readonly ruler: RefObject<HTMLSpanElement>;
  readonly rowBytes: number;
  /** The address at the top edge; within a row when that is partly scrolled out. */
  readonly top: number;
  readonly lastTop: number;
  /** The bytes of the rows that fit whole. */
  readonly pageBytes: number;
  scrollTo(top: number): void;
  scrollBy(pixels: number): void;
  /** Scrolls as little as it can or, for a jump, leaves a few rows above. */
  reveal(address: number, jump?: boolean): void;
}

export function useViewport(group: GroupSize): Viewport {
  const element = useRef<HTMLDivElement>(null);
  const ruler = useRef<HTMLSpanElement>(null);
  const [{ columns, rows }, setSize] = useState({ columns: 0, rows: 1 });
  const [position, setPosition] = useState(0);
  useLayoutEffect(() => {
    const measure = (): void => {
      const { clientWidth, clientHeight } = element.current!;
      if (clientWidth === 0) return;
      setSize({
        columns: clientWidth / ruler.current!.getBoundingClientRect().width,
        rows: clamp(Math.floor(clientHeight / ROW_HEIGHT), 1, MAX_ROWS),
      });
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);

  const rowBytes = [32, 16, 8].find((bytes) => FIXED_COLUMNS + 3 * bytes + bytes / group <= columns) ?? 4;
  const pageBytes = rows * rowBytes;
  const lastTop = ADDRESS_LIMIT - pageBytes;
  const move = (to: (top: number) => number): void =>
    setPosition((top) => clamp(to(Math.min(top, lastTop)), 0, lastTop));
  return {
    element,
    ruler,
    rowBytes,
    top: Math.min(position, lastTop),
    lastTop,
    pageBytes,
    scrollTo: (top) => move(() => alignDown(top, rowBytes)),
    scrollBy: (pixels) => move((top) => top + (pixels / ROW_HEIGHT) * rowBytes),
    reveal: (address, jump) =>
      move((top) => {
        const row = alignDown(address, rowBytes);
        const nearest = clamp(top, row + rowBytes - pageBytes, row);
        return jump && nearest !== top ? row - Math.floor(rows / 8) * rowBytes : nearest;
      }),
  };
}
