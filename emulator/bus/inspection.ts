// The debugger's view of the bus: any address, any alignment, and no clocks.
import { ADDRESS_MASK, PAGE_SIZE } from './arena';
import type { Bus } from './bus';
import type { Size } from './device';
import { Memory } from './memory';

function inRange(address: number): boolean {
  return address >= 0 && address <= ADDRESS_MASK;
}

function withinPage(address: number, count: number): number {
  return Math.min(count, PAGE_SIZE - (address % PAGE_SIZE));
}

export function peekValue(bus: Bus, address: number, size: Size): number | undefined {
  if (!inRange(address)) return undefined;
  if (address % size === 0) {
    const value = bus.peek(address, size);
    return value === undefined ? undefined : value >>> 0;
  }
  const bytes = peekBytes(bus, address, size);
  return bytes.length === size ? bytes.reduceRight((value, byte) => value * 256 + byte, 0) : undefined;
}

export function peekBytes(bus: Bus, address: number, count: number): Uint8Array {
  const bytes = new Uint8Array(inRange(address) ? Math.min(count, ADDRESS_MASK + 1 - address) : 0);
  for (let done = 0; done < bytes.length;) {
    const at = address + done;
    const found = bus.map.targetAt(at);
    const target = found instanceof Memory ? (found.standIn ?? found) : found;
    if (!target) return bytes.subarray(0, done);
    const size = target instanceof Memory ? withinPage(at, bytes.length - done) : 1;
    if (target instanceof Memory) bytes.set(target.getBytes(at, size), done);
    else bytes[done] = target.peek(at, 1);
    done += size;
  }
  return bytes;
}

export function nextMapped(bus: Bus, address: number): number | undefined {
  for (let at = Math.max(0, address); at <= ADDRESS_MASK; at += PAGE_SIZE - (at % PAGE_SIZE)) {
    if (bus.map.targetAt(at)) return at;
  }
  return undefined;
}

/** Returns false if some of the bytes fell where nothing answers. */
export function poke(bus: Bus, address: number, bytes: readonly number[]): boolean {
  let complete = true;
  for (let done = 0; done < bytes.length;) {
    const at = address + done;
    const target = inRange(at) ? bus.map.targetAt(at) : undefined;
    if (target instanceof Memory) {
      const count = withinPage(at, bytes.length - done);
      bus.load(at, Uint8Array.from(bytes.slice(done, done + count)));
      done += count;
      continue;
    }
    // A 16-bit register must see one write, not two.
    const size = at % 2 === 0 && done + 1 < bytes.length ? 2 : 1;
    if (target) target.write(at, size, size === 2 ? bytes[done] | (bytes[done + 1] << 8) : bytes[done]);
    else complete = false;
    done += size;
  }
  return complete;
}
