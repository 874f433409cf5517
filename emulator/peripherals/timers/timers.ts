import type { Core, Peripheral } from '../core';
import type { Pulses } from '../../time/pulses';

export class Timers implements Peripheral {
  /** By serial channel: the underflows of 8-bit timers 2 to 5, counted only while PTOUT is 1. */
  readonly baudClocks: Pulses[] = [];
  constructor(readonly core: Core) {}

  reset(): void {}
}
