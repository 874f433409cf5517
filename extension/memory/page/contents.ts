import type { MemoryLabel, MemoryRegion, MemoryWindow } from '../../../adapter/protocol';

/** Null in a hole, and undefined until it has been fetched. */
export type Byte = number | null | undefined;

const REMEMBERED_BYTES = 0x20000;

export function regionTitle({ name, mirror, bigEndian }: MemoryRegion): string {
  return name + (mirror ? ', mirror' : '') + (bigEndian ? ', big-endian' : '');
}

/** What the page knows of memory, and which of it has changed. */
export class Contents {
  private window?: MemoryWindow;
  private changed = new Set<number>();
  /** The bytes seen at the latest stop, and at the one before. */
  private atStop = new Map<number, Byte>();
  private atStopBefore = new Map<number, Byte>();
  private stopCycles?: number;

  get regions(): readonly MemoryRegion[] {
    return this.window?.regions ?? [];
  }

  /** A stopped machine is compared with its last stop, and a running one with the last look. */
  accept(window: MemoryWindow, running: boolean): void {
    if (!running && window.cycles !== this.stopCycles) {
      this.atStopBefore = this.atStop;
      this.atStop = new Map();
      this.stopCycles = window.cycles;
    }
    this.changed = new Set();
    window.bytes.forEach((byte, offset) => {
      const address = window.address + offset;
      const before = running ? this.byteAt(address) : this.noteAtStop(address, byte);
      if (before !== undefined && before !== byte) this.changed.add(address);
    });
    this.window = window;
    for (const seen of [this.atStop, this.atStopBefore]) {
      for (const oldest of seen.keys()) {
        if (seen.size <= REMEMBERED_BYTES) break;
        seen.delete(oldest);
      }
    }
  }

  byteAt(address: number): Byte {
    return this.window?.bytes[address - this.window.address];
  }

  hasChanged(address: number): boolean {
    return this.changed.has(address);
  }

  /** As the CPU would read it. */
  valueAt(address: number, size: number): Byte {
    const bytes = Array.from({ length: size }, (_, offset) => this.byteAt(address + offset));
    if (!bytes.every((byte) => typeof byte === 'number')) return bytes.includes(null) ? null : undefined;
    if (!this.regionAt(address)?.bigEndian) bytes.reverse();
    return bytes.reduce((value, byte) => value * 256 + byte, 0);
  }

  bytesFor(address: number, size: number, value: number): number[] {
    const bytes = Array.from({ length: size }, (_, offset) => (value >>> (8 * offset)) & 0xff);
    return this.regionAt(address)?.bigEndian ? bytes.reverse() : bytes;
  }

  regionAt(address: number): MemoryRegion | undefined {
    return this.regions.find(({ end }) => address < end);
  }

  /** The labels that cover any of the bytes. */
  labelsIn(start: number, end: number): MemoryLabel[] {
    return this.window?.labels.filter((label) => label.address < end && label.end > start) ?? [];
  }

  /** Returns what the byte is compared with. */
  private noteAtStop(address: number, byte: Byte): Byte {
    const earlier = this.atStop.get(address);
    const edited = earlier !== undefined && earlier !== byte;
    if (edited) this.atStopBefore.set(address, earlier);
    this.atStop.set(address, byte);
    return this.atStopBefore.get(address);
  }
}
