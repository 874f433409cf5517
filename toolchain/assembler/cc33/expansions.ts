// The extended instructions of Epson's ext33, each in the shortest form that its values allow.
import { INSTRUCTIONS } from '../../../emulator/isa/instructions';
import type { Expansion } from '../dialect';
import { isAddress } from '../expression';
import { distanceTo } from '../instruction';
import {
  branchDistance,
  displaced,
  fitsDisplacement,
  fitsUnsigned,
  signedImmediate,
  word,
} from '../prefixes';
import { bitOperation, transfer } from './memory';
import {
  addOrSubtract,
  readSp,
  SCRATCH,
  stackBytes,
  valueUpTo,
  type Variant,
  variants,
  writeSp,
} from './steps';

/** The most that one instruction shifts by. */
const SHIFT_STEP = 8;

/** `xor` is taken, so the extended `or` is `xoor`. */
export function extendedName(plain: string): string {
  return plain === 'or' ? 'xoor' : `x${plain}`;
}

function withSigned(plain: string, register: number, value: number): number[] {
  return signedImmediate(value, (field) => word(`${plain} %rd,sign6`, register, field));
}

function threeOperands(plain: string, inPlace: typeof withSigned): Variant {
  return ([{ register: rd }, { register: rs }, n], placement) => {
    const value = placement.valueOf(n.value);
    if (rd === rs) return inPlace(plain, rd, value);
    if (fitsDisplacement(value)) return displaced(value, word(`${plain} %rd,%rs`, rd, rs));
    return [word('ld.w %rd,%rs', rd, rs), ...inPlace(plain, rd, value)];
  };
}

function arithmetic(mnemonic: string, plain: string): Expansion {
  const registers = `${plain} %rd,%rs`;
  return variants(mnemonic, {
    '%r,%r,n': threeOperands(plain, addOrSubtract),
    '%sp,%sp,n': ([, , n], placement) => {
      const bytes = stackBytes(4, n, placement);
      if (fitsUnsigned(bytes, 12)) return [word(`${plain} %sp,imm10`, 0, bytes >> 2)];
      return [readSp(SCRATCH), ...addOrSubtract(plain, SCRATCH, bytes), writeSp(SCRATCH)];
    },
    '%r,%sp,n': ([rd, , n], placement) => [
      readSp(rd.register),
      ...addOrSubtract(plain, rd.register, placement.valueOf(n.value)),
    ],
    '%r,%r,%sp': ([rd]) => [readSp(SCRATCH), word(registers, rd.register, SCRATCH)],
    '%sp,%sp,%r': ([, , rs]) => [readSp(SCRATCH), word(registers, SCRATCH, rs.register), writeSp(SCRATCH)],
  });
}

function twoOperands(plain: string): Variant {
  return ([rd, n], placement) => withSigned(plain, rd.register, placement.valueOf(n.value));
}

function compare(mnemonic: string, plain: string): Expansion {
  return variants(mnemonic, {
    '%r,n': twoOperands(plain),
    '%r,%sp': ([rd]) => [readSp(SCRATCH), word('cmp %rd,%rs', rd.register, SCRATCH)],
    '%sp,%r': ([, rs]) => [readSp(SCRATCH), word('cmp %rd,%rs', SCRATCH, rs.register)],
  });
}

function logic(mnemonic: string, plain: string): Expansion {
  return variants(mnemonic, { '%r,%r,n': threeOperands(plain, withSigned) });
}

function invert(mnemonic: string, plain: string): Expansion {
  return variants(mnemonic, { '%r,n': twoOperands(plain) });
}

export function shiftSteps(plain: string): Variant {
  return ([rd, n], placement) => {
    const counts: number[] = [];
    let bits = valueUpTo(31, 'A shift count', n, placement);
    for (; bits > SHIFT_STEP; bits -= SHIFT_STEP) counts.push(SHIFT_STEP);
    return [...counts, bits].map((count) => word(`${plain} %rd,imm4`, rd.register, count));
  };
}

function shift(mnemonic: string, plain: string): Expansion {
  return variants(mnemonic, {
    '%r,n': shiftSteps(plain),
    '%r,%r': ([rd, rs]) => [
      word('ld.w %rd,%rs', SCRATCH, rs.register),
      word('and %rd,sign6', SCRATCH, 31),
      word('cmp %rd,sign6', SCRATCH, SHIFT_STEP),
      word('jrle sign8', 4),
      word(`${plain} %rd,imm4`, rd.register, SHIFT_STEP),
      word('jp.d sign8', -3),
      word('sub %rd,imm6', SCRATCH, SHIFT_STEP),
      word(`${plain} %rd,%rs`, rd.register, SCRATCH),
    ],
  });
}

function branch(mnemonic: string, plain: string): Expansion {
  const last = (field: number): number => word(`${plain} sign8`, field);
  return variants(mnemonic, {
    n: ([{ value }], placement) =>
      branchDistance(distanceTo(value, placement), last, placement.longBranches && isAddress(value)),
  });
}

export const BRANCHES = INSTRUCTIONS.filter(({ ext }) => ext === 'branch').map(({ mnemonic }) => mnemonic);

type Family = [plain: string[], expand: (mnemonic: string, plain: string) => Expansion];

export function extendAll(families: readonly Family[]): [string, Expansion][] {
  return families.flatMap(([mnemonics, expand]) =>
    mnemonics.map((plain): [string, Expansion] => [extendedName(plain), expand(extendedName(plain), plain)]),
  );
}

const FAMILIES: Family[] = [
  [['add', 'sub'], arithmetic],
  [['cmp'], compare],
  [['and', 'or', 'xor'], logic],
  [['not'], invert],
  [['srl', 'sll', 'sra', 'sla', 'rr', 'rl'], shift],
  [['ld.b', 'ld.ub', 'ld.h', 'ld.uh', 'ld.w'], transfer],
  [['btst', 'bclr', 'bset', 'bnot'], bitOperation],
  [BRANCHES, branch],
];

export const EXPANSIONS: ReadonlyMap<string, Expansion> = new Map(extendAll(FAMILIES));
