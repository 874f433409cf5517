import type { Core, BusMaster, Peripheral } from '../core';

export class Dma implements BusMaster, Peripheral {
  readonly wantsBus: boolean = false;
  useBus(): void {}
  constructor(readonly core: Core) {}

  reset(): void {}
}
