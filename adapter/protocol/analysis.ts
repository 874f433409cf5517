// The exact analysis of a run: profile, coverage, stack use and interrupt timing. Times are in CPU clocks.

/** A conditional jump. Both counts are 0 if it never ran. */
interface BranchAnalysis {
  address: number;
  taken: number;
  notTaken: number;
}

/** Every line that has code is listed, whether it ran or not. */
export interface LineAnalysis {
  /** The path on this disk if the source was found, else as the compiler knew it. */
  file: string;
  /** From 1. */
  line: number;
  /** Of its own instructions, without what they call. */
  clocks: number;
  /** How often its busiest instruction ran. */
  count: number;
  branches: BranchAnalysis[];
}

export interface FunctionAnalysis {
  name: string;
  address: number;
  file?: string;
  line?: number;
  calls: number;
  selfClocks: number;
  /** With what it calls, but without interrupts, standby and DMA. */
  totalClocks: number;
}

export interface InterruptAnalysis {
  vector: number;
  name: string;
  count: number;
  /** From the flag being set to the handler's first instruction. Absent for a trap that has no flag. */
  worstLatency?: number;
  /** From the start of the trap entry to the end of `reti`, nested handlers included. Absent if none returned. */
  worstDuration?: number;
}

interface StackAnalysis {
  /** Below the SP that the program set up. */
  bytes: number;
  /** The SP at that moment. */
  sp: number;
  /** The calls that led there, outermost first. */
  path: string[];
}

export interface AnalysisReport {
  version: 1;
  totalClocks: number;
  /** Emulated time. */
  seconds: number;
  /** These add up to `totalClocks`. `dma` is the time of all other bus masters, DRAM refresh included. */
  clocks: { program: number; interrupts: number; standby: number; dma: number };
  lines: LineAnalysis[];
  /** Most `selfClocks` first. */
  functions: FunctionAnalysis[];
  deepestStack: StackAnalysis;
  interrupts: InterruptAnalysis[];
  /** Whatever the reader should know about these figures, as sentences. */
  notes: string[];
}

/** Files to write, whole or not at all. Paths may be relative to `cwd`. */
export interface AnalysisFiles {
  /** A .cpuprofile. */
  profile?: string;
  /** LCOV. */
  coverage?: string;
}

export interface AnalysisRequests {
  /** Counts from here on, and forgets any earlier analysis. */
  's1c33/startAnalysis': { arguments: Record<string, never>; response: undefined };
  /** The report so far. It can still be had after the analysis or the program has stopped. */
  's1c33/analysis': { arguments: AnalysisFiles; response: AnalysisReport };
  's1c33/stopAnalysis': { arguments: AnalysisFiles; response: AnalysisReport };
}

/** Sent before `exited` and `terminated` if an analysis is under way, as the session may be gone after them. */
export interface AnalysisEvent {
  report: AnalysisReport;
  /** The text of a .cpuprofile. */
  profile: string;
  /** The text of an LCOV file. */
  coverage: string;
}
