/** The one spelling of an address or value in messages, listings and DAP: `0x00c00000`. */
export function hex(value: number, digits = 8): string {
  return `0x${(value >>> 0).toString(16).padStart(digits, '0')}`;
}
