import type { Core, Peripheral } from './core';

export class PortInterrupts implements Peripheral {
  constructor(readonly core: Core) {}

  reset(): void {}
}
