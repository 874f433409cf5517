import { watchSerial } from '../../checks/watch-serial';
import { Signal } from '../../signal';
import type { Pulses } from '../../time/pulses';
import type { Core, Peripheral } from '../core';
import { Channel } from './channel';

/** The four serial channels. Each has a terminal attached, which works whether or not the pins are routed. */
export class SerialInterface implements Peripheral {
  /** Each byte that a channel has finished sending. */
  readonly sent = new Signal<{ channel: number; byte: number }>();
  readonly channels: Channel[];
  private readonly watchers: Peripheral[];

  constructor(
    core: Pick<Core, 'store' | 'scheduler' | 'io' | 'pins' | 'itc' | 'cpu' | 'checks'>,
    baudClocks: readonly Pulses[],
  ) {
    this.channels = baudClocks.map((baudClock, index) => new Channel(core, index, baudClock));
    this.watchers = this.channels.map((channel) => watchSerial(core, channel));
    this.channels.forEach(({ transmitter }, channel) =>
      transmitter.sent.on((byte) => this.sent.emit({ channel, byte })),
    );
  }

  reset(hot: boolean): void {
    for (const channel of this.channels) channel.reset();
    for (const watcher of this.watchers) watcher.reset(hot);
  }

  /** Queues bytes at the terminal. Unless `overrun` is set, each waits until the firmware can take it. */
  feed(channel: number, bytes: readonly number[], overrun: boolean): void {
    this.channels[channel].feed(bytes, !overrun);
  }

  /** Bytes fed but not yet received. */
  backlog(channel: number): number {
    return this.channels[channel].receiver.queue.length;
  }

  /** Bytes written but not yet completely sent, in order. None if the channel is disabled or has no clock. */
  sending(channel: number): number[] {
    const { link, transmitter } = this.channels[channel];
    return link.fields.TXEN.isSet && link.clocked ? transmitter.unsent : [];
  }
}
