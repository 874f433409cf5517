import type { BoardDescription } from './boards/board';
import { memoryBytesOf } from './bus/address-map';
import { Arena } from './bus/arena';
import { Bus } from './bus/bus';
import type { Size } from './bus/device';
import { nextMapped, peekBytes, peekValue, poke } from './bus/inspection';
import type { MemoryImage } from './bus/memory';
import { Cpu } from './cpu/cpu';
import { FetchUnit } from './cpu/fetch-unit';
import { Interpreter } from './cpu/interpreter';
import { REGISTER_NAMES, UNFINISHED_MAC } from './cpu/registers';
import { Semihosting, SEMIHOSTING_END, SEMIHOSTING_START } from './devices/semihosting';
import type { Input } from './inputs';
import { decode } from './isa/decode';
import { hex } from './isa/hex';
import { IoRegisters } from './registers/io-registers';
import { type SavedState, StateStore } from './state-store';
import type { Stop } from './stop';
import { Clock, rateOf } from './time/clock';
import { Scheduler } from './time/scheduler';

export interface Snapshot {
  readonly state: SavedState;
  readonly memory: Readonly<Record<string, MemoryImage>>;
}

const LIMIT: Stop = { reason: 'limit' };
const STUCK: Stop = { reason: 'stuck' };
/** A tick is half a period of the fastest clock that the PLL can make. */
const TICKS_PER_OSC3_CYCLE = 8;
/** A step gives up on a `mac` after this many rounds, since one can run for an hour. */
const MAC_ROUNDS_PER_STEP = 0x10000;

/** A chip on a board. It is deterministic: the same inputs at the same clock counts give the same run. */
export class Machine {
  readonly cpu: Cpu;
  onConsole: (byte: number) => void = () => {};
  onLog: (text: string) => void = () => {};
  private readonly store = new StateStore();
  private readonly state = this.store.track('machine', { cyclesAtReset: 0 });
  private readonly scheduler = new Scheduler(this.store);
  private readonly cpuClock = new Clock('cpu clock', this.store);
  private readonly io = new IoRegisters(this.store);
  private readonly ticksPerSecond: number;
  private readonly bus: Bus;
  private readonly fetchUnit: FetchUnit;
  private readonly interpreter: Interpreter;
  private readonly semihosting: Semihosting;
  private breakpoints: number[] = [];

  constructor(readonly board: BoardDescription) {
    const arena = new Arena(memoryBytesOf(board));
    this.ticksPerSecond = board.osc3Hz * TICKS_PER_OSC3_CYCLE;
    this.cpuClock.setRate(0, rateOf(this.cpuHz, this.ticksPerSecond));
    this.bus = new Bus(arena, board, this.io, () => this.catchUp());
    this.cpu = new Cpu(arena, this.bus, this.io, this.store);
    this.fetchUnit = new FetchUnit(this.cpu, this.bus);
    this.interpreter = new Interpreter(this.cpu, arena, this.bus, this.fetchUnit);
    this.scheduler.onEarlierAlarm = () => this.cpu.counter.endSlice();
    this.semihosting = new Semihosting(
      {
        cycles: () => this.cyclesSinceReset,
        milliseconds: () => Math.floor((this.scheduler.now * 1000) / this.ticksPerSecond),
        peekByte: (address) => this.peek(address, 1),
        print: (byte) => this.onConsole(byte),
        exit: (code) => this.cpu.requestStop({ reason: 'exit', code }),
        logRegisters: () =>
          this.onLog(REGISTER_NAMES.map((name) => `${name}=${hex(this.cpu.register(name))}`).join(' ')),
        debuggingChanged: () => this.setBreakpoints(this.breakpoints),
      },
      this.store,
    );
    this.cpu.beforeInstruction.listen({
      wanted: () => this.semihosting.state.tracing,
      notify: () => this.traceInstruction(),
    });
    if (board.semihosting)
      this.bus.map.attachToDebugArea(SEMIHOSTING_START, SEMIHOSTING_END, this.semihosting);
  }

  /** CPU clocks since power-on, standby included. A reset does not restart it, so it is a position in the run. */
  get cycles(): number {
    return this.cpu.counter.cycles;
  }

  get cyclesSinceReset(): number {
    return this.cycles - this.state.cyclesAtReset;
  }

  /** Instruction words run, each `ext` included. */
  get instructions(): number {
    return this.cpu.state.instructions;
  }

  get seconds(): number {
    return this.scheduler.now / this.ticksPerSecond;
  }

  get cpuHz(): number {
    return this.board.osc3Hz * this.board.pll;
  }

  /** Stores into ROM or RAM. Returns the first address that has neither. */
  load(address: number, bytes: Uint8Array): number | undefined {
    return this.bus.load(address, bytes);
  }

  /** A cold start through the reset vector, or at `entry`. */
  boot(entry?: number): void {
    this.reset(false);
    if (entry !== undefined) this.cpu.setRegister('pc', entry);
  }

  /** Runs until `cycles` reaches `untilCycle`, or something else stops it. */
  run(untilCycle: number): Stop {
    while (this.cycles < untilCycle) {
      const stop = this.advance(untilCycle);
      if (stop) return stop;
    }
    return LIMIT;
  }

  /** Runs one instruction word or one trap entry, or waits in standby for the next event. */
  step(): Stop {
    this.skipBreakpoint();
    if (this.cpu.mode !== 'running') return this.advance(Infinity) ?? LIMIT;
    let stop = this.advance(this.cycles + 1);
    for (let round = 1; !stop && this.cpu.s[UNFINISHED_MAC] !== 0 && round < MAC_ROUNDS_PER_STEP; round++) {
      stop = this.advance(this.cycles + 1);
    }
    return stop ?? LIMIT;
  }

  setBreakpoints(addresses: Iterable<number>): void {
    this.breakpoints = [...addresses];
    this.fetchUnit.setBreakpoints(this.breakpoints, this.semihosting.state.breakpoints);
    this.cpu.beforeInstruction.demandChanged();
  }

  /** Lets the next run leave a breakpoint at the PC. */
  skipBreakpoint(): void {
    this.fetchUnit.passBreakpoint();
  }

  peek(address: number, size: Size): number | undefined {
    return peekValue(this.bus, address, size);
  }

  /** Stops short at the first hole. */
  peekBytes(address: number, count: number): Uint8Array {
    return peekBytes(this.bus, address, count);
  }

  nextMapped(address: number): number | undefined {
    return nextMapped(this.bus, address);
  }

  /** Returns false if part of a write fell where nothing answers. */
  apply(input: Input): boolean {
    switch (input.kind) {
      case 'register':
        this.cpu.setRegister(input.name, input.value);
        return true;
      case 'memory':
        return poke(this.bus, input.address, input.bytes);
      case 'nmi':
        this.cpu.raiseNmi();
        return true;
      case 'reset':
        this.reset(input.hot);
        return true;
    }
  }

  snapshot(): Snapshot {
    return { state: this.store.save(), memory: this.bus.saveMemory() };
  }

  restore({ state, memory }: Snapshot): void {
    this.bus.restoreMemory(memory);
    this.store.restore(state);
    this.bus.configure();
    this.setBreakpoints(this.breakpoints);
    this.fetchUnit.forgetPassed();
    this.cpu.stop = undefined;
  }

  private reset(hot: boolean): void {
    this.io.reset(hot);
    this.bus.configure();
    this.semihosting.reset();
    this.cpu.reset();
    this.state.cyclesAtReset = this.cycles;
    this.fetchUnit.forgetPassed();
  }

  private catchUp(): void {
    this.scheduler.advanceTo(this.cpuClock.timeOf(this.cycles));
  }

  /** Does the next thing: a trap entry, a wait in standby, or a slice of instructions. */
  private advance(untilCycle: number): Stop | undefined {
    const { cpu } = this;
    const { counter } = cpu;
    const nextEvent = this.cpuClock.countReaching(this.scheduler.nextDue);
    const waiting = cpu.interruptWaiting;
    if (waiting && cpu.interruptible) {
      cpu.takeInterrupt();
    } else if (cpu.mode !== 'running') {
      if (nextEvent === Infinity) return STUCK;
      counter.skipTo(Math.min(untilCycle, nextEvent));
    } else {
      counter.beginSlice(waiting ? counter.cycles + 1 : Math.min(untilCycle, nextEvent));
      this.interpreter.run();
    }
    counter.endSlice();
    this.catchUp();
    const { stop } = cpu;
    cpu.stop = undefined;
    return stop;
  }

  private traceInstruction(): void {
    const word = this.peek(this.cpu.pc, 2) ?? 0;
    this.onLog(`${hex(this.cpu.pc)}: ${hex(word, 4)} ${decode(word)?.mnemonic ?? ''}`);
  }
}
