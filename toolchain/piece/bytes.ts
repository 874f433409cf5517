export const ERASED = 0xff;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function hasText(bytes: Uint8Array, offset: number, text: string): boolean {
  return Buffer.from(text).equals(bytes.subarray(offset, offset + text.length));
}
