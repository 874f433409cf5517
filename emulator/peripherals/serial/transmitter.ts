import type { Level } from '../../pins/pin';
import { Signal } from '../../signal';
import type { Core } from '../core';
import { type Link, NONE } from './link';

const UNLOADED_SHIFTER = 0xff;
/** The offset at which a synchronous frame's eighth bit goes out. */
const LAST_BIT = 14;

/** The transmit buffer and shifter. */
export class Transmitter {
  /** A byte whose frame is complete. */
  readonly sent = new Signal<number>();
  private readonly bufferEmptied: Signal;
  private readonly state: {
    /** The clock count at which the present frame began, or the next will. */
    start: number;
    shifting: boolean;
    /** Of the present or the last frame; null before the first. */
    bits: number | null;
    strayByteFirst: boolean;
  };

  constructor(
    { store, itc }: Pick<Core, 'store' | 'itc'>,
    private readonly link: Link,
  ) {
    this.bufferEmptied = itc.source(`STX${link.channel}`);
    this.state = store.track(`serial ${link.channel} transmitter`, {
      start: NONE,
      shifting: false,
      bits: null,
      strayByteFirst: false,
    });
  }

  get shifting(): boolean {
    return this.state.shifting;
  }

  /** The clock count at which the frame in the shifter began. */
  get frameStart(): number {
    return this.state.shifting ? this.state.start : NONE;
  }

  /** The clock count at which `advance` is next needed. */
  get due(): number {
    const { start, shifting } = this.state;
    if (start === NONE) return Infinity;
    return shifting ? start + this.link.format.frameLength : start;
  }

  /** The bytes in the shifter and the buffer. */
  get unsent(): number[] {
    const { fields, format } = this.link;
    const { shifting, bits, strayByteFirst } = this.state;
    return [
      ...(shifting ? [format.dataIn(bits!)] : []),
      ...(strayByteFirst ? [UNLOADED_SHIFTER] : []),
      ...(fields.TDBE.isSet ? [] : [fields.TXD.value & format.dataMask]),
    ];
  }

  get level(): Level {
    const { format } = this.link;
    const { bits, shifting, start } = this.state;
    if (bits === null) return format.idleOutput;
    return format.levelAt(bits, shifting ? this.link.count - start : format.frameLength, format.idleOutput);
  }

  /** What a slave tells its master. */
  get ready(): boolean {
    const { TXEN, TDBE } = this.link.fields;
    const { shifting, start, bits } = this.state;
    if (shifting) return this.link.count - start >= LAST_BIT;
    return TXEN.isSet && (!TDBE.isSet || bits !== null);
  }

  bufferWritten(): void {
    this.link.fields.TDBE.value = 0;
    if (this.link.unprimedMaster) this.state.strayByteFirst = true;
  }

  /** Drops the frame in the shifter. The buffer keeps its byte. */
  stop(): void {
    Object.assign(this.state, { start: NONE, shifting: false, bits: null, strayByteFirst: false });
    this.link.fields.TEND.value = 0;
  }

  plan(): void {
    const { state } = this;
    if (state.shifting) return;
    if (!this.canStart) state.start = NONE;
    else if (state.start === NONE) state.start = this.link.nextFallingEdge;
  }

  advance(): void {
    if (this.state.shifting) this.finishFrame();
    else this.beginFrame(this.state.start);
  }

  private get canStart(): boolean {
    const { TXEN, TDBE } = this.link.fields;
    return TXEN.isSet && !TDBE.isSet && !this.link.heldOff;
  }

  private beginFrame(start: number): void {
    const { state } = this;
    const { fields, format } = this.link;
    const stray = state.strayByteFirst;
    state.start = start;
    state.shifting = true;
    state.strayByteFirst = false;
    state.bits = format.encode(stray ? UNLOADED_SHIFTER : fields.TXD.value);
    fields.TEND.value = 1;
    if (stray) return;
    fields.TDBE.value = 1;
    this.bufferEmptied.emit();
  }

  private finishFrame(): void {
    const { state, due } = this;
    const { fields, format } = this.link;
    const byte = format.dataIn(state.bits!);
    state.shifting = false;
    state.start = NONE;
    if (format.mode === 'slave' || fields.TDBE.isSet) fields.TEND.value = 0;
    else if (this.canStart) this.beginFrame(due);
    this.sent.emit(byte);
  }
}
