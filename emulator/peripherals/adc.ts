import type { Core, Peripheral } from './core';

export class Adc implements Peripheral {
  setVoltage(channel: number, volts: number): void {}
  constructor(readonly core: Core) {}

  reset(): void {}
}
