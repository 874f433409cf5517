// What the adapter adds to DAP. The extension reaches a running machine through these alone.
import type { Diagnostic } from '../toolchain/diagnostics';
import type { Duration } from '../toolchain/units';
import type { AnalysisEvent, AnalysisRequests } from './protocol/analysis';
import type { BoardRequests } from './protocol/board';
import type { StatusRequests } from './protocol/status';
import type { WaveformRequests } from './protocol/waveforms';

export type * from './protocol/analysis';
export type * from './protocol/board';
export type * from './protocol/status';
export type * from './protocol/waveforms';

/** The address places a raw image, and is added to the addresses of any other file. */
type ImageAttribute = string | { path: string; address?: number | string };

export interface LaunchAttributes {
  /** An image or an assembly source; relative to `cwd`. With `state`, optional and only for its symbols. */
  program?: string;
  /** How a program that is an assembly source is built; paths are relative to `cwd`. */
  assembler?: {
    dialect?: 'auto' | 'cc33' | 'gnu33' | 'llvm';
    /** Further files to link. */
    sources?: string[];
    includePaths?: string[];
    defines?: Record<string, string | number>;
    sections?: Record<string, number | string>;
    globalPointer?: number | string;
    medda32?: boolean;
  };
  /** A saved state to go on from; relative to `cwd`. */
  state?: string;
  /** A .pex, ELF or SRF to add to a copy of the P/ECE image's file system; relative to `cwd`. */
  application?: string | { path: string; name?: string; startup?: boolean };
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
  /** Profiles and covers the run from its start, and sends `s1c33/analysis` when it ends. */
  analyse?: boolean;
}

type RadixSetting = 2 | 10 | 16 | 'auto';

export interface MemoryRange {
  address: number;
  length: number;
}

export interface MemoryRegion {
  start: number;
  end: number;
  kind: 'memory' | 'device' | 'hole';
  name: string;
  /** It repeats what another region shows. */
  mirror: boolean;
  bigEndian: boolean;
}

/** A symbol or an I/O register. Its end is cut off at the window's. */
export interface MemoryLabel {
  name: string;
  address: number;
  end: number;
}

export interface MemoryWindow {
  address: number;
  /** Null where nothing answers. */
  bytes: (number | null)[];
  labels: MemoryLabel[];
  /** Of the whole address space. */
  regions: readonly MemoryRegion[];
  cycles: number;
}

/** A match, or where to go on from, or neither at the end of the address space. */
export interface SearchProgress {
  found?: MemoryRange;
  next?: number;
}

/** A range, or an I/O register or field, which a program's symbol of the same name does not hide. */
type WatchTarget = Partial<MemoryRange> & { register?: string };

export interface ViewWatchpoint extends MemoryRange {
  name: string;
  access: 'write' | 'read' | 'readWrite';
}

export interface CustomRequests extends AnalysisRequests, BoardRequests, StatusRequests, WaveformRequests {
  /** The base of values that ask for none. With no argument it only reports. */
  's1c33/radix': { arguments: { radix?: RadixSetting }; response: { radix: RadixSetting } };
  's1c33/reset': { arguments: { hot?: boolean }; response: undefined };
  's1c33/nmi': { arguments: Record<string, never>; response: undefined };
  /** Resumes, and stops when that much has passed. */
  's1c33/runFor': { arguments: Duration; response: undefined };
  's1c33/memory': { arguments: MemoryRange; response: MemoryWindow };
  /** The memory that an expression names or points at. */
  's1c33/locate': { arguments: { expression: string; frameId?: number }; response: MemoryRange };
  /** Searches one slice of memory for text or hex bytes. */
  's1c33/searchMemory': {
    arguments: { query: string; hex?: boolean; from: number; backwards?: boolean };
    response: SearchProgress;
  };
  /** Raw bytes, whole or not at all. Paths may be relative to `cwd`. */
  's1c33/saveMemory': { arguments: MemoryRange & { path: string }; response: undefined };
  's1c33/loadMemory': { arguments: { address: number; path: string }; response: MemoryRange };
  /** Changes and lists the watchpoints that views have set. One that is added replaces any of its name. */
  's1c33/watchpoints': {
    arguments: { add?: WatchTarget & Pick<ViewWatchpoint, 'access'>; remove?: string };
    response: { watchpoints: ViewWatchpoint[] };
  };
  /** The path may be relative to `cwd`; the response has the full one. */
  's1c33/saveState': { arguments: { path: string }; response: { path: string } };
  /** As .pfi or raw, by the extension. Only `force` overwrites a file that the launch loaded. */
  's1c33/saveFlash': { arguments: { path: string; force?: boolean }; response: { path: string } };
  /** Peeks at every I/O register. Values are keyed by register name, summaries by block or unit. */
  's1c33/peripherals': {
    arguments: Record<string, never>;
    response: { values: Record<string, number>; summaries: Record<string, string> };
  };
  /** Writes an expression's value to a register or field. `reason` says why it did not take, `remedy` what `unlock` would do. */
  's1c33/writePeripheral': {
    arguments: { name: string; value: string; unlock?: boolean };
    response: { reason?: string; remedy?: string };
  };
}

export interface CustomEvents {
  's1c33/analysis': AnalysisEvent;
  /** Replaces `output` for serial channels in an `__interactive` launch. No text: the receiver was enabled. */
  's1c33/serial': { channel: number; text: string; notice: boolean };
  /** A firmware check has tripped at a new place. */
  's1c33/check': { id: string; message: string; address: string; path?: string; line?: number };
  's1c33/watchpointsChanged': Record<string, never>;
  /** All problems found while loading the program; an empty list clears earlier ones. */
  's1c33/diagnostics': { diagnostics: readonly Diagnostic[] };
}
