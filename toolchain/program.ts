/** Where the boot ROM, and so the reset vector, lies after a cold start. */
export const ROM_BASE = 0xc00000;

export interface Segment {
  /** The load address. */
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface ProgramSymbol {
  readonly name: string;
  /** The run address, or the value of a constant. */
  readonly address: number;
  /** In bytes; 0 if unknown. */
  readonly size: number;
  /** `label` is a place in code that is not known to begin a function. */
  readonly kind: 'function' | 'label' | 'data' | 'constant';
  readonly global: boolean;
}

/** The instructions from `address` up to `end` came from one source line. */
export interface LineRange {
  readonly address: number;
  readonly end: number;
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

/** What every file format and the assembler produce. */
export interface Program {
  readonly segments: readonly Segment[];
  readonly entry?: number;
  readonly symbols: readonly ProgramSymbol[];
  readonly lines: readonly LineRange[];
}
