import { SerialQueue } from '../../devices/serial-queue';
import type { Level } from '../../pins/pin';
import { Signal } from '../../signal';
import type { Core } from '../core';
import { type Link, NONE } from './link';

/** A start bit that is gone by the clock's second falling edge is noise. */
const NOISE_CHECK = 2;

/**
 * The receive shifter and buffer. A frame comes whole from the terminal's queue, or bit by bit from SIN.
 * The pin's samples are filled in whenever its level changes, so either kind of frame needs one alarm.
 */
export class Receiver {
  readonly queue: SerialQueue;
  /** A frame's bits are about to be put into the buffer. */
  readonly arriving = new Signal<number>();
  private readonly bufferFilled: Signal;
  private readonly failed: Signal;
  private readonly state: {
    /** The clock count at which the present frame began, or the next will. */
    start: number;
    bits: number;
    /** The frame is the terminal's. */
    fed: boolean;
    /** The receiver has been off for part of the frame. */
    missed: boolean;
    /** Where the terminal's last frame ends, and the level at which it has left the line. */
    terminalFreeAt: number;
    terminalRest: Level | null;
    listening: boolean;
    pinLevel: Level;
    samples: number;
    sampledUntil: number;
    /** The end of the last IrDA pulse, once stretched to a bit. */
    pulseEnd: number;
    /** A slave's state after an overrun. */
    suspended: boolean;
  };

  constructor(
    { store, itc }: Pick<Core, 'store' | 'itc'>,
    private readonly link: Link,
  ) {
    this.queue = new SerialQueue(`serial ${link.channel} queue`, store);
    this.bufferFilled = itc.source(`SRX${link.channel}`);
    this.failed = itc.source(`SERR${link.channel}`);
    this.state = store.track(`serial ${link.channel} receiver`, {
      start: NONE,
      bits: 0,
      fed: false,
      missed: false,
      terminalFreeAt: 0,
      terminalRest: null,
      listening: false,
      pinLevel: 1,
      samples: 0,
      sampledUntil: 0,
      pulseEnd: 0,
      suspended: false,
    });
  }

  /** Whether changes of SIN matter. */
  get listening(): boolean {
    return this.state.listening;
  }

  get frameStart(): number {
    return this.state.start;
  }

  get fed(): boolean {
    return this.state.fed;
  }

  /** Whether a frame is coming in whose time the far end has chosen. */
  get inUnaskedFrame(): boolean {
    const { start, fed, missed } = this.state;
    const { format, count } = this.link;
    if (start === NONE || count < start || missed || format.mode === 'master') return false;
    return fed ? !this.queue.firstIsPaced : !this.startBitFails(count);
  }

  /** The clock count at which `advance` is next needed. */
  get due(): number {
    return this.state.start === NONE ? Infinity : this.state.start + this.link.format.lastSample;
  }

  /** What the terminal puts on SIN. */
  get terminalLevel(): Level {
    const { format } = this.link;
    const { fed, start, bits, terminalRest } = this.state;
    const offset = fed ? this.link.count - start : -1;
    return offset < 0 ? (terminalRest ?? format.idleInput) : format.levelAt(bits, offset, format.idleInput);
  }

  /** What a slave tells its master. */
  get ready(): boolean {
    const { start, suspended } = this.state;
    return this.link.fields.RXEN.isSet && !suspended && (start === NONE || this.link.count <= start);
  }

  bufferRead(): void {
    this.link.fields.RDBF.value = 0;
    this.state.suspended = false;
  }

  /** Drops the frame. A byte of the terminal's stays in its queue, to be sent again. */
  stop(): void {
    this.endFrame();
    const cleared = {
      terminalFreeAt: 0,
      terminalRest: null,
      pulseEnd: 0,
      suspended: false,
      listening: false,
    };
    Object.assign(this.state, cleared);
    this.link.sin.changed.demandChanged();
  }

  /** RXEN was switched. Only an unpaced asynchronous frame goes on regardless. */
  switched(): void {
    const { state, link } = this;
    if (state.fed && !this.queue.firstIsPaced && !link.format.synchronous) state.missed = true;
    else this.stop();
  }

  plan(): void {
    const { state, link } = this;
    const { synchronous } = link.format;
    const undecided = state.start === NONE || ((synchronous || state.fed) && link.count < state.start);
    if (undecided) this.chooseFrame();
    const listening = link.fields.RXEN.isSet && !state.fed;
    if (listening === state.listening) return;
    state.listening = listening;
    state.pinLevel = link.sin.level;
    link.sin.changed.demandChanged();
  }

  pinChanged(level: Level): void {
    const { state, link } = this;
    if (level === state.pinLevel) return;
    const { format, count } = link;
    this.sampleUntil(count);
    state.pinLevel = level;
    if (format.synchronous || level === format.idleInput) return;
    state.pulseEnd = count + format.bitLength;
    if (state.start === NONE) this.beginFrame(link.nextFallingEdge);
  }

  advance(): void {
    const { state, link } = this;
    const { format } = link;
    this.sampleUntil(this.due);
    const { start, bits, fed, missed } = state;
    if (start === NONE) return;
    this.endFrame();
    if (fed) {
      this.queue.removeFirst();
      state.terminalFreeAt = start + format.frameLength;
      state.terminalRest = format.levelAt(bits, format.frameLength, format.idleInput);
    }
    if (!missed) this.deliver(bits);
  }

  private chooseFrame(): void {
    const { state, link, queue } = this;
    const { fields, format } = link;
    const enabled = fields.RXEN.isSet;
    this.endFrame();
    if (format.synchronous && (!enabled || state.suspended || link.heldOff)) return;
    if (queue.length > 0) {
      if (queue.firstIsPaced && (!enabled || fields.RDBF.isSet)) return;
      this.beginFrame(Math.max(link.nextFallingEdge, state.terminalFreeAt | 1));
      state.bits = format.encode(queue.first);
      state.fed = true;
      state.missed = !enabled;
    } else if (format.mode === 'slave' || (format.mode === 'master' && link.srdy.pin)) {
      // A master without a #SRDY pin has only the terminal to tell it that a byte is ready.
      this.beginFrame(link.nextFallingEdge);
    }
  }

  private beginFrame(start: number): void {
    const { state } = this;
    state.start = start;
    state.bits = state.samples = 0;
    state.sampledUntil = start;
  }

  private endFrame(): void {
    this.state.start = NONE;
    this.state.fed = this.state.missed = false;
  }

  /** The demodulated level at a count that lies after the pin's last change. */
  private levelAt(count: number): Level {
    if (!this.link.format.irda) return this.state.pinLevel;
    return count <= this.state.pulseEnd ? 0 : 1;
  }

  private startBitFails(count: number): boolean {
    const { synchronous, firstSample } = this.link.format;
    return !synchronous && (this.isHighBy(NOISE_CHECK, count) || this.isHighBy(firstSample, count));
  }

  /** Whether a sample at this offset has fallen due since the last look, and finds the line high. */
  private isHighBy(offset: number, count: number): boolean {
    const at = this.state.start + offset;
    return this.state.sampledUntil < at && at <= count && this.levelAt(at) === 1;
  }

  private sampleUntil(count: number): void {
    const { state } = this;
    if (state.start === NONE || state.fed) return;
    if (this.startBitFails(count)) {
      this.endFrame();
      return;
    }
    const { firstSample, bitLength } = this.link.format;
    for (let at = state.start + firstSample + state.samples * bitLength; at <= count; at += bitLength) {
      state.bits |= this.levelAt(at) << state.samples++;
    }
    state.sampledUntil = count;
  }

  private deliver(bits: number): void {
    const { fields, format } = this.link;
    this.arriving.emit(bits);
    const overrun = fields.RDBF.isSet;
    const parityError = format.hasParityError(bits);
    const framingError = format.hasFramingError(bits);
    fields.RXD.value = format.dataIn(bits);
    fields.RDBF.value = 1;
    if (overrun) fields.OER.value = 1;
    if (parityError) fields.PER.value = 1;
    if (framingError) fields.FER.value = 1;
    this.state.suspended = overrun && format.mode === 'slave';
    if (overrun || parityError || framingError) this.failed.emit();
    this.bufferFilled.emit();
  }
}
