import type { Core, BusMaster, Peripheral } from '../core';

export class BusArbiter implements BusMaster, Peripheral {
  /** While true, neither the CPU nor DMA gets the bus, and only time passes. */
  readonly held: boolean = false;
  readonly wantsBus: boolean = false;
  useBus(): void {}
  constructor(readonly core: Core) {}

  reset(): void {}
}
