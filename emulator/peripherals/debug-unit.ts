import type { Core, Peripheral } from './core';

export class DebugUnit implements Peripheral {
  constructor(readonly core: Core) {}

  reset(): void {}
}
