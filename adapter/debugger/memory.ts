import type { Machine } from '../../emulator/machine';

/** The bus has 28 address lines. Views end here instead of wrapping around. */
const ADDRESS_SPACE = 2 ** 28;

export function inAddressSpace(address: number): boolean {
  return address >= 0 && address < ADDRESS_SPACE;
}

/** The bytes up to the first hole, and how many of the rest lie in that hole. */
export function readSpan(
  machine: Machine,
  address: number,
  count: number,
): { bytes: Uint8Array; unreadable: number } {
  const bytes = inAddressSpace(address)
    ? machine.peekBytes(address, Math.min(count, ADDRESS_SPACE - address))
    : new Uint8Array();
  const hole = address + bytes.length;
  const holeEnd = hole < ADDRESS_SPACE ? machine.nextMapped(Math.max(hole, 0)) : undefined;
  return { bytes, unreadable: Math.min(address + count, holeEnd ?? Infinity) - hole };
}
