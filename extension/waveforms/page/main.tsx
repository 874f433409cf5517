import { type JSX, render } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { WaveRow } from '../../../adapter/protocol';
import { IconButton, Problem, Toolbar } from '../../webview/page/controls';
import { useRefresh } from '../../webview/page/host';
import { Analyser } from './analyser';
import { pressKey, pressRuler, pressTrace, turnWheel, ZOOM_STEP } from './gestures';
import { Readout } from './readout';
import { gridOf, instant } from './scale';
import { Trace } from './trace';
import './waveforms.css';

const GRID_PIXELS = 80;
const KEY_HELP =
  'Waveforms. Plus and minus zoom, left and right pan, up and down select a signal. A and B take a cursor, ' +
  'comma and full stop move it from edge to edge, and Enter takes the machine there.';

interface Props {
  analyser: Analyser;
}

function Tools({ analyser }: Props): JSX.Element {
  const none = analyser.signals.length === 0;
  const tool = (icon: string, title: string, action: () => void): JSX.Element => (
    <IconButton icon={icon} title={title} disabled={none} onClick={action} />
  );
  return (
    <Toolbar>
      <IconButton icon="add" title="Choose Signals…" onClick={() => analyser.choose()} />
      {tool('zoom-in', 'Zoom In (+)', () => analyser.zoom(1 / ZOOM_STEP))}
      {tool('zoom-out', 'Zoom Out (-)', () => analyser.zoom(ZOOM_STEP))}
      {tool('screen-full', 'Show All (Home)', () => analyser.fit())}
      <IconButton
        icon="pulse"
        title="Follow the Present (End)"
        pressed={analyser.following}
        onClick={() => analyser.follow(!analyser.following)}
      />
      {tool('chevron-left', 'Cursor to Previous Edge (,)', () => analyser.moveCursor('previous'))}
      {tool('chevron-right', 'Cursor to Next Edge (.)', () => analyser.moveCursor('next'))}
      {tool('history', 'Go to the Edge at the Cursor (Enter)', () => analyser.rewindToCursor())}
      {tool('clear-all', 'Clear Cursors (Escape)', () => analyser.clearCursors())}
      {tool('export', 'Export VCD…', () => analyser.exportVcd())}
    </Toolbar>
  );
}

function Row({ analyser, row }: Props & { row: WaveRow }): JSX.Element {
  const { name, description, spans } = row;
  const labelled = spans.some(([, , value]) => typeof value === 'string');
  return (
    <div class={labelled ? 'row labelled' : 'row'} aria-current={name === analyser.selected}>
      <div class="name" title={`${name}: ${description}`} onClick={() => analyser.select(name)}>
        <span class="code">{name}</span>
        <span class="quiet">{description}</span>
        <IconButton
          icon="close"
          title={`Remove ${name}`}
          onClick={() => analyser.show(analyser.signals.filter((other) => other !== name))}
        />
      </div>
      <div
        class="trace"
        onPointerDown={(event) => pressTrace(analyser, name, event)}
        onWheel={(event) => turnWheel(analyser, event)}
      >
        <Trace row={row} range={analyser.range} width={analyser.width} />
      </div>
    </div>
  );
}

function Chart({ analyser }: Props): JSX.Element {
  const { range, width, shown, cursors } = analyser;
  const ruler = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => analyser.resize(contentRect.width));
    observer.observe(ruler.current!);
    return () => observer.disconnect();
  }, [analyser]);
  const at = (seconds: number): { left: string } => ({
    left: `${Math.max(-50, Math.min(width + 50, ((seconds - range.from) / range.span) * width))}px`,
  });
  const { step, times } = gridOf(range, (GRID_PIXELS / width) * range.span);
  const placed = Object.entries(cursors);
  return (
    <main
      tabIndex={0}
      role="application"
      aria-label={KEY_HELP}
      onKeyDown={(event) => pressKey(analyser, event)}
    >
      <div class="chart">
        <div class="heading">
          <div class="ruler" ref={ruler} onPointerDown={(event) => pressRuler(analyser, event)}>
            {times.map((time) => (
              <span class="tick quiet" style={at(time)}>
                {instant(time, step)}
              </span>
            ))}
            {placed.map(([name, seconds]) => (
              <span class="flag" style={at(seconds)}>
                {name}
              </span>
            ))}
          </div>
        </div>
        {shown?.rows.map((row) => (
          <Row key={row.name} analyser={analyser} row={row} />
        ))}
        <div class="overlay">
          {times.map((time) => (
            <div class="grid" style={at(time)} />
          ))}
          {shown && <div class="future" style={at(shown.present.seconds)} />}
          {shown && <div class="present" style={at(shown.present.seconds)} />}
          {placed.map(([, seconds]) => (
            <div class="cursor" style={at(seconds)} />
          ))}
        </div>
      </div>
    </main>
  );
}

function Waveforms(): JSX.Element {
  const [, setVersion] = useState(0);
  const analyser = useMemo(() => new Analyser(() => setVersion((version) => version + 1)), []);
  useRefresh(() => analyser.refresh());
  return (
    <>
      <Tools analyser={analyser} />
      <Problem message={analyser.problem} />
      {analyser.signals.length > 0 ? (
        <>
          <Chart analyser={analyser} />
          <Readout analyser={analyser} />
        </>
      ) : (
        <div class="empty">
          <p>Pins, serial lines and interrupts appear here over emulated time, with their recent past.</p>
          <button onClick={() => analyser.choose()}>Choose Signals…</button>
        </div>
      )}
    </>
  );
}

render(<Waveforms />, document.body);
