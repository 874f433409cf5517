import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { MemoryRegion } from '../../../adapter/protocol';
import { clamp } from './selection';
import type { Viewport } from './use-viewport';

const THUMB_HEIGHT = 24;

/** To scale, all memory would lie in the top few pixels. Instead each region has a share of the track. */
function shareOf({ start, end, kind, mirror }: MemoryRegion): number {
  return Math.log2(end - start) * (kind === 'hole' || mirror ? 1 : 4);
}

/** Converts between two scales, on which each region has a length. */
function convert(value: number, from: readonly number[], to: readonly number[]): number {
  let result = 0;
  from.forEach((length, at) => {
    result += clamp(value / length, 0, 1) * to[at];
    value -= length;
  });
  return result;
}

interface Props {
  viewport: Viewport;
  regions: readonly MemoryRegion[];
}

export function Scrollbar({ viewport, regions }: Props): JSX.Element {
  const grip = useRef<number>();
  const total = regions.reduce((sum, region) => sum + shareOf(region), 0);
  const shares = regions.map((region) => shareOf(region) / total);
  const sizes = regions.map(({ start, end }) => end - start);
  const along = (address: number): number => convert(address, sizes, shares);
  const travel = (share: number): string => `${share} * (100% - ${THUMB_HEIGHT}px)`;

  const drag = ({ currentTarget, clientY }: JSX.TargetedPointerEvent<HTMLElement>): void => {
    if (grip.current === undefined) return;
    const { top, height } = currentTarget.getBoundingClientRect();
    viewport.scrollTo(convert((clientY - top - grip.current) / (height - THUMB_HEIGHT), shares, sizes));
  };
  const press = (event: JSX.TargetedPointerEvent<HTMLElement>): void => {
    const onThumb = event.target !== event.currentTarget;
    event.currentTarget.setPointerCapture(event.pointerId);
    grip.current = onThumb ? event.offsetY : THUMB_HEIGHT / 2;
    if (!onThumb) drag(event);
  };
  return (
    <div
      class="scrollbar"
      role="scrollbar"
      aria-controls="grid"
      aria-valuemax={viewport.lastTop}
      aria-valuenow={Math.floor(viewport.top)}
      onPointerDown={press}
      onPointerMove={drag}
      onLostPointerCapture={() => (grip.current = undefined)}
    >
      {regions.map(
        ({ start, kind, mirror }, at) =>
          kind !== 'hole' &&
          !mirror && (
            <div
              class={`mark ${kind}`}
              style={{
                top: `calc(${travel(along(start))} + ${THUMB_HEIGHT / 2}px)`,
                height: `calc(${travel(shares[at])} - 2px)`,
              }}
            />
          ),
      )}
      <div
        class="thumb"
        style={{ top: `calc(${travel(along(viewport.top))})`, height: `${THUMB_HEIGHT}px` }}
      />
    </div>
  );
}
