import type { Level } from '../../pins/pin';
import type { Field, IoRegisters } from '../../registers/io-registers';

// prettier-ignore
const FIELDS = [
  'TXD', 'RXD', 'TEND', 'FER', 'PER', 'OER', 'TDBE', 'RDBF', 'TXEN', 'RXEN', 'EPR', 'PMD', 'STPB', 'SSCK', 'SMD',
  'DIVMD', 'IRTL', 'IRRL', 'IRMD',
] as const;

/** A channel's fields, named without its number. */
export type SerialFields = Readonly<Record<(typeof FIELDS)[number], Field>>;

export function serialFields(io: IoRegisters, channel: number): SerialFields {
  return Object.fromEntries(FIELDS.map((name) => [name, io.field(`${name}${channel}`)])) as SerialFields;
}

const MODES = ['master', 'slave', 'asynchronous', 'asynchronous'] as const;
const SEVEN_BIT_MODE = 2;
const IRDA_MODE = 2;
/** Where an IrDA pulse lies in its bit, in sixteenths. */
const PULSE = { from: 7, to: 10 };

/** The shape of a frame. Lengths and offsets are in edges of the channel's clock, two to a period. */
export class Format {
  readonly mode: (typeof MODES)[number];
  readonly synchronous: boolean;
  readonly externalClock: boolean;
  readonly irda: boolean;
  readonly dataMask: number;
  readonly bitLength: number;
  readonly frameLength: number;
  /** The offset at which the receiver samples the first bit. */
  readonly firstSample: number;
  /** The bits that the receiver samples; a second stop bit is not among them. */
  readonly sampledBits: number;
  readonly idleOutput: Level;
  readonly idleInput: Level;
  private readonly parity: 'none' | 'even' | 'odd' = 'none';
  private readonly dataBits: number;

  constructor({ SMD, SSCK, EPR, PMD, STPB, DIVMD, IRMD, IRTL, IRRL }: SerialFields) {
    this.mode = MODES[SMD.value];
    const synchronous = (this.synchronous = this.mode !== 'asynchronous');
    this.externalClock = synchronous ? this.mode === 'slave' : SSCK.isSet;
    this.irda = !synchronous && IRMD.value === IRDA_MODE;
    this.dataBits = SMD.value === SEVEN_BIT_MODE ? 7 : 8;
    this.dataMask = (1 << this.dataBits) - 1;
    this.idleOutput = this.irda && IRTL.isSet ? 0 : 1;
    this.idleInput = this.irda && IRRL.isSet ? 0 : 1;
    if (synchronous) {
      this.bitLength = 2;
      this.firstSample = 1;
      this.sampledBits = 8;
      // A slave's frame ends with the last rising edge, since no further edge need come.
      this.frameLength = this.mode === 'slave' ? 15 : 16;
    } else {
      if (EPR.isSet) this.parity = PMD.isSet ? 'odd' : 'even';
      this.bitLength = DIVMD.isSet ? 16 : 32;
      // The falling edge that finds the start bit is the first of the 8 (or 4) that lead to its middle.
      this.firstSample = this.bitLength / 2 - 2;
      this.sampledBits = 1 + this.dataBits + EPR.value + 1;
      this.frameLength = (this.sampledBits + STPB.value) * this.bitLength;
    }
  }

  get lastSample(): number {
    return this.firstSample + (this.sampledBits - 1) * this.bitLength;
  }

  /** Settings that have no effect in the mode make no difference. */
  equals(other: Format): boolean {
    return (Object.keys(this) as (keyof Format)[]).every((key) => this[key] === other[key]);
  }

  /** A frame's bits, the first one lowest. The last bit repeats, as the line stays at its level. */
  encode(byte: number): number {
    if (this.synchronous) return byte | (byte & 0x80 ? ~0xff : 0);
    const data = byte & this.dataMask;
    return (data | (this.parityBit(data) << this.dataBits) | (-2 << this.dataBits)) << 1;
  }

  dataIn(bits: number): number {
    return (this.synchronous ? bits : bits >> 1) & this.dataMask;
  }

  hasParityError(bits: number): boolean {
    if (this.parity === 'none') return false;
    return ((bits >> (1 + this.dataBits)) & 1) !== this.parityBit(this.dataIn(bits));
  }

  hasFramingError(bits: number): boolean {
    return !this.synchronous && ((bits >> (this.sampledBits - 1)) & 1) === 0;
  }

  /** The line's level at an offset into a frame. */
  levelAt(bits: number, offset: number, idle: Level): Level {
    const bit = ((bits >> Math.floor(offset / this.bitLength)) & 1) as Level;
    if (!this.irda) return bit;
    const phase = ((offset % this.bitLength) * 16) / this.bitLength;
    return bit === 0 && phase >= PULSE.from && phase < PULSE.to ? ((1 - idle) as Level) : idle;
  }

  /** The first offset after this one at which a pin can change. */
  nextChange(offset: number): number {
    if (offset < 0) return 0;
    if (this.synchronous) return offset + 1;
    const bitStart = offset - (offset % this.bitLength);
    if (!this.irda) return bitStart + this.bitLength;
    const phase = ((offset - bitStart) * 16) / this.bitLength;
    const next = phase < PULSE.from ? PULSE.from : phase < PULSE.to ? PULSE.to : 16 + PULSE.from;
    return bitStart + (next * this.bitLength) / 16;
  }

  /** Without parity, the stop bit is in its place. */
  private parityBit(data: number): number {
    if (this.parity === 'none') return 1;
    let bit = this.parity === 'odd' ? 1 : 0;
    for (let rest = data; rest !== 0; rest >>= 1) bit ^= rest & 1;
    return bit;
  }
}
