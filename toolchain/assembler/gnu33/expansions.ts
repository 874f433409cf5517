// GNU33's extended instructions. A number takes the shortest form, and anything else the longest.
import { BRANCHES, extendAll, shiftSteps } from '../cc33/expansions';
import { loadConstant, SIZES } from '../cc33/memory';
import { stackBytes, valueUpTo, type Variant, variants } from '../cc33/steps';
import type { Expansion, Placement } from '../dialect';
import { type Expression, subtractsFromSymbol } from '../expression';
import { distanceTo, prefixedBranch } from '../instruction';
import type { Operand } from '../operands';
import {
  branchDistance,
  ext,
  fitsSigned,
  fullImmediate,
  offsetBy,
  signedImmediate,
  stackOffset,
  unsignedImmediate,
  word,
} from '../prefixes';
import { SourceError } from '../problems';
import { AREA_OPERATORS } from './areas';

const DATA_POINTER = 15;
const MOST_DISPLACEMENT = 0x3ffffff;

function immediate(syntax: string, shortest: typeof signedImmediate): Variant {
  return ([rd, { value }], placement) =>
    (value.kind === 'number' ? shortest : fullImmediate)(placement.valueOf(value), (field) =>
      word(syntax, rd.register, field),
    );
}

function arithmetic(mnemonic: string, plain: string): Expansion {
  return variants(mnemonic, {
    '%r,n': immediate(`${plain} %rd,imm6`, unsignedImmediate),
    '%sp,n': ([, n], placement) => [
      word(`${plain} %sp,imm10`, 0, valueUpTo(1023, 'A count of words', n, placement)),
    ],
  });
}

function signed(mnemonic: string, plain: string): Expansion {
  return variants(mnemonic, { '%r,n': immediate(`${plain} %rd,sign6`, signedImmediate) });
}

function shift(mnemonic: string, plain: string): Expansion {
  const steps = shiftSteps(plain);
  return variants(mnemonic, {
    '%r,n': (operands, placement) => {
      if (operands[1].value.kind === 'number') return steps(operands, placement);
      throw new SourceError(
        operands[1].span,
        'A shift count must be a constant that is defined before this line.',
      );
    },
  });
}

/** The register that takes a variable's address under `-medda32`. */
interface Pointer {
  readonly register: number;
  readonly saved: boolean;
}

function variable(
  address: Expression,
  placement: Placement,
  access: (base: number) => number,
  pointer: Pointer,
): number[] {
  const { span } = address;
  if (address.kind === 'number') {
    throw new SourceError(span, 'GNU33 takes no number as an address. Load it into a register with xld.w.');
  }
  if (subtractsFromSymbol(address))
    throw new SourceError(span, 'GNU33 takes [symbol+n], but not [symbol-n].');
  if (!placement.addressing.medda32) {
    const offsets = ['doff_hi', 'doff_lo'].map((name) =>
      placement.valueOf(AREA_OPERATORS.get(name)!(address, span)),
    );
    return [...offsets.map(ext), access(DATA_POINTER)];
  }
  const { register, saved } = pointer;
  const words = [...fullImmediate(placement.valueOf(address), loadConstant(register)), access(register)];
  return saved ? [word('pushn %rs', register), ...words, word('popn %rd', register)] : words;
}

function indirect(
  memory: Operand,
  placement: Placement,
  access: (base: number) => number,
  pointer: Pointer,
): number[] {
  if (memory.shape === '[n]') return variable(memory.value, placement, access, pointer);
  const offset = valueUpTo(MOST_DISPLACEMENT, 'An offset', memory, placement);
  const last = access(memory.register);
  return memory.value.kind === 'number' ? offsetBy(offset, last) : [ext(offset >> 13), ext(offset), last];
}

function onStack(
  size: number,
  memory: Operand,
  placement: Placement,
  last: (field: number) => number,
): number[] {
  const bytes = stackBytes(size, memory, placement);
  return memory.value.kind === 'number' ? stackOffset(bytes, size, last) : fullImmediate(bytes, last);
}

function anyAddress(signature: string, variant: Variant): Record<string, Variant> {
  return Object.fromEntries(
    ['[%r]', '[%r+n]', '[n]'].map((shape) => [signature.replace('M', shape), variant]),
  );
}

function transfer(mnemonic: string, plain: string): Expansion {
  const suffix = plain.slice('ld.'.length);
  const size = SIZES[suffix];
  const loads: Record<string, Variant> = {
    ...anyAddress('%r,M', ([{ register }, memory], placement) =>
      indirect(memory, placement, (rb) => word(`${plain} %rd,[%rb]`, register, rb), {
        register,
        saved: false,
      }),
    ),
    '%r,[%sp+n]': ([rd, memory], placement) =>
      onStack(size, memory, placement, (field) => word(`${plain} %rd,[%sp+imm6]`, rd.register, field)),
  };
  const stores: Record<string, Variant> = {
    ...anyAddress('M,%r', ([memory, { register: rs }], placement) =>
      indirect(memory, placement, (rb) => word(`${plain} [%rb],%rs`, rb, rs), {
        register: rs === 0 ? 1 : 0,
        saved: true,
      }),
    ),
    '[%sp+n],%r': ([memory, rs], placement) =>
      onStack(size, memory, placement, (field) => word(`${plain} [%sp+imm6],%rs`, field, rs.register)),
  };
  if (suffix === 'w') loads['%r,n'] = immediate('ld.w %rd,sign6', signedImmediate);
  return variants(mnemonic, suffix.startsWith('u') ? loads : { ...loads, ...stores });
}

function bitOperation(mnemonic: string, plain: string): Expansion {
  const variant: Variant = ([memory, n], placement) => {
    const bit = valueUpTo(7, 'A bit number', n, placement);
    return indirect(memory, placement, (rb) => word(`${plain} [%rb],imm3`, rb, bit), {
      register: 0,
      saved: true,
    });
  };
  return variants(mnemonic, anyAddress('M,n', variant));
}

function branch(mnemonic: string, plain: string): Expansion {
  const prefixes = mnemonic.startsWith('x') ? 2 : 1;
  return variants(mnemonic, {
    n: ([{ value }], placement) => {
      const bytes = distanceTo(value, placement);
      const isShortest = value.kind === 'number' && (prefixes === 2 || fitsSigned(bytes, 22));
      if (isShortest) return branchDistance(bytes, (field) => word(`${plain} sign8`, field), false);
      return prefixedBranch(plain, bytes, prefixes, value.span, ` Use x${plain}.`);
    },
  });
}

export const EXPANSIONS: ReadonlyMap<string, Expansion> = new Map([
  ...extendAll([
    [['add', 'sub'], arithmetic],
    [['cmp', 'and', 'or', 'xor', 'not'], signed],
    [['srl', 'sll', 'sra', 'sla', 'rr', 'rl'], shift],
    [['ld.b', 'ld.ub', 'ld.h', 'ld.uh', 'ld.w'], transfer],
    [['btst', 'bclr', 'bset', 'bnot'], bitOperation],
    [BRANCHES, branch],
  ]),
  ...BRANCHES.map((plain) => [`s${plain}`, branch(`s${plain}`, plain)] as const),
]);
