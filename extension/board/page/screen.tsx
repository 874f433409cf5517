import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { DisplaySize } from '../../../adapter/protocol';
import { request } from '../../webview/page/host';
import { fromBase64, type Refresh, usePolling } from './polling';

/** The glass's colours from white to black, as red, green, blue and alpha. */
const SHADES = [
  [214, 222, 200, 255],
  [150, 160, 140, 255],
  [86, 96, 82, 255],
  [22, 30, 24, 255],
];

export function Screen({ size, refresh }: { size: DisplaySize; refresh: Refresh }): JSX.Element {
  const { width, height } = size;
  const canvas = useRef<HTMLCanvasElement>(null);
  const shown = useRef<string>();

  usePolling(refresh, async () => {
    const { id, pixels } = await request('s1c33/screen', { known: shown.current });
    if (pixels === undefined) return;
    const image = new ImageData(width, height);
    fromBase64(pixels).forEach((level, at) => image.data.set(SHADES[level], 4 * at));
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
    shown.current = id;
  });

  return (
    <canvas
      ref={canvas}
      class="screen"
      style={{ '--width': `${width}px` }}
      width={width}
      height={height}
      tabIndex={0}
      role="img"
      aria-label={`The board's display, ${width} by ${height} pixels`}
    />
  );
}
