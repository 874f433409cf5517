import type { Bus } from '../bus/bus';
import { CLOCK, EXIT_SLOT, HANDLE_BITS, Local } from './abi';
import { Flags } from './flags';
import { GuestRegisters } from './guest-registers';
import type { Step } from './step';
import { Code, Op } from './wasm';

/** A place where a unit hands a step to the interpreter, and what it has run but not yet charged. */
export interface Exit {
  readonly step: Step;
  readonly cause: 'deadline' | 'access' | 'operand';
  readonly clocks: number;
  readonly words: number;
  taken: number;
}

/** What the parts that emit a unit share: the code, what is known at its end, and the fuel still to charge. */
export class Emitter {
  readonly code = new Code();
  readonly registers = new GuestRegisters(this.code);
  readonly flags = new Flags(this.code);
  readonly costs: Uint8Array;
  readonly exits: Exit[] = [];
  /** Run since the fuel was last charged. */
  clocks = 0;
  words = 0;

  constructor(
    readonly unit: number,
    readonly bus: Bus,
  ) {
    this.costs = bus.timing.costs;
  }

  beginBlock(): void {
    this.registers.forget();
    this.flags.forget();
    this.clocks = this.words = 0;
  }

  count(step: Step): void {
    this.clocks += step.clocks;
    this.words += step.words;
  }

  /** Pushes the fuel as it is after all that has been counted, and these further clocks. */
  pushFuel(clocks = 0): Code {
    return this.code
      .get(Local.fuel)
      .const64(this.words - (this.clocks + clocks) * CLOCK)
      .op(Op.add64);
  }

  /** Takes a number of clocks from the stack, and the fuel from beneath it, and charges them. */
  chargeFromStack(): void {
    this.code.op(Op.widenU).const64(32).op(Op.shl64).op(Op.sub64).set(Local.fuel);
  }

  /** Leaves in front of a step, which must not have been counted yet, if the value on the stack is not 0. */
  exitIf(step: Step, cause: Exit['cause']): void {
    const { code } = this;
    code.open(Op.if);
    code.storeConstantAt(4 * EXIT_SLOT, (this.unit << HANDLE_BITS) | this.exits.length);
    code.get(Local.fuel).op(Op.return).close();
    this.exits.push({ step, cause, clocks: this.clocks, words: this.words, taken: 0 });
  }

  requireClocks(step: Step, clocks: number): void {
    this.code
      .get(Local.fuel)
      .const64((this.clocks + clocks) * CLOCK)
      .op(Op.ltS64);
    this.exitIf(step, 'deadline');
  }
}
