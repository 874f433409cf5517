import type { Core, Peripheral } from './core';

export class ClockTimer implements Peripheral {
  constructor(readonly core: Core) {}

  reset(): void {}
}
