// What the command line and a launch configuration may tell the assembler.
import type { AssembleOptions } from './assembler/assemble';

export const DIALECT_NAMES = ['cc33', 'gnu33', 'llvm'] as const;

export interface AssemblerSettings extends Omit<AssembleOptions, 'readText'> {
  /** Further files to link with the program. */
  readonly sources?: readonly string[];
}

export function isDefineName(name: string): boolean {
  return /^[a-z_]\w*$/i.test(name);
}

/** A number of 32 bits, or its text in decimal or with `0x`. */
export function settingAddress(value: unknown): number | undefined {
  const address = typeof value === 'string' && /^(0x[\da-f]+|\d+)$/i.test(value) ? Number(value) : value;
  return typeof address === 'number' && address === address >>> 0 ? address : undefined;
}
