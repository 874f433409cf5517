import type { Level } from '../../pins/pin';
import type { Pulses } from '../../time/pulses';
import type { Alarm } from '../../time/scheduler';
import type { Core } from '../core';
import { Format } from './format';
import { Link, NONE } from './link';
import { Receiver } from './receiver';
import { Transmitter } from './transmitter';

/** One channel: joins its two directions to the registers, the pins and the timeline. */
export class Channel {
  readonly link: Link;
  readonly transmitter: Transmitter;
  readonly receiver: Receiver;
  private readonly frameAlarm: Alarm;
  private readonly edgeAlarm: Alarm;

  constructor(
    core: Pick<Core, 'store' | 'scheduler' | 'io' | 'pins' | 'itc'>,
    index: number,
    baudClock: Pulses,
  ) {
    this.link = new Link(core, index, baudClock);
    this.transmitter = new Transmitter(core, this.link);
    this.receiver = new Receiver(core, this.link);
    this.frameAlarm = core.scheduler.alarm(`serial ${index} frame`, () => this.advance());
    this.edgeAlarm = core.scheduler.alarm(`serial ${index} edge`, () => this.updatePins());
    this.attachRegisters();
    this.attachOutputs();
    this.attachInputs();
    baudClock.changed.on(() => this.setAlarms());
    core.pins.routingChanged.on(() => this.plan());
  }

  reset(): void {
    this.link.reset();
    this.restart();
    this.settingsChanged();
  }

  feed(bytes: readonly number[], paced: boolean): void {
    this.receiver.queue.add(bytes, paced);
    this.plan();
  }

  private attachRegisters(): void {
    const { TXD, RXD, OER, PER, FER, TXEN, RXEN, IRMD } = this.link.fields;
    const [status, control, irda] = [OER.register, TXEN.register, IRMD.register];
    TXD.register.afterWrite(() => {
      this.transmitter.bufferWritten();
      this.plan();
    });
    RXD.register.onRead(() => {
      this.receiver.bufferRead();
      this.plan();
    });
    status.interceptWrite((written) => status.value & written);
    control.afterWrite((previous) => {
      const toggled = previous ^ control.value;
      if (toggled & ~(TXEN.mask | RXEN.mask) && this.formatChanged) this.restart();
      if (toggled & previous & TXEN.mask) this.transmitter.stop();
      if (toggled & RXEN.mask) this.receiver.switched();
      if (!this.link.enabled) OER.value = PER.value = FER.value = 0;
      this.settingsChanged();
    });
    irda.afterWrite((previous) => {
      if (previous === irda.value || !this.formatChanged) return;
      this.restart();
      this.settingsChanged();
    });
  }

  private attachOutputs(): void {
    const { link, transmitter, receiver } = this;
    const replan = (): void => this.planEdge();
    link.sout.drive(() => transmitter.level, replan);
    link.sclk.drive(() => (link.format.mode === 'master' ? this.masterClock : undefined), replan);
    link.srdy.drive(() => {
      if (link.format.mode !== 'slave') return undefined;
      return transmitter.ready || receiver.ready ? 0 : 1;
    });
    link.sin.drive(() => undefined, replan);
    link.sin.undriven = () => receiver.terminalLevel;
  }

  private attachInputs(): void {
    const { link, receiver } = this;
    const listen = (input: Link['sin'], wanted: () => boolean, act: (level: Level) => void): void => {
      input.changed.listen({ wanted, notify: (level) => wanted() && act(level) });
    };
    listen(
      link.sin,
      () => receiver.listening,
      (level) => {
        // A frame that ends at this very moment still sees the old level.
        if (receiver.due <= link.count) receiver.advance();
        receiver.pinChanged(level);
        this.plan();
      },
    );
    listen(
      link.sclk,
      () => link.enabled && link.format.externalClock,
      () => {
        link.followExternalClock();
        this.advance();
      },
    );
    listen(
      link.srdy,
      () => link.enabled && link.format.mode === 'master',
      () => this.plan(),
    );
  }

  private get masterClock(): Level {
    const { count, format } = this.link;
    const within = (start: number): boolean =>
      start !== NONE && count >= start && count < start + format.frameLength;
    return count % 2 === 1 && (within(this.transmitter.frameStart) || within(this.receiver.frameStart))
      ? 0
      : 1;
  }

  private get formatChanged(): boolean {
    return !this.link.format.equals(new Format(this.link.fields));
  }

  /** Frames do not survive a change of format. */
  private restart(): void {
    this.transmitter.stop();
    this.receiver.stop();
    this.link.readFormat();
  }

  private settingsChanged(): void {
    const { link } = this;
    if (link.format.externalClock) link.followExternalClock();
    this.plan();
    link.sclk.changed.demandChanged();
    link.srdy.changed.demandChanged();
  }

  private advance(): void {
    const { count } = this.link;
    if (this.transmitter.due <= count) this.transmitter.advance();
    if (this.receiver.due <= count) this.receiver.advance();
    this.plan();
  }

  private plan(): void {
    this.transmitter.plan();
    this.receiver.plan();
    this.setAlarms();
  }

  private setAlarms(): void {
    this.frameAlarm.set(this.link.timeOf(Math.min(this.transmitter.due, this.receiver.due)));
    this.updatePins();
  }

  private updatePins(): void {
    const { sin, sout, sclk, srdy } = this.link;
    this.planEdge();
    // The clock comes last, so that a device that samples on it finds the data in place.
    sin.outputChanged();
    sout.outputChanged();
    srdy.outputChanged();
    sclk.outputChanged();
  }

  private planEdge(): void {
    const { link, transmitter, receiver } = this;
    const clockSeen = link.format.mode === 'master' && link.sclk.observed;
    const sending = transmitter.shifting && (clockSeen || link.sout.observed);
    const receiving = receiver.frameStart !== NONE && (clockSeen || (receiver.fed && link.sin.observed));
    const next = Math.min(
      sending ? this.nextChange(transmitter.frameStart) : Infinity,
      receiving ? this.nextChange(receiver.frameStart) : Infinity,
    );
    this.edgeAlarm.set(link.timeOf(next));
  }

  private nextChange(frameStart: number): number {
    return frameStart + this.link.format.nextChange(this.link.count - frameStart);
  }
}
