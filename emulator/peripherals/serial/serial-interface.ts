import type { Core, Peripheral } from '../core';
import type { Pulses } from '../../time/pulses';
import { Signal } from '../../signal';

export class SerialInterface implements Peripheral {
  /** Each byte that a channel has finished sending. */
  readonly sent = new Signal<{ channel: number; byte: number }>();
  feed(channel: number, bytes: readonly number[], overrun: boolean): void {}
  /** Bytes fed but not yet received. */
  backlog(channel: number): number {
    return 0;
  }
  constructor(
    readonly core: Core,
    baudClocks: readonly Pulses[],
  ) {}

  reset(): void {}
}
