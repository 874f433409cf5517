import type { BoardDescription } from '../boards/board';
import type { Arena } from '../bus/arena';
import type { Bus } from '../bus/bus';
import type { Checks } from '../checks/checks';
import type { Cpu } from '../cpu/cpu';
import type { Pins } from '../pins/pins';
import type { IoRegisters } from '../registers/io-registers';
import type { StateStore } from '../state-store';
import type { Scheduler } from '../time/scheduler';
import type { ClockGenerator } from './clock-generator';
import type { InterruptController } from './interrupt-controller';
import type { Prescaler } from './prescaler';

/** What peripherals are built on. Each picks the parts that it needs. */
export interface Core {
  readonly board: BoardDescription;
  readonly store: StateStore;
  readonly scheduler: Scheduler;
  readonly io: IoRegisters;
  readonly arena: Arena;
  readonly bus: Bus;
  readonly cpu: Cpu;
  readonly checks: Checks;
  readonly pins: Pins;
  readonly clocks: ClockGenerator;
  readonly prescaler: Prescaler;
  readonly itc: InterruptController;
}

export interface Peripheral {
  /** Called once the registers hold their reset values; also at power-on. */
  reset(hot: boolean): void;
}

/** Something that takes the bus from the CPU, between two instruction words. */
export interface BusMaster {
  /** When this becomes true, end the CPU's slice. */
  readonly wantsBus: boolean;
  /** Counts down the slice's budget, until the work is done or the budget is. Must make progress. */
  useBus(): void;
}
