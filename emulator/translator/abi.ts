// What translated code and its host agree on.
//
// A unit is a function (fuel, block) -> fuel. Fuel is the CPU's BUDGET in the high half of a 64-bit
// number and its EXECUTED count in the low half, so that one addition keeps both. Guest registers stay
// in the arena, with copies in locals that last for a block; leaving a unit therefore costs nothing.
import { ENTRY_BLOCKS_OFFSET, ENTRY_PAGES_OFFSET, PAGE_BITS, PAGE_SIZE } from '../bus/arena';
import { EXECUTED, STATE_SLOTS } from '../cpu/registers';
import { type Code, I32, I64, Op, type Signature } from './wasm';

export const FUEL_ADDRESS = 4 * EXECUTED;
export const CLOCK = 2 ** 32;

// The arithmetic flags are kept in a form that is cheap to write. N and Z are a sign-extended result:
// Z is set if its low word is 0, N if its high word is negative. C and V are those of LEFT - RIGHT.
export const ZERO_SLOT = (STATE_SLOTS + 1) & ~1;
export const SIGN_SLOT = ZERO_SLOT + 1;
export const LEFT_SLOT = ZERO_SLOT + 2;
export const RIGHT_SLOT = ZERO_SLOT + 3;
/** Non-zero if a unit left in front of an instruction that it could not run: a handle to the `Exit`. */
export const EXIT_SLOT = ZERO_SLOT + 4;

/** A handle names a unit in its high half, and a block or exit in its low half. */
export const HANDLE_BITS = 16;
export const HANDLE_MASK = (1 << HANDLE_BITS) - 1;

/** `register` is the first of the copies of the CPU's slots. */
// prettier-ignore
export const Local = {
  fuel: 0, block: 1, left: 2, right: 3, result: 4, address: 5, host: 6, temporary: 7, condition: 8, target: 9, register: 10,
} as const;
export const LOCAL_COUNT = Local.register + 20 - 2;

/** Imported functions, for accesses that must go through the bus. `kind` includes the cost table's row. */
export const HOST_FUNCTIONS = ['read', 'write'] as const;
export const UNIT_SIGNATURE: Signature = { parameters: [I64, I32], results: [I64] };
export const SIGNATURES: readonly Signature[] = [
  { parameters: [I32, I32, I32], results: [I32] },
  { parameters: [I32, I32, I32, I32], results: [] },
  UNIT_SIGNATURE,
];

/** Turns the address on the stack into the byte offset of its page in a page table. */
export function pageIndex(code: Code): Code {
  return code.with(Op.shrU, PAGE_BITS - 2).with(Op.and, 0x3ffffc);
}

/** Pushes the handle of the block at the address in a local, or 0. */
export function lookUpEntry(code: Code, local: number): Code {
  pageIndex(code.get(local)).access(Op.load, ENTRY_PAGES_OFFSET);
  return code
    .get(local)
    .with(Op.and, PAGE_SIZE - 1)
    .with(Op.shl, 1)
    .op(Op.add)
    .access(Op.load, ENTRY_BLOCKS_OFFSET);
}
