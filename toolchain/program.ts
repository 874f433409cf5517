import type { CompileUnit } from './debug-info/model';

/** Where the boot ROM, and so the reset vector, lies after a cold start. */
export const ROM_BASE = 0xc00000;

/** One past the highest address that the chip's 28 address lines reach. */
export const ADDRESS_LIMIT = 0x10000000;

export interface Segment {
  /** The load address. */
  readonly address: number;
  readonly bytes: Uint8Array;
  /** Where start-up code copies the bytes to, if they do not run where they are loaded. */
  readonly runAddress?: number;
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

/** One expansion of an assembler macro. Its lines all hold the same object. */
export interface MacroCall {
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

/** The instructions from `address` up to `end` came from one source line. */
export interface LineRange {
  readonly address: number;
  readonly end: number;
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** Set where the compiler says that this is no place to stop, but only more code of the line. */
  readonly continues?: boolean;
  /** For a line of a macro's body: the calls that led to it, innermost first. */
  readonly expandedAt?: readonly MacroCall[];
}

/** What every file format and the assembler produce. */
export interface Program {
  readonly segments: readonly Segment[];
  readonly entry?: number;
  readonly symbols: readonly ProgramSymbol[];
  readonly lines: readonly LineRange[];
  readonly units?: readonly CompileUnit[];
}

/** The segment that is loaded over an address. */
export function segmentAt(segments: readonly Segment[], address: number): Segment | undefined {
  return segments.findLast((segment) => address >= segment.address && address < segmentEnd(segment));
}

export function segmentEnd({ address, bytes }: Segment): number {
  return address + bytes.length;
}
