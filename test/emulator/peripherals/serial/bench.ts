// A serial channel on a halted chip, with helpers to play its far end.
import { haltedRig, type Rig } from '../../rig';

export const [MASTER, SLAVE, ASYNC7, ASYNC8] = [0, 1, 2, 3];
export const [TXEN, RXEN, EVEN, ODD, TWO_STOPS, EXTERNAL] = [0x80, 0x40, 0x20, 0x30, 0x08, 0x04];
export const [SIN, SOUT, SCLK, SRDY] = ['P00', 'P01', 'P02', 'P03'];
export const BASES = [0x401e0, 0x401e5, 0x401f0, 0x401f5];
/** CPU clocks, at a prescaler ratio of 1/2 and a reload value of 4: the serial clock's period, and 16 of them. */
export const [PERIOD, BIT] = [20, 320];

export function startTimer(rig: Rig, channel = 0, reload = 4): Rig {
  const n = channel + 2;
  return rig.setFields({
    [`P8TON${n}`]: 1,
    [`RLD${n}`]: reload,
    [`PSET${n}`]: 1,
    [`PTOUT${n}`]: 1,
    [`PTRUN${n}`]: 1,
  });
}

export class Bench {
  readonly rig = haltedRig();
  readonly serial = this.rig.machine.chip.serial;
  readonly sent: number[] = [];

  constructor(control: number, { irda = 0, pins = 0x0f, reload = 4, timer = true } = {}) {
    this.serial.sent.on(({ byte }) => this.sent.push(byte));
    this.rig.write(0x402d0, pins, 1);
    if (timer) startTimer(this.rig, 0, reload).wait(10 * PERIOD);
    this.rig.write(BASES[0] + 4, irda, 1);
    this.control(control);
  }

  control(value: number): this {
    this.rig.write(BASES[0] + 3, value, 1);
    return this;
  }

  write(byte: number): this {
    this.rig.write(BASES[0], byte, 1);
    return this;
  }

  /** Reads RXD as the CPU does. */
  read(): number {
    return this.rig.machine.chip.io.read(BASES[0] + 1, 1);
  }

  wait(clocks: number): this {
    this.rig.wait(clocks);
    return this;
  }

  /** Which of these fields of channel 0 are set. */
  flags(names = 'TEND FER PER OER RDBF'): string {
    return names
      .split(' ')
      .filter((name) => this.rig.field(`${name}0`))
      .join(' ');
  }

  /** The clocks that pass until a field has a value. */
  until(field: string, value = 1): number {
    let clocks = 0;
    for (; this.rig.field(field) !== value; clocks++) {
      if (clocks > 20_000) throw new Error(`${field} never became ${value}.`);
      this.wait(1);
    }
    return clocks;
  }

  feed(bytes: number[], overrun = false): this {
    this.rig.machine.apply({ kind: 'serial', channel: 0, bytes, overrun });
    return this;
  }

  /** Drives SIN with each digit for one bit. */
  play(bits: string): this {
    for (const bit of bits.replaceAll(' ', '')) this.rig.drive(SIN, bit === '1' ? 1 : 0).wait(BIT);
    return this;
  }

  /** Samples a pin in the middle of each bit, from now. */
  sample(pin: string, count: number): string {
    return Array.from({ length: count }, () => {
      const level = this.rig.wait(BIT / 2).pin(pin);
      this.wait(BIT / 2);
      return level;
    }).join('');
  }

  /** Plays a synchronous master. Returns what `look` sees after each falling and each rising edge. */
  clock(byte: number, look: () => unknown = () => '', bits = 8): { low: string; high: string } {
    const seen = { low: '', high: '' };
    for (let bit = 0; bit < bits; bit++) {
      this.rig
        .drive(SCLK, 1)
        .drive(SCLK, 0)
        .drive(SIN, (byte >> bit) & 1 ? 1 : 0);
      seen.low += String(look());
      this.rig.drive(SCLK, 1);
      seen.high += String(look());
    }
    return seen;
  }
}

/** Edges with their times counted from the first. */
export function fromFirst(edges: [number, number][]): number[][] {
  return edges.map(([time, level]) => [time - edges[0][0], level]);
}
