import { ADDRESS_MASK, type Arena } from '../bus/arena';
import type { Bus } from '../bus/bus';
import { READ_NEXT_WORD, READ_VECTOR, READ_WORD, WRITE_NEXT_WORD, WRITE_WORD } from '../bus/timing';
import type { Hazard } from '../isa/hazards';
import type { Field, IoRegisters } from '../registers/io-registers';
import { Vector, VECTOR_COUNT } from '../registers/vectors';
import { Signal } from '../signal';
import type { StateStore } from '../state-store';
import type { Stop } from '../stop';
import { CycleCounter } from '../time/cycle-counter';
import { DataPort } from './data-port';
import {
  BUDGET,
  DELAYED,
  EXT_COUNT,
  EXT_PREFIX,
  FLAG_IE,
  IL_SHIFT,
  PC,
  PC_MASK,
  PSR,
  PSR_MASK,
  REGISTER_NAMES,
  type RegisterName,
  REQUEST_LEVEL,
  SP,
  SP_MASK,
  STATE_SLOTS,
  UNFINISHED_MAC,
} from './registers';

export type CpuMode = 'running' | 'halt' | 'halt2' | 'sleep';

type NmiSource = 'NMI' | 'watchdog';

type CpuState = {
  mode: CpuMode;
  instructions: number;
  spWritten: boolean;
  nmiLatched: boolean;
  nmiSource: NmiSource;
  requestVector: number;
  requestSource: string;
  debugMode: boolean;
  /** After `retd`, no trap is accepted until an instruction has run. */
  shielded: boolean;
  trapCount: number;
  /** How often each vector has been taken since power-on. */
  vectorCounts: number[];
  /** The SP, the vector and the interrupt source (or '') of recent traps, oldest first. */
  trapFrames: number[];
  trapVectors: number[];
  trapSources: string[];
  /** The frames of the handlers that have not returned, outermost first. */
  openTraps: number[];
};

const TRAP_CLOCKS = 10;
const EXT_OPCODE = 0xc000;
/** Enough for deep nesting and one frame for each task of an RTOS. */
const REMEMBERED_TRAPS = 64;
/** The debug exception's vector, saved PC and saved R0, as an on-target monitor has them. */
const DEBUG_AREA = { vector: 0, pc: 8, r0: 12 };

/** The S1C33000 core apart from its instructions: registers, traps and standby. */
export class Cpu {
  readonly s: Int32Array;
  readonly counter: CycleCounter;
  readonly port: DataPort;
  /** Set by whatever wants the machine to return. */
  stop: Stop | undefined;
  readonly state: CpuState;
  /** For a debugger: `brk` stops the machine like a breakpoint, and then does nothing. */
  stopsOnBrk = false;
  readonly brkExecuted = new Signal();
  /** The PC is on the word that has it. */
  readonly hazard = new Signal<Hazard>();
  /** Standby or debug mode was entered or left. */
  readonly modeChanged = new Signal();
  readonly nmiRaised = new Signal();
  /** A trap other than `int` is about to be entered, and has cost nothing yet. */
  readonly trapBeginning = new Signal();
  /** A trap was entered, through this vector. */
  readonly trapped = new Signal<number>();
  /** `reti` or `ld.w %psr` has replaced the PSR; the PC is still on it. */
  readonly psrWritten = new Signal();
  /** While this is wanted, the machine runs one word at a time, and so slowly. */
  readonly beforeInstruction = new Signal();
  private readonly trapTable: { low: Field; high: Field };
  private readonly deepHalt: Field;

  constructor(
    arena: Arena,
    private readonly bus: Bus,
    io: IoRegisters,
    store: StateStore,
  ) {
    this.s = store.trackArray('cpu registers', new Int32Array(arena.buffer, 0, STATE_SLOTS));
    this.counter = new CycleCounter(this.s, store);
    this.port = new DataPort(this.s, arena, bus);
    this.trapTable = { low: io.field('TTBR1'), high: io.field('TTBR2') };
    this.deepHalt = io.field('HLT2OP');
    this.state = store.track<CpuState>('cpu', {
      mode: 'running',
      instructions: 0,
      spWritten: false,
      nmiLatched: false,
      nmiSource: 'NMI',
      requestVector: 0,
      requestSource: '',
      debugMode: false,
      shielded: false,
      trapCount: 0,
      vectorCounts: new Array<number>(VECTOR_COUNT).fill(0),
      trapFrames: [],
      trapVectors: [],
      trapSources: [],
      openTraps: [],
    });
  }

  get pc(): number {
    return this.s[PC];
  }

  get mode(): CpuMode {
    return this.state.mode;
  }

  get trapCount(): number {
    return this.state.trapCount;
  }

  /** The `ext` instructions that the next one will use. */
  get extWords(): number[] {
    const prefix = this.s[EXT_PREFIX];
    return [EXT_OPCODE | (prefix >> 13), EXT_OPCODE | (prefix & 0x1fff)].slice(2 - this.s[EXT_COUNT]);
  }

  /** Where execution goes on, while the PC is in a delay slot. */
  get delayedTarget(): number | undefined {
    return this.s[DELAYED] === 0 ? undefined : this.s[DELAYED] & PC_MASK;
  }

  get trapTableBase(): number {
    return (this.trapTable.high.value << 16) | (this.trapTable.low.value << 10);
  }

  /** The vector of the latest trap that left its frame at `sp`. */
  trapAt(sp: number): number | undefined {
    return this.state.trapVectors[this.state.trapFrames.indexOf(sp)];
  }

  /** What raised that trap, if it was an interrupt: sources can share a vector. */
  trapSourceAt(sp: number): string | undefined {
    return this.state.trapSources[this.state.trapFrames.indexOf(sp)] || undefined;
  }

  register(name: RegisterName): number {
    return this.s[REGISTER_NAMES.indexOf(name)] >>> 0;
  }

  setRegister(name: RegisterName, value: number): void {
    if (name !== 'pc') {
      this.writeSlot(REGISTER_NAMES.indexOf(name), value);
      return;
    }
    this.jump(value);
    this.setMode('running');
  }

  /** Writes a general or special register, keeping only the bits that it has. */
  writeSlot(slot: number, value: number): void {
    if (slot === PSR) {
      this.s[PSR] = value & PSR_MASK;
      this.psrWritten.emit();
      if (this.interruptWaiting) this.counter.endSlice();
    } else if (slot === SP) {
      this.s[SP] = value & SP_MASK;
      this.state.spWritten = true;
    } else {
      this.s[slot] = value;
    }
  }

  reset(): void {
    this.s[PSR] = 0;
    Object.assign(this.state, { mode: 'running', spWritten: false, nmiLatched: false, debugMode: false });
    Object.assign(this.state, { shielded: false, trapFrames: [], trapVectors: [], trapSources: [] });
    this.state.openTraps = [];
    this.jump(this.bus.peek(this.trapTableBase, 4) ?? 0);
  }

  requestStop(stop: Stop): void {
    // A watchpoint on the exit port must not hide the exit.
    if (!this.stop || stop.reason === 'exit') this.stop = stop;
    this.counter.endSlice();
  }

  raiseNmi(source: NmiSource = 'NMI'): void {
    if (!this.state.spWritten) return;
    if (!this.state.nmiLatched) {
      this.state.nmiSource = source;
      this.nmiRaised.emit();
    }
    this.state.nmiLatched = true;
    this.counter.endSlice();
  }

  /** The interrupt controller's best request; level 0 is none. */
  request(level: number, vector: number, source = ''): void {
    this.s[REQUEST_LEVEL] = level;
    this.state.requestVector = vector;
    this.state.requestSource = source;
    if (this.interruptWaiting) this.counter.endSlice();
  }

  /** Whether the PSR admits a maskable request of this level. */
  admits(level: number): boolean {
    return (this.s[PSR] & FLAG_IE) !== 0 && level > this.s[PSR] >> IL_SHIFT;
  }

  /** Whether an interrupt will be taken as soon as an instruction boundary permits. */
  get interruptWaiting(): boolean {
    return (this.admits(this.s[REQUEST_LEVEL]) || this.state.nmiLatched) && !this.state.debugMode;
  }

  /** False inside an `ext` sequence, before a delay slot and just after `retd`. */
  get interruptible(): boolean {
    return this.s[EXT_COUNT] === 0 && this.s[DELAYED] === 0 && !this.state.shielded;
  }

  takeInterrupt(): void {
    const { s, state } = this;
    if (state.nmiLatched) {
      state.nmiLatched = false;
      this.trap(Vector.nmi, s[PC]);
    } else {
      this.trap(state.requestVector, s[PC], s[REQUEST_LEVEL]);
    }
  }

  /** A trap that no instruction has paid for costs what `int` does. */
  chargeTrap(): void {
    this.s[BUDGET] -= TRAP_CLOCKS;
    this.port.selectCode(this.s[PC]);
    this.port.chargeFetch(0);
  }

  trap(vector: number, returnAddress: number, level?: number): void {
    this.trapBeginning.emit();
    this.chargeTrap();
    this.enterTrap(vector, returnAddress, level);
  }

  enterTrap(vector: number, returnAddress: number, level = this.s[PSR] >> IL_SHIFT): void {
    const { s, port } = this;
    port.chargeFetch();
    port.push(returnAddress, WRITE_WORD);
    port.push(s[PSR], WRITE_NEXT_WORD);
    s[PSR] = (s[PSR] & 0xff & ~FLAG_IE) | (level << IL_SHIFT);
    this.jump(port.read((this.trapTableBase + 4 * vector) & ADDRESS_MASK, 4, READ_VECTOR));
    this.rememberTrap(vector);
    this.trapped.emit(vector);
  }

  returnFromTrap(): void {
    const { port } = this;
    port.chargeFetch();
    const psr = port.pop(READ_WORD);
    const target = port.pop(READ_NEXT_WORD);
    this.state.openTraps.pop();
    this.writeSlot(PSR, psr);
    this.jump(target);
  }

  executeBrk(next: number): void {
    if (this.state.debugMode) {
      this.jump(next);
      return;
    }
    this.brkExecuted.emit();
    this.enterDebugMode(next);
  }

  enterDebugMode(returnAddress: number): void {
    const { port, state } = this;
    // First, so that the entry's own accesses cannot raise a data break.
    state.debugMode = true;
    port.chargeFetch();
    port.write(DEBUG_AREA.pc, 4, WRITE_WORD, returnAddress);
    port.write(DEBUG_AREA.r0, 4, WRITE_NEXT_WORD, this.s[0]);
    this.jump(port.read(DEBUG_AREA.vector, 4, READ_VECTOR));
    this.announceMode();
  }

  leaveDebugMode(): void {
    const { port, state } = this;
    port.chargeFetch();
    this.s[0] = port.read(DEBUG_AREA.r0, 4, READ_WORD);
    this.jump(port.read(DEBUG_AREA.pc, 4, READ_NEXT_WORD));
    state.debugMode = false;
    state.shielded = true;
    this.beforeInstruction.demandChanged();
    this.announceMode();
  }

  enterStandby(instruction: 'halt' | 'slp'): void {
    const haltMode = this.deepHalt.isSet ? 'halt2' : 'halt';
    this.setMode(instruction === 'slp' ? 'sleep' : haltMode);
  }

  setMode(mode: CpuMode): void {
    if (mode === this.state.mode) return;
    this.state.mode = mode;
    this.announceMode();
  }

  private announceMode(): void {
    this.counter.endSlice();
    this.bus.catchUp();
    this.modeChanged.emit();
  }

  /** Goes somewhere else, dropping whatever the present instruction stream had pending. */
  private jump(target: number): void {
    const { s } = this;
    s[PC] = target & PC_MASK;
    s[EXT_COUNT] = s[EXT_PREFIX] = s[DELAYED] = s[UNFINISHED_MAC] = 0;
  }

  /** A handler whose frame the stack has given up was left without `reti`. */
  private openTrap(): void {
    const { openTraps } = this.state;
    while (openTraps.length > 0 && openTraps[openTraps.length - 1] <= this.s[SP]) openTraps.pop();
    if (openTraps.push(this.s[SP]) > REMEMBERED_TRAPS) openTraps.shift();
  }

  private rememberTrap(vector: number): void {
    const { trapFrames, trapVectors, trapSources, nmiSource, requestVector, requestSource } = this.state;
    const source = vector === Vector.nmi ? nmiSource : vector === requestVector ? requestSource : '';
    this.state.trapCount++;
    this.state.vectorCounts[vector]++;
    this.openTrap();
    if (trapFrames.at(-1) === this.s[SP]) {
      trapVectors[trapVectors.length - 1] = vector;
      trapSources[trapSources.length - 1] = source;
      return;
    }
    const stale = trapFrames.indexOf(this.s[SP]);
    if (stale >= 0 || trapFrames.length === REMEMBERED_TRAPS) {
      trapFrames.splice(Math.max(stale, 0), 1);
      trapVectors.splice(Math.max(stale, 0), 1);
      trapSources.splice(Math.max(stale, 0), 1);
    }
    trapFrames.push(this.s[SP]);
    trapVectors.push(vector);
    trapSources.push(source);
  }
}
