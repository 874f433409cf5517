import { consoleChannel } from '../emulator/boards/board';
import type { Machine } from '../emulator/machine';

/** How long busy peripherals get to produce output while the CPU sleeps for good, in emulated seconds. */
const GRACE_SECONDS = 1;
/** The HSDMA trigger code for "receive buffer full", which means channel 0 on the even HSDMA channels and 1 on the odd. */
const RECEIVE_TRIGGER = 10;

/** Tells when a run has nothing left to do but wait for standard input, though peripherals keep time passing. */
export class Idleness {
  private since = 0;
  private instructions = 0;
  private backlog = 0;

  constructor(private readonly machine: Machine) {}

  get inputCouldEnd(): boolean {
    const fromInput = this.inputFactors();
    return this.machine.chip.standby.wakers.some(({ info }) => fromInput.includes(info.id));
  }

  /** Call after each slice. */
  lasts(printed: boolean): boolean {
    const { machine } = this;
    const backlog = machine.chip.serial.backlog(consoleChannel(machine.board));
    const active = printed || machine.instructions !== this.instructions || backlog !== this.backlog;
    this.instructions = machine.instructions;
    this.backlog = backlog;
    if (active || !machine.asleepButFor(this.inputFactors())) this.restart();
    return machine.seconds - this.since >= GRACE_SECONDS;
  }

  restart(): void {
    this.since = this.machine.seconds;
  }

  /** The interrupt factors that only a received byte raises. */
  private inputFactors(): string[] {
    const { io } = this.machine.chip;
    const serial = consoleChannel(this.machine.board);
    const transfers = [0, 1, 2, 3].filter(
      (channel) => channel % 2 === serial && io.field(`HSD${channel}S`).value === RECEIVE_TRIGGER,
    );
    return [`SRX${serial}`, `SERR${serial}`, ...transfers.map((channel) => `HDM${channel}`)];
  }
}
