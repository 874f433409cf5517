import type { PinFunction } from '../../pins/pin';
import type { Pulses } from '../../time/pulses';
import type { Core } from '../core';
import { Format, type SerialFields, serialFields } from './format';

/** In place of a clock count: there is no such frame. */
export const NONE = -1;

/**
 * What a channel's two directions share: registers, pins, format and clock. The clock is a count of
 * edges, from the baud timer or from #SCLK, in which the falling edges are the odd ones.
 */
export class Link {
  readonly fields: SerialFields;
  readonly sin: PinFunction;
  readonly sout: PinFunction;
  readonly sclk: PinFunction;
  readonly srdy: PinFunction;
  format: Format;
  private readonly state: { externalEdges: number; underflowsAtReset: number };

  constructor(
    { io, pins, store }: Pick<Core, 'io' | 'pins' | 'store'>,
    readonly channel: number,
    readonly baudClock: Pulses,
  ) {
    this.fields = serialFields(io, channel);
    this.format = new Format(this.fields);
    this.sin = pins.function(`SIN${channel}`);
    this.sout = pins.function(`SOUT${channel}`);
    this.sclk = pins.function(`#SCLK${channel}`);
    this.srdy = pins.function(`#SRDY${channel}`);
    this.state = store.track(`serial ${channel} clock`, { externalEdges: 0, underflowsAtReset: 0 });
    store.afterRestore(() => this.readFormat());
  }

  get enabled(): boolean {
    return this.fields.TXEN.isSet || this.fields.RXEN.isSet;
  }

  get count(): number {
    return this.format.externalClock ? this.state.externalEdges : this.baudClock.count;
  }

  get nextFallingEdge(): number {
    return (this.count + 1) | 1;
  }

  /** An external clock is taken to be running. */
  get clocked(): boolean {
    return this.format.externalClock || this.baudClock.hz > 0;
  }

  /** Whether a master's shifter has had no clock since the reset, and so would begin by sending 0xFF. */
  get unprimedMaster(): boolean {
    return this.format.mode === 'master' && this.baudClock.count === this.state.underflowsAtReset;
  }

  /** Whether the #SRDY pin tells a master to wait. */
  get heldOff(): boolean {
    return this.format.mode === 'master' && this.srdy.pin?.level === 1;
  }

  reset(): void {
    this.state.underflowsAtReset = this.baudClock.count;
  }

  readFormat(): void {
    this.format = new Format(this.fields);
  }

  /** Counts an edge if #SCLK is no longer at the level that the count stands for. */
  followExternalClock(): void {
    if (this.state.externalEdges % 2 === this.sclk.level) this.state.externalEdges++;
  }

  /** An external clock's edges cannot be foreseen. */
  timeOf(count: number): number {
    return count === Infinity || this.format.externalClock ? Infinity : this.baudClock.timeOf(count);
  }
}
