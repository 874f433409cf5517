// HSDMA's registers and an IDMA descriptor lay out a transfer alike, as three words: count, source and destination.
import { ADDRESS_MASK } from '../../bus/arena';

export type ControlWords = { count: number; source: number; destination: number };

export const Mode = { single: 0, successive: 1, block: 2, prohibited: 3 } as const;

const COUNT_MASK = 0xffffff;
const BLOCK_LENGTH_MASK = 0xff;
/** By address control: fixed, down, up until the block's end, up. */
const DIRECTIONS = [0, -1, 1, 1];
const RETURNS_AFTER_BLOCK = 2;

export function modeOf({ destination }: ControlWords): number {
  return destination >>> 30;
}

export function unitSizeOf({ source }: ControlWords): 1 | 2 {
  return source & (1 << 30) ? 2 : 1;
}

/** The transfer counter: blocks in block mode, otherwise units. */
export function counterOf(words: ControlWords): number {
  return (words.count & COUNT_MASK) >> (movesBlocks(words) ? 8 : 0);
}

/** Zero stands for the most that the field can count. */
export function unitsPerTrigger(words: ControlWords): number {
  if (modeOf(words) === Mode.single) return 1;
  const mask = movesBlocks(words) ? BLOCK_LENGTH_MASK : COUNT_MASK;
  return words.count & mask || mask + 1;
}

/** What one unit adds to the address of a source or destination word. */
export function stepOf(addressWord: number, size: number): number {
  return DIRECTIONS[addressControl(addressWord)] * size;
}

export function countUnits(words: ControlWords, units: number): void {
  words.count = added(words.count, movesBlocks(words) ? BLOCK_LENGTH_MASK : COUNT_MASK, -units);
  const size = unitSizeOf(words);
  words.source = added(words.source, ADDRESS_MASK, units * stepOf(words.source, size));
  words.destination = added(words.destination, ADDRESS_MASK, units * stepOf(words.destination, size));
}

export function movesBlocks(words: ControlWords): boolean {
  return modeOf(words) >= Mode.block;
}

/** After a block of `units`: restores its length and the addresses that return, and counts it. */
export function countBlock(words: ControlWords, units: number): void {
  const count = added(words.count, BLOCK_LENGTH_MASK, units);
  const bytes = units * unitSizeOf(words);
  words.count = added(count, COUNT_MASK, -(BLOCK_LENGTH_MASK + 1));
  words.source = rewound(words.source, bytes);
  words.destination = rewound(words.destination, bytes);
}

function rewound(word: number, bytes: number): number {
  return addressControl(word) === RETURNS_AFTER_BLOCK ? added(word, ADDRESS_MASK, -bytes) : word;
}

function addressControl(addressWord: number): number {
  return (addressWord >> 28) & 3;
}

/** Adds within a word's low field, which wraps. */
function added(word: number, mask: number, amount: number): number {
  return (word & ~mask) | ((word + amount) & mask);
}
