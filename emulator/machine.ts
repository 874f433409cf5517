import type { BoardDescription } from './boards/board';
import type { Size } from './bus/device';
import { nextMapped, peekBytes, peekValue, poke } from './bus/inspection';
import type { MemoryImage } from './bus/memory';
import { Chip } from './chip';
import type { Cpu } from './cpu/cpu';
import { FetchUnit } from './cpu/fetch-unit';
import { Interpreter } from './cpu/interpreter';
import { UNFINISHED_MAC } from './cpu/registers';
import { Button } from './devices/button';
import { attachFlashes, type Flash } from './devices/flash';
import { Lcd } from './devices/lcd';
import { ResetCircuit } from './devices/reset-circuit';
import type { Semihosting } from './devices/semihosting';
import type { SimulatedIo } from './devices/simulated-io';
import { Speaker } from './devices/speaker';
import { Stimulus } from './devices/stimulus';
import { attachSemihosting, attachSimulatedIo } from './host-services';
import type { Input, TimedInput } from './inputs';
import type { SavedState } from './state-store';
import type { Stop } from './stop';
import { Translator } from './translator/translator';

export interface Snapshot {
  readonly state: SavedState;
  readonly memory: Readonly<Record<string, MemoryImage>>;
}

export const ENGINES = ['translator', 'interpreter'] as const;
export type Engine = (typeof ENGINES)[number];

export interface MachineOptions {
  /** The translator by default. They differ in nothing but speed. */
  readonly engine?: Engine;
  /** How many jumps to an address get it translated. */
  readonly hotAfter?: number;
}

const LIMIT: Stop = { reason: 'limit' };
const STUCK: Stop = { reason: 'stuck' };
/** A step gives up on a `mac` or a DMA transfer after this many rounds, since one can run for an hour. */
const ROUNDS_PER_STEP = 0x10000;

/** A chip on a board. It is deterministic: the same inputs at the same clock counts give the same run. */
export class Machine {
  readonly chip: Chip;
  readonly cpu: Cpu;
  /** Undefined if the interpreter was asked for, or the host forbids generating code. */
  readonly translator: Translator | undefined;
  readonly simulatedIo: SimulatedIo;
  readonly buttons: readonly Button[];
  readonly flashes: readonly Flash[];
  readonly display: Lcd | undefined;
  readonly speaker: Speaker | undefined;
  onConsole: (byte: number) => void = () => {};
  onLog: (text: string) => void = () => {};
  private readonly state: { cyclesAtReset: number };
  private readonly fetchUnit: FetchUnit;
  private readonly interpreter: Interpreter;
  private readonly semihosting: Semihosting;
  private readonly resetCircuit: ResetCircuit;
  private readonly stimulus: Stimulus;
  private breakpoints: number[] = [];

  constructor(
    readonly board: BoardDescription,
    { engine = 'translator', hotAfter }: MachineOptions = {},
  ) {
    const chip = (this.chip = new Chip(board, engine === 'translator'));
    const cpu = (this.cpu = chip.cpu);
    this.state = chip.store.track('machine', { cyclesAtReset: 0 });
    this.fetchUnit = new FetchUnit(cpu, chip.bus);
    this.interpreter = new Interpreter(cpu, chip.arena, chip.bus, this.fetchUnit);
    this.translator = Translator.create(chip, this.interpreter, this.fetchUnit, hotAfter);
    this.resetCircuit = new ResetCircuit(chip);
    this.stimulus = new Stimulus(chip, (input) => this.deliver(input));
    this.buttons = (board.buttons ?? []).map((button) => new Button(chip, button));
    this.flashes = attachFlashes(chip);
    this.display = board.display && new Lcd(chip, board.display);
    this.speaker = board.speaker && new Speaker(chip, board.speaker);
    this.simulatedIo = attachSimulatedIo(this, this.fetchUnit);
    this.semihosting = attachSemihosting(this, () => this.setBreakpoints(this.breakpoints));
  }

  get engine(): Engine {
    return this.translator ? 'translator' : 'interpreter';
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
    return this.chip.scheduler.now / this.chip.clocks.ticksPerSecond;
  }

  /** All that was given to `play`, which no snapshot holds. */
  get stimulusInputs(): readonly TimedInput[] {
    return this.stimulus.inputs;
  }

  get cpuHz(): number {
    return this.chip.clocks.cpuHz;
  }

  /** In standby that no other interrupt factor is set up to end, with no stimulus to come. Peripherals may still be busy. */
  asleepButFor(factorIds: readonly string[]): boolean {
    return (
      this.cpu.mode !== 'running' && !this.chip.standby.canEndWithout(factorIds) && this.stimulus.finished
    );
  }

  /** Stores into ROM or RAM. Returns the first address that has neither. */
  load(address: number, bytes: Uint8Array): number | undefined {
    return this.chip.bus.load(address, bytes);
  }

  /** A cold start through the reset vector, or at `entry`. */
  boot(entry?: number): void {
    this.reset(false);
    if (entry !== undefined) this.cpu.setRegister('pc', entry);
  }

  play(stimulus: readonly TimedInput[]): void {
    this.stimulus.play(stimulus);
    this.settle();
  }

  /**
   * Runs until `cycles` reaches `untilCycle`, or something else stops it. With `patient`, time goes on
   * passing in a standby that only an input can end, where the run would otherwise stop as stuck.
   */
  run(untilCycle: number, patient = false): Stop {
    while (this.cycles < untilCycle) {
      const stop = this.advance(untilCycle, patient);
      if (stop) return stop;
    }
    return LIMIT;
  }

  /**
   * Runs one instruction word or trap entry, after any DMA that is in its way; or waits for the next event.
   * It breaks off at `untilCycle`, up to which time passes in any standby.
   */
  step(untilCycle = Infinity): Stop {
    const { cpu, instructions } = this;
    const { trapCount } = cpu;
    for (let round = 0; round < ROUNDS_PER_STEP && this.cycles < untilCycle; round++) {
      this.skipBreakpoint();
      const inMac = cpu.s[UNFINISHED_MAC] !== 0;
      const waits = !this.poll();
      const stop = this.advance(waits ? untilCycle : this.cycles + 1, untilCycle !== Infinity);
      if (stop) return stop;
      const ran = (inMac || this.instructions !== instructions) && cpu.s[UNFINISHED_MAC] === 0;
      if (waits || ran || cpu.trapCount !== trapCount) break;
    }
    return LIMIT;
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
    return peekValue(this.chip.bus, address, size);
  }

  /** Stops short at the first hole. */
  peekBytes(address: number, count: number): Uint8Array {
    return peekBytes(this.chip.bus, address, count);
  }

  nextMapped(address: number): number | undefined {
    return nextMapped(this.chip.bus, address);
  }

  /** Returns false if part of a write fell where nothing answers. */
  apply(input: Input): boolean {
    const complete = this.chip.checks.whileMuted(() => {
      if (input.kind === 'memory') return poke(this.chip.bus, input.address, input.bytes);
      if (input.kind === 'register') this.cpu.setRegister(input.name, input.value);
      else if (input.kind === 'simulatedIo') this.simulatedIo.answer(input.bytes);
      else if (input.kind === 'button') this.buttons[input.index].setPressed(input.pressed);
      else this.deliver(input);
      return true;
    });
    this.settle();
    return complete;
  }

  snapshot(): Snapshot {
    return { state: this.chip.store.save(), memory: this.chip.bus.saveMemory() };
  }

  restore({ state, memory }: Snapshot): void {
    this.chip.bus.restoreMemory(memory);
    this.chip.store.restore(state);
    this.setBreakpoints(this.breakpoints);
    this.fetchUnit.forgetPassed();
    this.cpu.stop = undefined;
  }

  private deliver(input: TimedInput['input']): void {
    const { pins, adc, serial } = this.chip;
    switch (input.kind) {
      case 'pin':
        return pins.pin(input.pin).driveFromOutside(input.level);
      case 'voltage':
        return adc.setVoltage(input.channel, input.volts);
      case 'serial':
        return serial.feed(input.channel, input.bytes, input.overrun ?? false);
      case 'nmi':
        return this.cpu.raiseNmi();
      case 'reset':
        return this.resetCircuit.request(input.hot);
    }
  }

  private reset(hot: boolean): void {
    this.chip.reset(hot);
    this.semihosting.reset();
    this.state.cyclesAtReset = this.cycles;
    this.fetchUnit.forgetPassed();
  }

  /** Ends the slice, and lets everything happen that is due by now. */
  private settle(): void {
    this.cpu.counter.endSlice();
    this.chip.catchUp();
    const reset = this.resetCircuit.take();
    if (reset) this.reset(reset === 'hot');
  }

  /** Ends standby if it is time to. Returns whether the CPU or a bus master has something to do. */
  poll(): boolean {
    const { cpu, arbiter, dma, standby } = this.chip;
    if (arbiter.held || this.resetCircuit.held) return false;
    if (cpu.mode === 'running') return true;
    const { wantsBus } = dma;
    return standby.poll(wantsBus) && (wantsBus || arbiter.wantsBus || this.cpu.mode === 'running');
  }

  /** Does the next thing: a wait, a bus master's turn, a trap entry or a slice of instructions. */
  private advance(untilCycle: number, patient: boolean): Stop | undefined {
    const { cpu, arbiter, dma, clocks, scheduler } = this.chip;
    const active = this.poll();
    const nextEvent = clocks.cpuClock.countReaching(scheduler.nextDue);
    const deadline = Math.min(untilCycle, nextEvent);
    const master = arbiter.wantsBus ? arbiter : dma.wantsBus && dma;
    if (!active) {
      if (nextEvent === Infinity && !patient) return STUCK;
      cpu.counter.skipTo(deadline);
    } else if (master) {
      cpu.counter.beginSlice(deadline);
      master.useBus();
    } else if (cpu.interruptWaiting && cpu.interruptible) {
      if (!this.chip.debugUnit.takeException()) cpu.takeInterrupt();
    } else {
      cpu.counter.beginSlice(cpu.interruptWaiting ? this.cycles + 1 : deadline);
      if (this.translator) this.translator.run();
      else this.interpreter.run();
    }
    this.settle();
    const { stop } = cpu;
    cpu.stop = undefined;
    return stop;
  }
}
