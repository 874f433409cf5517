import type { Signal } from '../../signal';
import type { Core, Peripheral } from '../core';

/** Turns comparison B of 16-bit timer 0 into an NMI. */
export class Watchdog implements Peripheral {
  private readonly expiry: Signal;

  constructor({ io, cpu, itc }: Pick<Core, 'io' | 'cpu' | 'itc'>) {
    const { EWD, WRWD } = io.fields(['EWD', 'WRWD']);
    this.expiry = itc.source('16TU0');
    this.expiry.listen({
      wanted: () => EWD.isSet,
      notify: () => {
        if (EWD.isSet) cpu.raiseNmi('watchdog');
      },
    });
    EWD.register.interceptWrite((written) => (WRWD.isSet ? written : EWD.register.value));
    EWD.register.afterWrite(() => {
      WRWD.value = 0;
      this.expiry.demandChanged();
    });
  }

  reset(): void {
    this.expiry.demandChanged();
  }
}
