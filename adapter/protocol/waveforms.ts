// The requests behind the Waveforms panel. Times are emulated seconds since power-on.

export interface WaveSignal {
  readonly name: string;
  readonly group: 'pin' | 'serial' | 'cpu';
  readonly description: string;
  readonly inUse: boolean;
}

/** A level, or a label that is empty at rest, or `null` where changes lie too close to tell apart. */
export type WaveSpan = [from: number, to: number, value: number | string | null];

export interface WaveMeasurement {
  readonly period: number;
  /** The part of the period that is high, from 0 to 1. */
  readonly duty: number;
  /** The two differ while the duty changes. */
  readonly between: 'rises' | 'falls';
}

export interface WaveRow {
  readonly name: string;
  readonly description: string;
  /** The stretch that is known. */
  readonly from: number;
  readonly until: number;
  readonly spans: WaveSpan[];
  readonly measurement?: WaveMeasurement;
}

export interface WaveEdge {
  readonly seconds: number;
  /** The first CPU clock at or after it. */
  readonly cycles: number;
}

export interface WaveWindow {
  readonly from: number;
  readonly to: number;
  readonly present: WaveEdge;
  readonly rows: WaveRow[];
}

export interface WaveformRequests {
  's1c33/signals': { arguments: Record<string, never>; response: { signals: WaveSignal[] } };
  /**
   * Observes `signals` from now on, and no others, and returns `span` seconds of them reduced to `width` pixels.
   * Without `from` the window follows the present; without `measureAt` so do the measurements.
   */
  's1c33/waveforms': {
    arguments: {
      signals: readonly string[];
      from?: number;
      span?: number;
      width?: number;
      measureAt?: number;
    };
    response: WaveWindow;
  };
  /** Finds a change of an observed signal. */
  's1c33/edge': {
    arguments: { signal: string; seconds: number; which?: 'nearest' | 'next' | 'previous' };
    response: { edge?: WaveEdge };
  };
  /** Pauses, and stops at the first instruction boundary of the recorded run at or after a clock count. */
  's1c33/seek': { arguments: { cycles: number }; response: undefined };
  /** Writes the observed signals. The path may be relative to `cwd`; the response has the full one. */
  's1c33/exportVcd': { arguments: { path: string }; response: { path: string } };
}
