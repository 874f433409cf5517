// The pieces that ext33's expansions are made of.
import { SPECIAL_REGISTERS } from '../../../emulator/isa/form';
import type { Expansion, Placement } from '../dialect';
import { type Operand, signatureOf, wrongOperands } from '../operands';
import { unsignedImmediate, word } from '../prefixes';
import { SourceError } from '../problems';

/** The register that expansions may overwrite. */
export const SCRATCH = 9;
const SP = SPECIAL_REGISTERS.indexOf('sp');

/** Makes the words for one way of writing an instruction's operands. */
export type Variant = (operands: readonly Operand[], placement: Placement) => number[];

/** An expansion with one variant for each operand signature. */
export function variants(mnemonic: string, bySignature: Partial<Record<string, Variant>>): Expansion {
  return (operands, span) => {
    const variant = bySignature[signatureOf(operands)];
    if (variant) return (placement) => variant(operands, placement);
    const forms = Object.keys(bySignature).map((signature) => `${mnemonic} ${signature}`);
    throw wrongOperands(operands, span, forms);
  };
}

export function readSp(register: number): number {
  return word('ld.w %rd,%ss', register, SP);
}

export function writeSp(register: number): number {
  return word('ld.w %sd,%rs', SP, register);
}

export function addOrSubtract(operation: string, register: number, value: number): number[] {
  return unsignedImmediate(value, (field) => word(`${operation} %rd,imm6`, register, field));
}

export function valueUpTo(most: number, what: string, operand: Operand, placement: Placement): number {
  const value = placement.valueOf(operand.value);
  if (value >= 0 && value <= most) return value;
  throw new SourceError(operand.span, `${what} must be 0 to ${most}, not ${value}.`);
}

export function stackBytes(size: number, operand: Operand, placement: Placement): number {
  const bytes = placement.valueOf(operand.value);
  if (bytes % size === 0) return bytes;
  throw new SourceError(
    operand.value.span,
    `This counts bytes, so it must be a multiple of ${size}, not ${bytes}.`,
  );
}
