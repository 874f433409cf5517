import type { BusDevice, Size } from '../bus/device';
import type { StateStore } from '../state-store';
import { type FieldInfo, fieldMask, fieldNamed, type RegisterInfo, REGISTERS } from './table';

const BLOCK_MASK = 0xffff;

/** Both kinds of reset leave the clock timer alone; a hot start also spares the bus and the ports. */
function survivesReset({ address, block }: RegisterInfo, hot: boolean): boolean {
  const spared = (address >= 0x48120 && address <= 0x4813f) || (address >= 0x402c0 && address <= 0x402df);
  return block === 'CTM' || (hot && spared);
}

/** One I/O register. By itself it stores its writable bits; peripherals attach the behaviour. */
export class Register {
  readonly size: number;
  readonly resetValue: number = 0;
  private readonly storedMask: number = 0;
  private compute: (() => number) | undefined;
  private readonly readEffects: (() => void)[] = [];
  private intercept: ((written: number, lanes: number) => number) | undefined;
  private readonly before: ((written: number, lanes: number) => void)[] = [];
  private readonly after: ((previous: number, written: number) => void)[] = [];

  constructor(
    readonly info: RegisterInfo,
    private readonly values: Uint16Array,
    private readonly writers: Int32Array,
    private readonly index: number,
  ) {
    this.size = info.size;
    for (const field of info.fields) {
      if (field.access === 'rw') this.storedMask |= fieldMask(field);
      if (field.access !== 'w') this.resetValue |= (field.reset ?? 0) << field.lsb;
    }
  }

  /** The stored bits, as the hardware sees them. Setting them runs no hooks. */
  get value(): number {
    return this.values[this.index];
  }

  set value(value: number) {
    this.values[this.index] = value;
  }

  /** The address of the instruction that last wrote it; undefined if none has since it was reset. */
  get writtenAt(): number | undefined {
    return this.writers[this.index] === 0 ? undefined : this.writers[this.index] - 1;
  }

  set writtenAt(address: number | undefined) {
    this.writers[this.index] = address === undefined ? 0 : address + 1;
  }

  /** Reads and peeks return this instead of the stored bits. It must change nothing. */
  computeWith(compute: () => number): void {
    this.compute = compute;
  }

  /** Runs after a read by the CPU or DMA, never after a peek. */
  onRead(effect: () => void): void {
    this.readEffects.push(effect);
  }

  /** Decides what a write stores, of which only `rw` fields are kept. `lanes` masks the bytes written. */
  interceptWrite(intercept: (written: number, lanes: number) => number): void {
    this.intercept = intercept;
  }

  /** For catching up with the old settings, and for checks. */
  beforeWrite(listener: (written: number, lanes: number) => void): void {
    this.before.push(listener);
  }

  /** `written` includes the write-only bits, which are never stored. */
  afterWrite(listener: (previous: number, written: number) => void): void {
    this.after.push(listener);
  }

  peek(): number {
    return this.compute ? this.compute() : this.value;
  }

  read(): number {
    const value = this.peek();
    for (const effect of this.readEffects) effect();
    return value;
  }

  write(data: number, lanes: number, writer: number): void {
    for (const listener of this.before) listener((this.value & ~lanes) | (data & lanes), lanes);
    const previous = this.value;
    const written = (previous & ~lanes) | (data & lanes);
    const accepted = this.intercept ? this.intercept(written, lanes) : written;
    this.value = (this.value & ~this.storedMask) | (accepted & this.storedMask);
    this.writtenAt = writer;
    for (const listener of this.after) listener(previous, written);
  }
}

/** A named field of a register's stored bits. */
export class Field {
  readonly mask: number;
  private readonly lsb: number;

  constructor(
    readonly register: Register,
    readonly info: FieldInfo,
  ) {
    this.mask = fieldMask(info);
    this.lsb = info.lsb;
  }

  get value(): number {
    return this.in(this.register.value);
  }

  set value(value: number) {
    this.register.value = this.placedIn(this.register.value, value);
  }

  get isSet(): boolean {
    return (this.register.value & this.mask) !== 0;
  }

  /** This field of some other value of its register, such as one being written. */
  in(registerValue: number): number {
    return (registerValue & this.mask) >> this.lsb;
  }

  placedIn(registerValue: number, value: number): number {
    return (registerValue & ~this.mask) | ((value << this.lsb) & this.mask);
  }
}

/** The on-chip I/O block. Addresses in no register read 0 and ignore writes. */
export class IoRegisters implements BusDevice {
  private readonly all: Register[];
  private readonly byName = new Map<string, Register>();
  /** One more than the index in `all` of the register at each offset. */
  private readonly slots = new Uint8Array(BLOCK_MASK + 1);

  constructor(
    store: StateStore,
    private readonly currentInstruction: () => number,
  ) {
    const writers = store.trackArray('io writers', new Int32Array(REGISTERS.length));
    const values = store.trackArray('io', new Uint16Array(REGISTERS.length));
    this.all = REGISTERS.map((info, index) => new Register(info, values, writers, index));
    this.all.forEach((register, index) => {
      const { name, address, size } = register.info;
      this.byName.set(name, register);
      this.slots.fill(index + 1, address & BLOCK_MASK, (address & BLOCK_MASK) + size);
      register.value = register.resetValue;
    });
  }

  register(name: string): Register {
    const register = this.byName.get(name);
    if (!register) throw new Error(`The register table has no register ${name}.`);
    return register;
  }

  field(name: string): Field {
    const found = fieldNamed(name);
    if (!found) throw new Error(`The register table has no field ${name}.`);
    return new Field(this.register(found.register.name), found.field);
  }

  fields<Name extends string>(names: readonly Name[]): Record<Name, Field> {
    return Object.fromEntries(names.map((name) => [name, this.field(name)])) as Record<Name, Field>;
  }

  reset(hot: boolean): void {
    for (const register of this.all) {
      if (survivesReset(register.info, hot)) continue;
      register.value = register.resetValue;
      register.writtenAt = undefined;
    }
  }

  read(address: number, size: Size): number {
    const register = this.at(address);
    return register?.size === size ? register.read() : this.gather(address, size, true);
  }

  peek(address: number, size: Size): number {
    return this.gather(address, size, false);
  }

  write(address: number, size: Size, value: number): void {
    for (let done = 0; done < size;) {
      const register = this.at(address + done);
      const shift = register ? 8 * ((address + done - register.info.address) & 1) : 0;
      const whole = register?.size === 2 && size > 1;
      register?.write(
        (value >> (8 * done)) << shift,
        whole ? 0xffff : 0xff << shift,
        this.currentInstruction(),
      );
      done += whole ? 2 : 1;
    }
  }

  private at(address: number): Register | undefined {
    const slot = this.slots[address & BLOCK_MASK];
    return slot === 0 ? undefined : this.all[slot - 1];
  }

  private gather(address: number, size: Size, withEffects: boolean): number {
    let result = 0;
    for (let done = 0; done < size;) {
      const register = this.at(address + done);
      const whole = register?.size === 2 && size > 1;
      if (register) {
        const value = withEffects ? register.read() : register.peek();
        const shift = 8 * ((address + done - register.info.address) & 1);
        result |= (whole ? value : (value >> shift) & 0xff) << (8 * done);
      }
      done += whole ? 2 : 1;
    }
    return result;
  }
}
