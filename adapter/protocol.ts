// What the adapter adds to DAP. The extension reaches a running machine through these alone.
import type { Diagnostic } from '../toolchain/diagnostics';

/** The address places a raw image, and is added to the addresses of any other file. */
type ImageAttribute = string | { path: string; address?: number | string };

export interface LaunchAttributes {
  /** An image or an assembly source; relative to `cwd`. With `state`, optional and only for its symbols. */
  program?: string;
  /** A saved state to go on from; relative to `cwd`. */
  state?: string;
  /** More images to load after the program; relative to `cwd`. */
  loadFiles?: ImageAttribute[];
  /** Files that supply only symbols, lines and types; relative to `cwd`. */
  symbolFiles?: ImageAttribute[];
  /** From folders as the compiler knew them to folders on this disk. */
  sourceFileMap?: Record<string, string>;
  /** Of the firmware's output and strings. */
  encoding?: 'auto' | 'utf-8' | 'shift_jis';
  cwd?: string;
  stopOnEntry?: boolean;
  /** A symbol to run to and stop at. */
  runToEntryPoint?: string;
  board?: string;
  engine?: 'translator' | 'interpreter';
  /** A number is a multiple of real time. */
  speed?: 'realtime' | 'unlimited' | number;
  /** The megabytes that the recording for reverse execution may take. */
  historyLimit?: number;
  /** A stimulus file; relative to `cwd`. */
  stimulus?: string;
  /** Firmware checks to switch on or off, by id or `all`. */
  checks?: Record<string, boolean>;
}

export type Duration = { cycles: number } | { seconds: number };

type RadixSetting = 2 | 10 | 16 | 'auto';

export interface CustomRequests {
  /** The base of values that ask for none. With no argument it only reports. */
  's1c33/radix': { arguments: { radix?: RadixSetting }; response: { radix: RadixSetting } };
  's1c33/reset': { arguments: { hot?: boolean }; response: undefined };
  's1c33/nmi': { arguments: Record<string, never>; response: undefined };
  /** Resumes, and stops when that much has passed. */
  's1c33/runFor': { arguments: Duration; response: undefined };
  /** The path may be relative to `cwd`; the response has the full one. */
  's1c33/saveState': { arguments: { path: string }; response: { path: string } };
  /** Peeks at every I/O register; the values are keyed by register name. */
  's1c33/peripherals': { arguments: Record<string, never>; response: { values: Record<string, number> } };
}

export interface CustomEvents {
  /** All problems found while loading the program; an empty list clears earlier ones. */
  's1c33/diagnostics': { diagnostics: readonly Diagnostic[] };
}
