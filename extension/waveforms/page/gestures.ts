// What the mouse and the keyboard do.
import type { Analyser, CursorName } from './analyser';

export const ZOOM_STEP = 2;
const WHEEL_PIXELS_PER_STEP = 250;
const DRAG_PIXELS = 4;
const GRAB_PIXELS = 8;

const KEYS: Readonly<Record<string, (analyser: Analyser) => void>> = {
  '+': (analyser) => analyser.zoom(1 / ZOOM_STEP),
  '=': (analyser) => analyser.zoom(1 / ZOOM_STEP),
  '-': (analyser) => analyser.zoom(ZOOM_STEP),
  arrowleft: (analyser) => analyser.pan(-analyser.width / 10),
  arrowright: (analyser) => analyser.pan(analyser.width / 10),
  arrowup: (analyser) => analyser.selectNext(-1),
  arrowdown: (analyser) => analyser.selectNext(1),
  home: (analyser) => analyser.fit(),
  end: (analyser) => analyser.follow(true),
  a: (analyser) => analyser.takeCursor('A'),
  b: (analyser) => analyser.takeCursor('B'),
  ',': (analyser) => analyser.moveCursor('previous'),
  '.': (analyser) => analyser.moveCursor('next'),
  enter: (analyser) => analyser.rewindToCursor(),
  escape: (analyser) => analyser.clearCursors(),
};

function xOf({ clientX }: MouseEvent, area: Element): number {
  return clientX - area.getBoundingClientRect().left;
}

function trackPointer(event: PointerEvent, moved: (x: number) => void, released?: () => void): void {
  const area = event.currentTarget as HTMLElement;
  area.setPointerCapture(event.pointerId);
  area.onpointermove = (move) => moved(xOf(move, area));
  area.onpointerup = () => released?.();
  area.onlostpointercapture = () => (area.onpointermove = area.onpointerup = null);
}

export function pressKey(analyser: Analyser, event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey || event.altKey) return;
  if (!Object.hasOwn(KEYS, key)) return;
  event.preventDefault();
  KEYS[key](analyser);
}

export function turnWheel(analyser: Analyser, event: WheelEvent): void {
  const { deltaX, deltaY, shiftKey } = event;
  event.preventDefault();
  if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) return analyser.pan(deltaX || deltaY);
  const anchor = analyser.timeAt(xOf(event, event.currentTarget as Element));
  analyser.zoom(ZOOM_STEP ** (deltaY / WHEEL_PIXELS_PER_STEP), anchor);
}

export function pressTrace(analyser: Analyser, signal: string, event: PointerEvent): void {
  if (event.button !== 0) return;
  const cursor = event.shiftKey ? 'A' : event.ctrlKey || event.metaKey || event.altKey ? 'B' : undefined;
  let last = xOf(event, event.currentTarget as Element);
  let dragged = false;
  // Holds the picture still under the pointer.
  const { following } = analyser;
  analyser.follow(false);
  trackPointer(
    event,
    (x) => {
      dragged ||= Math.abs(x - last) >= DRAG_PIXELS;
      if (!dragged) return;
      analyser.pan(last - x);
      last = x;
    },
    () => {
      if (dragged) return;
      analyser.click(signal, last, cursor);
      analyser.following = following;
    },
  );
}

/** Grabs a cursor, or places one that is missing, or else moves the one that was moved last. */
export function pressRuler(analyser: Analyser, event: PointerEvent): void {
  if (event.button !== 0) return;
  const { cursors, range, width, activeCursor } = analyser;
  const seconds = analyser.timeAt(xOf(event, event.currentTarget as Element));
  const names: CursorName[] = ['A', 'B'];
  const name =
    names.find(
      (one) => Math.abs((cursors[one] ?? Infinity) - seconds) <= (GRAB_PIXELS / width) * range.span,
    ) ??
    names.find((one) => cursors[one] === undefined) ??
    activeCursor;
  analyser.place(name, seconds);
  trackPointer(event, (x) => analyser.place(name, analyser.timeAt(x)));
}
