// ext33's loads, stores and bit operations.
import type { Expansion, Placement } from '../dialect';
import { subtractsFromSymbol } from '../expression';
import type { Operand } from '../operands';
import { fitsDisplacement, fullImmediate, offsetBy, signedImmediate, stackOffset, word } from '../prefixes';
import { SourceError } from '../problems';
import { addOrSubtract, readSp, SCRATCH, stackBytes, valueUpTo, type Variant, variants } from './steps';

export const SIZES: Record<string, number> = { b: 1, ub: 1, h: 2, uh: 2, w: 4 };
const GLOBAL_POINTER = 8;

export function loadConstant(register: number): (field: number) => number {
  return (field) => word('ld.w %rd,sign6', register, field);
}

/** The register and displacement that reach the operand, if any do. */
function direct(memory: Operand, placement: Placement): [base: number, offset: number] | undefined {
  const value = placement.valueOf(memory.value);
  if (memory.shape !== '[n]') return fitsDisplacement(value) ? [memory.register, value] : undefined;
  const { globalPointer } = placement.addressing;
  if (globalPointer === undefined || subtractsFromSymbol(memory.value)) return undefined;
  return fitsDisplacement(value - globalPointer) ? [GLOBAL_POINTER, value - globalPointer] : undefined;
}

/** Reaches `[n]` or `[%rb+n]` with the `[%rb]` instruction that `access` makes. */
function indirect(
  memory: Operand,
  placement: Placement,
  access: (base: number) => number,
  scratch = SCRATCH,
): number[] {
  const value = placement.valueOf(memory.value);
  const base = memory.register;
  const reach = direct(memory, placement);
  if (reach) return offsetBy(reach[1], access(reach[0]));
  if (memory.shape === '[n]') return [...signedImmediate(value, loadConstant(scratch)), access(scratch)];
  if (base === scratch) {
    throw new SourceError(memory.span, 'This offset is built in %r9, so %r9 cannot be the base register.');
  }
  return [
    ...fullImmediate(value, loadConstant(scratch)),
    word('add %rd,%rs', scratch, base),
    access(scratch),
  ];
}

/** The same variant for each way of writing the memory operand, which is `M` in the signature. */
function anyAddress(signature: string, variant: Variant): Record<string, Variant> {
  const shapes = ['[%r]', '[%r+n]', '[%sp+n]', '[n]'];
  return Object.fromEntries(shapes.map((shape) => [signature.replace('M', shape), variant]));
}

function load(suffix: string, memory: Operand, rd: number, placement: Placement): number[] {
  if (memory.shape !== '[%sp+n]')
    return indirect(memory, placement, (rb) => word(`ld.${suffix} %rd,[%rb]`, rd, rb));
  const size = SIZES[suffix];
  const bytes = stackBytes(size, memory, placement);
  return stackOffset(bytes, size, (field) => word(`ld.${suffix} %rd,[%sp+imm6]`, rd, field));
}

function store(
  suffix: string,
  memory: Operand,
  rs: number,
  placement: Placement,
  scratch?: number,
): number[] {
  if (memory.shape !== '[%sp+n]') {
    return indirect(memory, placement, (rb) => word(`ld.${suffix} [%rb],%rs`, rb, rs), scratch);
  }
  const size = SIZES[suffix];
  const bytes = stackBytes(size, memory, placement);
  return stackOffset(bytes, size, (field) => word(`ld.${suffix} [%sp+imm6],%rs`, field, rs));
}

const storeSp: Variant = ([memory], placement) => {
  if (memory.shape === '[%sp+n]' || direct(memory, placement)) {
    return [readSp(SCRATCH), ...store('w', memory, SCRATCH, placement)];
  }
  const spare = memory.shape !== '[n]' && memory.register === 0 ? 1 : 0;
  const words = store('w', memory, SCRATCH, placement, spare);
  return [readSp(SCRATCH), word('pushn %rs', spare), ...words, word('popn %rd', spare)];
};

export function transfer(mnemonic: string, plain: string): Expansion {
  const suffix = plain.slice('ld.'.length);
  const forms = anyAddress('%r,M', ([rd, memory], placement) => load(suffix, memory, rd.register, placement));
  if (!suffix.startsWith('u')) {
    Object.assign(
      forms,
      anyAddress('M,%r', ([memory, rs], placement) => store(suffix, memory, rs.register, placement)),
    );
  }
  if (suffix === 'w') {
    Object.assign(forms, anyAddress('M,%sp', storeSp));
    forms['%r,n'] = ([rd, n], placement) =>
      signedImmediate(placement.valueOf(n.value), loadConstant(rd.register));
  }
  return variants(mnemonic, forms);
}

export function bitOperation(mnemonic: string, plain: string): Expansion {
  const variant: Variant = ([memory, n], placement) => {
    const bit = valueUpTo(7, 'A bit number', n, placement);
    const access = (base: number): number => word(`${plain} [%rb],imm3`, base, bit);
    if (memory.shape !== '[%sp+n]') return indirect(memory, placement, access);
    const offset = placement.valueOf(memory.value);
    return [readSp(SCRATCH), ...(offset === 0 ? [] : addOrSubtract('add', SCRATCH, offset)), access(SCRATCH)];
  };
  return variants(mnemonic, anyAddress('M,n', variant));
}
