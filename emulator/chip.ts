import type { BoardDescription } from './boards/board';
import { ClockSwitch } from './boards/clock-switch';
import { pulledUpPins, wireUp } from './boards/wiring';
import { memoryBytesOf } from './bus/address-map';
import { Arena } from './bus/arena';
import { Bus } from './bus/bus';
import { Checks } from './checks/checks';
import { watchClocks } from './checks/watch-clocks';
import { watchCpu } from './checks/watch-cpu';
import { watchInterrupts } from './checks/watch-interrupts';
import { Cpu } from './cpu/cpu';
import { Adc } from './peripherals/adc';
import { BusArbiter } from './peripherals/bcu/bus-arbiter';
import { ClockGenerator } from './peripherals/clock-generator';
import { ClockTimer } from './peripherals/clock-timer';
import type { Core, Peripheral } from './peripherals/core';
import { DebugUnit } from './peripherals/debug-unit';
import { Dma } from './peripherals/dma/dma';
import { InterruptController } from './peripherals/interrupt-controller';
import { PortInterrupts } from './peripherals/port-interrupts';
import { Prescaler } from './peripherals/prescaler';
import { SerialInterface } from './peripherals/serial/serial-interface';
import { Standby } from './peripherals/standby';
import { Timers } from './peripherals/timers/timers';
import { Pins } from './pins/pins';
import { IoRegisters } from './registers/io-registers';
import { StateStore } from './state-store';
import { Scheduler } from './time/scheduler';

/** Puts the blocks together. The order in which they are made is the order of alarms that fall together. */
export class Chip implements Core {
  readonly store = new StateStore();
  readonly scheduler = new Scheduler(this.store);
  readonly io: IoRegisters = new IoRegisters(this.store, () => this.cpu.pc);
  readonly checks: Checks = new Checks(() => this.cpu.pc);
  /** Its `pll` and `busRatio` are those of the moment. */
  readonly board: BoardDescription;
  readonly arena: Arena;
  readonly bus: Bus;
  readonly cpu: Cpu;
  readonly pins: Pins;
  readonly clocks: ClockGenerator;
  readonly prescaler: Prescaler;
  readonly itc: InterruptController;
  readonly standby: Standby;
  readonly timers: Timers;
  readonly serial: SerialInterface;
  readonly adc: Adc;
  readonly dma: Dma;
  readonly arbiter: BusArbiter;
  readonly debugUnit: DebugUnit;
  private readonly peripherals: Peripheral[];

  constructor(description: BoardDescription, forTranslator: boolean) {
    const clockSwitch =
      description.clockSwitch && new ClockSwitch(description, description.clockSwitch, this.store);
    const board = (this.board = clockSwitch?.board ?? description);
    this.arena = new Arena(memoryBytesOf(board), forTranslator);
    this.bus = new Bus(this.arena, board, this.io, this.store, () => this.catchUp());
    this.cpu = new Cpu(this.arena, this.bus, this.io, this.store);
    this.scheduler.onEarlierAlarm = () => this.cpu.counter.endSlice();
    this.store.afterRestore(() => this.bus.configure());
    this.pins = new Pins(this.io, this.store, pulledUpPins(board));
    this.peripherals = [
      (this.clocks = new ClockGenerator(this)),
      (this.prescaler = new Prescaler(this)),
      (this.itc = new InterruptController(this)),
      (this.standby = new Standby(this)),
      (this.timers = new Timers(this)),
      new ClockTimer(this),
      (this.serial = new SerialInterface(this, this.timers.baudClocks)),
      (this.adc = new Adc(this)),
      (this.dma = new Dma(this)),
      (this.arbiter = new BusArbiter(this)),
      (this.debugUnit = new DebugUnit(this)),
      this.pins,
      new PortInterrupts(this),
      watchCpu(this),
      watchInterrupts(this),
      watchClocks(this, this.standby),
    ];
    this.store.afterRestore(() => this.pins.resume());
    this.reset(false);
    clockSwitch?.attach(this);
    wireUp(this);
  }

  reset(hot: boolean): void {
    this.io.reset(hot);
    this.bus.configure();
    this.cpu.reset();
    this.checks.whileMuted(() => {
      for (const peripheral of this.peripherals) peripheral.reset(hot);
    });
  }

  /** Brings every device to the CPU's time. */
  catchUp(): void {
    this.scheduler.advanceTo(this.clocks.cpuClock.timeOf(this.cpu.counter.cycles));
  }
}
