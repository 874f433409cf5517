import type { ButtonDescription } from '../boards/board';
import type { Core } from '../peripherals/core';
import type { Pin } from '../pins/pin';
import type { Alarm } from '../time/scheduler';

/** About as short as a finger can make it, and long enough for firmware that polls or debounces. */
const SHORTEST_PRESS_SECONDS = 0.05;

/** A push button. A click lasts long enough in emulated time, even if the machine stood still during it. */
export class Button {
  private readonly pin: Pin;
  private readonly state: { downUntil: number };
  private readonly opens: Alarm;

  constructor(
    private readonly core: Pick<Core, 'store' | 'scheduler' | 'clocks' | 'pins'>,
    readonly description: ButtonDescription,
  ) {
    const name = `button ${description.name}`;
    this.pin = core.pins.pin(description.pin);
    this.state = core.store.track(name, { downUntil: 0 });
    this.opens = core.scheduler.alarm(name, () => this.pin.driveFromOutside(null));
  }

  get pressed(): boolean {
    return this.pin.drivenFromOutside === this.description.activeLevel;
  }

  setPressed(pressed: boolean): void {
    const { scheduler, clocks } = this.core;
    if (!pressed) return this.opens.set(Math.max(this.state.downUntil, scheduler.now));
    this.state.downUntil = scheduler.now + Math.round(SHORTEST_PRESS_SECONDS * clocks.ticksPerSecond);
    this.opens.cancel();
    this.pin.driveFromOutside(this.description.activeLevel);
  }
}
