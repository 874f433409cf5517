// The bytes of a value, wherever a compiler has put them.
import { REGISTER_NAMES } from '../../../emulator/cpu/registers';
import type { Input } from '../../../emulator/inputs';
import { hex } from '../../../emulator/isa/hex';
import type { Machine } from '../../../emulator/machine';
import type { Piece } from '../../../toolchain/debug-info/model';
import { ExpressionError } from './error';

/** A member may begin in the middle of a register, `skip` bytes up. */
export type Part = Piece & { readonly skip?: number };

/**
 * Why a value has no contents. It passes through operators and is an error only in a result, so that
 * `&*p`, `sizeof *p` and `p && *p` work with any pointer.
 */
export interface Unavailable {
  readonly reason: string;
}

export const OPTIMIZED_OUT: Unavailable = { reason: 'optimized out' };

export function inMemory(address: number, size: number): Part[] {
  return [{ kind: 'memory', address, size }];
}

/** What the parts do not reach counts as gone. */
export function slice(parts: readonly Part[], offset: number, size: number): Part[] {
  const found: Part[] = [];
  let [skip, left] = [offset, size];
  for (const part of parts) {
    const taken = Math.min(part.size - skip, left);
    if (taken > 0) {
      const start =
        part.kind === 'memory' ? { address: part.address + skip } : { skip: (part.skip ?? 0) + skip };
      found.push({ ...part, ...start, size: taken });
      left -= taken;
    }
    skip = Math.max(0, skip - part.size);
  }
  return left > 0 ? [...found, { kind: 'gone', size: left }] : found;
}

function bytesOf(bits: bigint, size: number): number[] {
  return Array.from({ length: size }, (_, at) => Number((bits >> BigInt(8 * at)) & 0xffn));
}

export function isBigEndian(address: number, machine: Machine): boolean {
  return machine.chip.bus.map.isBigEndian(address);
}

/** The bus swaps each access to a big-endian area. The compiler still puts a 64-bit value's low word first. */
function swapped(bytes: number[], address: number, machine: Machine): number[] {
  const unit = Math.min(bytes.length, 4);
  if (bytes.length % unit !== 0 || unit === 3 || !isBigEndian(address, machine)) return bytes;
  return bytes.map((_, at) => bytes[at ^ (unit - 1)]);
}

function registerBytes(number: number, machine: Machine): number[] {
  return bytesOf(BigInt(machine.cpu.register(REGISTER_NAMES[number])), 4);
}

function readPart(part: Part, machine: Machine): number[] | Unavailable {
  const { size, skip = 0 } = part;
  if (part.kind === 'gone') return OPTIMIZED_OUT;
  if (part.kind === 'memory') {
    const bytes = machine.peekBytes(part.address, size);
    if (bytes.length < size) return { reason: `There is no memory at ${hex(part.address + bytes.length)}.` };
    return swapped([...bytes], part.address, machine);
  }
  const whole = part.kind === 'register' ? registerBytes(part.number, machine) : [...part.bytes];
  return whole.length < skip + size ? OPTIMIZED_OUT : whole.slice(skip, skip + size);
}

/** The parts of one scalar, as an unsigned number. */
export function readBits(parts: readonly Part[], machine: Machine): bigint | Unavailable {
  let bits = 0n;
  for (const part of parts.toReversed()) {
    const bytes = readPart(part, machine);
    if (!Array.isArray(bytes)) return bytes;
    bits = bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), bits);
  }
  return bits;
}

/** The inputs that store one scalar. */
export function writeBits(parts: readonly Part[], bits: bigint, machine: Machine): Input[] {
  let offset = 0;
  return parts.map((part): Input => {
    const bytes = bytesOf(bits >> BigInt(8 * offset), part.size);
    offset += part.size;
    if (part.kind === 'memory')
      return { kind: 'memory', address: part.address, bytes: swapped(bytes, part.address, machine) };
    if (part.kind !== 'register')
      throw new ExpressionError('The value is optimized out, so it cannot be changed.');
    const merged = registerBytes(part.number, machine).toSpliced(part.skip ?? 0, part.size, ...bytes);
    const value = merged.reduceRight((high, byte) => high * 256 + byte, 0);
    return { kind: 'register', name: REGISTER_NAMES[part.number], value };
  });
}
