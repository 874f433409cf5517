import type { JSX } from 'preact';
import type { Analyser } from './analyser';
import { instant, quantity } from './scale';

const NANOSECOND = 1e-9;

function Reading({ name, value }: { name: string; value: string }): JSX.Element {
  return (
    <span class="reading">
      <span class="quiet">{name}</span> <span class="code">{value}</span>
    </span>
  );
}

/** The selected signal's measurements, the cursors and the present. */
export function Readout({ analyser: { shown, selected, cursors } }: { analyser: Analyser }): JSX.Element {
  const measurement = shown?.rows.find(({ name }) => name === selected)?.measurement;
  const { A, B } = cursors;
  const gap = A !== undefined && B !== undefined ? Math.abs(B - A) : undefined;
  return (
    <footer>
      {measurement && (
        <div role="group" aria-label="Measurements">
          <b>{selected}</b>
          <Reading name="Period" value={quantity(measurement.period, 's')} />
          <Reading name="Frequency" value={quantity(1 / measurement.period, 'Hz')} />
          <Reading name="Duty" value={`${(measurement.duty * 100).toFixed(1)}%`} />
          <span class="quiet">
            between {measurement.between}, {A === undefined ? 'latest' : 'at cursor A'}
          </span>
        </div>
      )}
      <div role="group" aria-label="Cursors" aria-live="polite">
        {A !== undefined && <Reading name="A" value={instant(A, NANOSECOND)} />}
        {B !== undefined && <Reading name="B" value={instant(B, NANOSECOND)} />}
        {gap !== undefined && <Reading name="Δ" value={quantity(gap, 's')} />}
        {gap ? <Reading name="1/Δ" value={quantity(1 / gap, 'Hz')} /> : null}
        {(A ?? B) === undefined && (
          <span class="quiet">
            Click an edge to go back to it. Click the ruler, or press A or B, for cursors.
          </span>
        )}
      </div>
      {shown && (
        <div role="group" aria-label="Present">
          <Reading name="Present" value={instant(shown.present.seconds, NANOSECOND)} />
          <Reading name="Clock" value={String(shown.present.cycles)} />
        </div>
      )}
    </footer>
  );
}
