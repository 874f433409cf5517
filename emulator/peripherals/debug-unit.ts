import { ADDRESS_MASK, PAGE_SIZE } from '../bus/arena';
import type { BusObserver } from '../bus/bus';
import type { BusDevice, Size } from '../bus/device';
import { PC_MASK } from '../cpu/registers';
import type { Core, Peripheral } from './core';

// These belong to the CPU core, not the I/O map, so they are not in the register table.
const BASE = 0x78000;
const Offset = {
  control1: 0,
  status1: 2,
  ibar0: 4,
  ibar1: 8,
  dbar: 12,
  control2: 16,
  status2: 18,
  ibar2: 20,
};
const Control = { debugMode: 1, singleStep: 2, dataBreak: 0x10, onRead: 0x20, onWrite: 0x40 };
const Status = { singleStep: 2, dataBreak: 0x10, read: 0x20, write: 0x40, brk: 0x80 };
const INSTRUCTION_BREAKS = [
  { address: Offset.ibar0, control: Offset.control1, status: Offset.status1, bit: 4 },
  { address: Offset.ibar1, control: Offset.control1, status: Offset.status1, bit: 8 },
  { address: Offset.ibar2, control: Offset.control2, status: Offset.status2, bit: 1 },
];
const ADDRESS_BYTES = [0xfe, 0xff, 0xff, 0x0f];
/** By offset, the bits that software can store. Status bits can only be cleared. */
// prettier-ignore
const WRITABLE = [
  0x7e, 0, 0, 0, ...ADDRESS_BYTES, ...ADDRESS_BYTES, 0xff, 0xff, 0xff, 0x0f, 0x3f, 0, 0, 0, ...ADDRESS_BYTES,
];

/** The core's break registers, with which an on-target monitor steps and stops a program. */
export class DebugUnit implements Peripheral, BusDevice {
  private readonly bytes: Uint8Array;
  /** The status bits of a data break that waits for an instruction boundary. */
  private readonly state: { dataBreak: number };
  private readonly dataWatcher: BusObserver;

  constructor(private readonly core: Pick<Core, 'store' | 'bus' | 'cpu'>) {
    const { store, bus, cpu } = core;
    this.bytes = store.trackArray('debug registers', new Uint8Array(WRITABLE.length));
    this.state = store.track('debug unit', { dataBreak: 0 });
    this.dataWatcher = {
      covers: (start) => start === (this.word(Offset.dbar) & -PAGE_SIZE),
      notify: ({ address, write }) => this.watchData(address, write),
    };
    bus.map.attachToDebugArea(BASE, BASE + PAGE_SIZE, this);
    cpu.brkExecuted.on(() => (this.bytes[Offset.status1] |= Status.brk));
    cpu.beforeInstruction.listen({
      wanted: () => cpu.state.shielded || this.armed,
      notify: () => {
        if (cpu.state.shielded) cpu.state.shielded = false;
        else this.takeException();
      },
    });
    store.afterRestore(() => this.arm());
  }

  reset(): void {
    this.bytes.fill(0);
    this.state.dataBreak = 0;
    this.arm();
  }

  /** Enters debug mode if a break is due before the next instruction. It outranks every interrupt. */
  takeException(): boolean {
    const { bytes, state } = this;
    const { cpu } = this.core;
    if (!this.armed || !cpu.interruptible) return false;
    const stepped = bytes[Offset.control1] & Control.singleStep ? Status.singleStep : 0;
    const hits = INSTRUCTION_BREAKS.filter(
      ({ address, control, bit }) => bytes[control] & bit && (this.word(address) & PC_MASK) === cpu.pc,
    );
    if (stepped === 0 && state.dataBreak === 0 && hits.length === 0) return false;
    bytes[Offset.status1] |= stepped | state.dataBreak;
    for (const { status, bit } of hits) bytes[status] |= bit;
    state.dataBreak = 0;
    cpu.chargeTrap();
    cpu.enterDebugMode(cpu.pc);
    return true;
  }

  /** Area 2 is closed in user mode. */
  read(address: number, size: Size): number {
    return this.core.cpu.state.debugMode ? this.peek(address, size) : 0;
  }

  peek(address: number, size: Size): number {
    const offset = address - BASE;
    const value = this.bytes.subarray(offset, offset + size).reduceRight((sum, byte) => (sum << 8) | byte, 0);
    return offset === Offset.control1 && this.core.cpu.state.debugMode ? value | Control.debugMode : value;
  }

  write(address: number, size: Size, value: number): void {
    if (!this.core.cpu.state.debugMode) return;
    for (
      let index = 0, offset = address - BASE;
      index < size && offset < WRITABLE.length;
      index++, offset++
    ) {
      const isStatus = offset === Offset.status1 || offset === Offset.status2;
      this.bytes[offset] = (value >> (8 * index)) & (isStatus ? this.bytes[offset] : WRITABLE[offset]);
    }
    this.arm();
  }

  /** Whether instruction boundaries need looking at. */
  private get armed(): boolean {
    const { bytes } = this;
    const breaks = (bytes[Offset.control1] & 0x0e) | (bytes[Offset.control2] & 1) | this.state.dataBreak;
    return breaks !== 0 && !this.core.cpu.state.debugMode;
  }

  private word(offset: number): number {
    return this.peek(BASE + offset, 4) & ADDRESS_MASK;
  }

  private arm(): void {
    const { bus, cpu } = this.core;
    if (this.bytes[Offset.control1] & Control.dataBreak) bus.addObserver(this.dataWatcher);
    else bus.removeObserver(this.dataWatcher);
    if (this.armed) cpu.beforeInstruction.demandChanged();
  }

  private watchData(address: number, write: boolean): void {
    const { bus, cpu } = this.core;
    if (address !== this.word(Offset.dbar) || cpu.state.debugMode || bus.master !== undefined) return;
    if (!(this.bytes[Offset.control1] & (write ? Control.onWrite : Control.onRead))) return;
    this.state.dataBreak |= Status.dataBreak | (write ? Status.write : Status.read);
    cpu.beforeInstruction.demandChanged();
  }
}
