import { ADDRESS_MASK, PAGE_SIZE } from '../bus/arena';
import type { BusDevice, Size } from '../bus/device';
import type { StateStore } from '../state-store';

export const SEMIHOSTING_START = 0x60000;
export const SEMIHOSTING_END = SEMIHOSTING_START + PAGE_SIZE;
const LONGEST_STRING = 4096;

/** The 16-bit ports, by offset. They are those of the piece-emu emulator, so that its programs run here. */
const Port = {
  character: 0x00,
  stringLow: 0x02,
  stringHigh: 0x04,
  exit: 0x08,
  cycles: 0x0c,
  logRegisters: 0x14,
  trace: 0x18,
  setBreakpoint: 0x1c,
  clearBreakpoint: 0x20,
  milliseconds: 0x24,
} as const;

export interface SemihostingHost {
  cycles(): number;
  milliseconds(): number;
  peekByte(address: number): number | undefined;
  print(byte: number): void;
  exit(code: number): void;
  logRegisters(): void;
  /** The breakpoints or the trace switch have changed. */
  debuggingChanged(): void;
}

type State = {
  stringLow: number;
  breakpointLow: number;
  /** Latched by a read. */
  cycles: number;
  milliseconds: number;
  tracing: boolean;
  breakpoints: number[];
};

function half(value: number, index: number): number {
  return Math.floor(value / 0x10000 ** index) % 0x10000;
}

/** Ports that exist only in emulation, through which firmware prints, measures time and ends. */
export class Semihosting implements BusDevice {
  // Programs in the wild store a whole string pointer here.
  readonly misalignedPort = SEMIHOSTING_START + Port.stringLow;
  readonly state: State;

  constructor(
    private readonly host: SemihostingHost,
    store: StateStore,
  ) {
    this.state = store.track<State>('semihosting', {
      stringLow: 0,
      breakpointLow: 0,
      cycles: 0,
      milliseconds: 0,
      tracing: false,
      breakpoints: [],
    });
  }

  reset(): void {
    Object.assign(this.state, { stringLow: 0, breakpointLow: 0, tracing: false, breakpoints: [] });
    this.host.debuggingChanged();
  }

  read(address: number, size: Size): number {
    const offset = address - SEMIHOSTING_START;
    if (offset === Port.cycles) this.state.cycles = this.host.cycles();
    if (offset === Port.milliseconds) this.state.milliseconds = this.host.milliseconds();
    return this.peek(address, size);
  }

  peek(address: number, size: Size): number {
    const offset = address - SEMIHOSTING_START;
    const cycles = offset === Port.cycles ? this.host.cycles() : this.state.cycles;
    const milliseconds = offset === Port.milliseconds ? this.host.milliseconds() : this.state.milliseconds;
    const port = (at: number): number => {
      if (at >= Port.cycles && at < Port.cycles + 8) return half(cycles, (at - Port.cycles) >> 1);
      return at >= Port.milliseconds && at < Port.milliseconds + 4
        ? half(milliseconds, (at - Port.milliseconds) >> 1)
        : 0;
    };
    if (size === 1) return (port(offset) >> (8 * (offset & 1))) & 0xff;
    return size === 2 ? port(offset) : port(offset) | (port(offset + 2) << 16);
  }

  write(address: number, size: Size, value: number): void {
    const offset = address - SEMIHOSTING_START;
    if (size === 4 && offset === Port.stringHigh) {
      this.printString(value);
      return;
    }
    this.writePort(offset, value & (size === 1 ? 0xff : 0xffff));
    if (size === 4) this.writePort(offset + 2, value >>> 16);
  }

  private writePort(offset: number, value: number): void {
    const { state, host } = this;
    switch (offset) {
      case Port.character:
        return host.print(value & 0xff);
      case Port.stringLow:
        state.stringLow = value;
        return;
      case Port.stringHigh:
        return this.printString((value << 16) | state.stringLow);
      case Port.exit:
        return host.exit(value);
      case Port.logRegisters:
        return host.logRegisters();
      case Port.trace:
        state.tracing = value !== 0;
        return host.debuggingChanged();
      case Port.setBreakpoint:
      case Port.clearBreakpoint:
        state.breakpointLow = value;
        return;
      case Port.setBreakpoint + 2:
      case Port.clearBreakpoint + 2: {
        const address = ((value << 16) | state.breakpointLow) & ADDRESS_MASK;
        state.breakpoints = state.breakpoints.filter((other) => other !== address);
        if (offset === Port.setBreakpoint + 2) state.breakpoints.push(address);
        return host.debuggingChanged();
      }
    }
  }

  private printString(address: number): void {
    for (let index = 0; index < LONGEST_STRING; index++) {
      const byte = this.host.peekByte((address + index) & ADDRESS_MASK);
      if (!byte) return;
      this.host.print(byte);
    }
  }
}
