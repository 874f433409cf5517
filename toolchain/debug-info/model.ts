// The one model of scopes and variables that the stabs, DWARF and SRF readers fill. All addresses are run addresses.
import type { CType } from './types';

export interface AddressRange {
  readonly address: number;
  readonly end: number;
}

/** What a variable's place may depend on. Undefined stands for a value that is no longer known. */
export interface FrameContext {
  /** In a caller, an address inside the call. */
  readonly pc: number;
  /** SP as it is between prologue and epilogue, wherever the PC is. All three toolchains count from it. */
  readonly bodySp: number | undefined;
  /** The caller's SP. */
  readonly callerSp: number | undefined;
  /** By number, 0 to 15. */
  register(number: number): number | undefined;
  read(address: number, size: 1 | 2 | 4): number | undefined;
}

/** Where `size` bytes of a variable are. */
export type Piece = { readonly size: number } & (
  | { readonly kind: 'memory'; readonly address: number }
  | { readonly kind: 'register'; readonly number: number }
  | { readonly kind: 'constant'; readonly bytes: Uint8Array }
  | { readonly kind: 'gone' }
);

export interface Variable {
  readonly name: string;
  readonly type: CType;
  /** `static` is a file's or a function's own. */
  readonly storage: 'global' | 'static' | 'parameter' | 'local';
  /** Whether its place is stated for each address. Otherwise it is one place, meant for the function's body. */
  readonly tracked: boolean;
  /** The register in which a parameter arrives, where the format says. */
  readonly arrivesIn?: number;
  /** Its bytes in order, lowest first. Globals and statics ignore the frame. */
  locate(frame: FrameContext): Piece[];
}

/** A lexical block, or the body of a call that was inlined. */
export interface Block {
  readonly ranges: readonly AddressRange[];
  /** Parameters first, in their order. */
  readonly variables: readonly Variable[];
  readonly blocks: readonly Block[];
  readonly inlined?: { readonly name: string; readonly callFile: string; readonly callLine: number };
}

export interface CFunction extends Block {
  readonly name: string;
  readonly entry: number;
  readonly type: CType;
  /** The first address after the prologue, where the format says. */
  readonly bodyStart?: number;
}

export interface UnitContents {
  readonly functions: readonly CFunction[];
  readonly variables: readonly Variable[];
  /** By the name used in a cast: `point_t`, `struct point`, `enum color`. */
  readonly types: ReadonlyMap<string, CType>;
}

/** One compiled source file. */
export interface CompileUnit {
  readonly file: string;
  /** Decides the calling convention. */
  readonly toolchain: 'gnu33' | 'cc33' | 'llvm';
  readonly ranges: readonly AddressRange[];
  /** Read on first use and then kept, so that a large program starts quickly. Never throws: damage gives less. */
  contents(): UnitContents;
}

/** Thrown by a reader for data that it cannot make sense of. The program then loads with its symbols alone. */
export class DamagedDebugData extends Error {}
