import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { WaveRow } from '../../../adapter/protocol';
import type { Range } from './scale';

const HEIGHT = 40;
const HIGH = 9.5;
const LOW = 30.5;
const LABEL_PADDING = 4;

interface TraceProps {
  row: WaveRow;
  range: Range;
  width: number;
}

function paint(canvas: HTMLCanvasElement, { row, range, width }: TraceProps): void {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(HEIGHT * devicePixelRatio);
  const pen = canvas.getContext('2d')!;
  const style = getComputedStyle(canvas);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `11px ${style.fontFamily}`;
  pen.textAlign = 'center';
  pen.textBaseline = 'middle';
  const xOf = (seconds: number): number =>
    Math.round(Math.max(-2, Math.min(width + 2, ((seconds - range.from) / range.span) * width))) + 0.5;
  const shade = (left: number, right: number, alpha: number): void => {
    pen.globalAlpha = alpha;
    pen.fillRect(left, HIGH, right - left, LOW - HIGH);
    pen.globalAlpha = 1;
  };
  const write = (label: string, left: number, right: number): void => {
    const room = right - left - LABEL_PADDING;
    const fitting = [label, label.split(" '")[0]].find((text) => pen.measureText(text).width <= room);
    pen.fillStyle = style.getPropertyValue('--vscode-foreground');
    if (fitting) pen.fillText(fitting, (left + right) / 2, HEIGHT / 2 + 1);
  };
  pen.strokeStyle = style.color;
  for (const [from, to, value] of row.spans) {
    const [left, right] = [xOf(from), xOf(to)];
    pen.fillStyle = style.color;
    if (value === 0 || value === '') {
      pen.moveTo(left, LOW);
      pen.lineTo(right, LOW);
    } else if (value === 1) {
      shade(left, right, 0.15);
      pen.moveTo(left, from > row.from ? LOW : HIGH);
      pen.lineTo(left, HIGH);
      pen.lineTo(right, HIGH);
      if (to < row.until) pen.lineTo(right, LOW);
    } else {
      shade(left, right, value === null ? 0.6 : 0.15);
      pen.rect(left, HIGH, right - left, LOW - HIGH);
      if (typeof value === 'string') write(value, left, right);
    }
  }
  pen.stroke();
}

/** One signal over time. */
export function Trace(props: TraceProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const repaint = (): void => paint(canvas.current!, props);
    repaint();
    // VS Code puts a new theme's colours on the root element.
    const theme = new MutationObserver(repaint);
    theme.observe(document.documentElement, { attributes: true });
    return () => theme.disconnect();
  });
  return <canvas ref={canvas} class="code" role="img" aria-label={`Waveform of ${props.row.name}`} />;
}
