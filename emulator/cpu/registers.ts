// The CPU's state is an Int32Array at the start of the arena: r0 to r15, then these slots.

export const PSR = 16;
export const SP = 17;
export const ALR = 18;
export const AHR = 19;
export const PC = 20;
export const EXT_COUNT = 21;
export const EXT_PREFIX = 22;
/** In a delay slot, where to go on, with bit 0 set; otherwise 0. */
export const DELAYED = 23;
/** The words that translated code has run and not yet reported. It must lie just below BUDGET. */
export const EXECUTED = 24;
/** The clocks left in the present slice. It counts down, and is 0 between slices. */
export const BUDGET = 25;
/** The level of the interrupt controller's request, or 0. */
export const REQUEST_LEVEL = 26;
/** The word of a `mac` that has rounds left; otherwise 0. */
export const UNFINISHED_MAC = 27;
export const STATE_SLOTS = 28;

/** In slot order. */
// prettier-ignore
export const REGISTER_NAMES = [
  'r0', 'r1', 'r2', 'r3', 'r4', 'r5', 'r6', 'r7', 'r8', 'r9', 'r10', 'r11', 'r12', 'r13', 'r14', 'r15',
  'psr', 'sp', 'alr', 'ahr', 'pc',
] as const;

export type RegisterName = (typeof REGISTER_NAMES)[number];

export const PSR_MASK = 0xfdf;
export const SP_MASK = 0x0ffffffc;
export const PC_MASK = 0x0ffffffe;

export const FLAG_N = 0x01;
export const FLAG_Z = 0x02;
export const FLAG_V = 0x04;
export const FLAG_C = 0x08;
export const FLAG_IE = 0x10;
export const FLAG_DS = 0x40;
export const FLAG_MO = 0x80;
export const IL_SHIFT = 8;
