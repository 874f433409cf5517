import { Local } from './abi';
import type { Code } from './wasm';

/** The CPU's registers as one block's code sees them: in the arena, in a local, or a known constant. */
export class GuestRegisters {
  /** The values, by slot, that need not be stored when the present step writes them. */
  dead = 0;
  private inLocal = 0;
  private known = 0;
  private readonly constants = new Int32Array(32);

  constructor(private readonly code: Code) {}

  forget(): void {
    this.inLocal = this.known = 0;
  }

  constant(slot: number): number | undefined {
    return this.known & (1 << slot) ? this.constants[slot] : undefined;
  }

  push(slot: number): Code {
    const { code } = this;
    if (this.known & (1 << slot)) return code.const(this.constants[slot]);
    if (this.inLocal & (1 << slot)) return code.get(Local.register + slot);
    this.inLocal |= 1 << slot;
    return code.loadAt(4 * slot).tee(Local.register + slot);
  }

  /** Takes the register's new value from the stack. */
  pop(slot: number): void {
    this.code.set(Local.register + slot);
    this.inLocal |= 1 << slot;
    this.known &= ~(1 << slot);
    if (!(this.dead & (1 << slot))) this.code.storeAt(4 * slot, Local.register + slot);
  }

  setConstant(slot: number, value: number): void {
    this.constants[slot] = value;
    this.known |= 1 << slot;
    if (!(this.dead & (1 << slot))) this.code.storeConstantAt(4 * slot, value);
  }

  /** For code that has stored a register in the arena by itself. */
  stored(slot: number): void {
    this.inLocal &= ~(1 << slot);
    this.known &= ~(1 << slot);
  }
}
