import { watchTimers } from '../../checks/watch-timers';
import type { Pulses } from '../../time/pulses';
import type { Core, Peripheral } from '../core';
import { Timer16 } from './timer16';
import { Timer8 } from './timer8';
import { Watchdog } from './watchdog';

type Parts = Pick<
  Core,
  'store' | 'scheduler' | 'io' | 'cpu' | 'checks' | 'pins' | 'clocks' | 'prescaler' | 'itc'
>;

/** The 8-bit and 16-bit programmable timers, and the watchdog. */
export class Timers implements Peripheral {
  /** By serial channel: the edges of the clocks that 8-bit timers 2 to 5 put out. */
  readonly baudClocks: Pulses[];
  private readonly parts: Peripheral[];

  constructor(core: Parts) {
    const timers8 = core.prescaler.timers8.map((_, index) => new Timer8(core, index));
    const timers16 = core.prescaler.timers16.map((_, index) => new Timer16(core, index));
    this.baudClocks = timers8.slice(2).map(({ baudClock }) => baudClock);
    this.parts = [...timers8, ...timers16, new Watchdog(core), ...watchTimers(core, timers8, timers16)];
  }

  reset(hot: boolean): void {
    for (const part of this.parts) part.reset(hot);
  }
}
