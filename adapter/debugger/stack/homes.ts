// Whether a variable is at its home, the one place that untracked debug data gives it.
import { fieldOf } from '../../../emulator/isa/form';
import type { Block } from '../../../toolchain/debug-info/model';
import type { ProgramIndex } from '../../../toolchain/program-index';
import type { Arrival } from './arguments';
import { ENTRY, type Flow, type Word, type Writers } from './flow';
import { RegisterLife } from './register-life';

/** `arriving`: a parameter is still where the caller put it. */
export type Presence = 'home' | 'arriving' | 'gone';

/** A word of the function. `inCall` is set if it is a call, and the callee is running. */
export interface Moment {
  readonly address: number;
  readonly inCall: boolean;
}

/** Up to a word of a variable. */
export interface Part {
  readonly size: number;
  readonly block: Block;
  readonly arrival: Arrival | undefined;
}

export class Homes {
  private readonly lives = new Map<number, RegisterLife>();
  private readonly stores = new Map<number, Writers | undefined>();

  constructor(
    private readonly flow: Flow,
    private readonly index: ProgramIndex,
  ) {}

  inRegister(register: number, part: Part, moment: Moment): Presence {
    const life = this.lifeOf(register);
    const writers = this.writersAt(life, moment);
    const copies = this.copiesOfArgument(register, part);
    const own =
      copies.length > 0
        ? copies.flatMap((copy) => life.webAround(copy).writers)
        : life.writesOfVariable(part.block.ranges, this.index);
    if (writers.length > 0 && writers.every((writer) => own.includes(writer))) return 'home';
    const unwritten = writers.length === 1 && writers[0] === ENTRY;
    return unwritten && copies.length > 0 ? this.stillArriving(part, moment) : 'gone';
  }

  /** For a parameter that the function stores in its own frame. */
  inFrame(stackOffset: number, part: Part, moment: Moment): Presence {
    const { flow } = this;
    if (!this.stores.has(stackOffset)) {
      const isStore = (word: Word): boolean =>
        word.form.operation === 'store' && word.stackOffset === stackOffset;
      this.stores.set(
        stackOffset,
        [...flow.words.values()].some(isStore) ? flow.lastWriters(isStore) : undefined,
      );
    }
    const writers = this.stores.get(stackOffset)?.get(moment.address);
    if (writers ? !writers.has(ENTRY) : moment.address >= flow.bodyStart) return 'home';
    return writers && writers.size > 1 ? 'gone' : this.stillArriving(part, moment);
  }

  private lifeOf(register: number): RegisterLife {
    let life = this.lives.get(register);
    if (!life) this.lives.set(register, (life = new RegisterLife(this.flow, register)));
    return life;
  }

  private writersAt(life: RegisterLife, { address, inCall }: Moment): number[] {
    const { words } = this.flow;
    const last = inCall ? words.get(words.get(address)?.form.delayed ? address + 2 : address) : undefined;
    return last && life.isWrittenBy(last) ? [last.address] : [...(life.writers.get(address) ?? [])];
  }

  private stillArriving({ arrival }: Part, moment: Moment): Presence {
    if (!arrival) return 'gone';
    if ('stackOffset' in arrival) return 'arriving';
    return !moment.inCall && this.lifeOf(arrival.register).isUntouchedAt(moment.address)
      ? 'arriving'
      : 'gone';
  }

  /** The words that put a parameter's first value into a register. */
  private copiesOfArgument(register: number, { arrival, size }: Part): number[] {
    if (!arrival) return [];
    const loads = [...this.flow.words.values()].filter(
      ({ form, word }) =>
        ['move', 'extend', 'load'].includes(form.operation) &&
        fieldOf(form.operands[0], word) === register &&
        form.size >= size,
    );
    if ('stackOffset' in arrival)
      return loads
        .filter(({ stackOffset }) => stackOffset === arrival.stackOffset)
        .map(({ address }) => address);
    const source = this.lifeOf(arrival.register);
    const copies = loads
      .filter(
        ({ form, word }) =>
          form.operands[1].kind === 'register' && fieldOf(form.operands[1], word) === arrival.register,
      )
      .map(({ address }) => address)
      .filter((address) => source.isUntouchedAt(address));
    // The named arguments of a variadic function may come on the stack, whatever their number.
    const fromStack =
      source.webAround(ENTRY).readers.length === 0 && loads.some(({ stackOffset = 0 }) => stackOffset > 0);
    return register === arrival.register && !fromStack ? [ENTRY, ...copies] : copies;
  }
}
