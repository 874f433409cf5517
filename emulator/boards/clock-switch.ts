import type { Core } from '../peripherals/core';
import type { Level } from '../pins/pin';
import type { StateStore } from '../state-store';
import type { BoardDescription, ClockStraps } from './board';

type Parts = Pick<Core, 'bus' | 'pins' | 'clocks'>;

/** A port pin that is wired to the PLLS and #X2SPD pins, so that firmware can change the straps. */
export class ClockSwitch {
  /** The board with the straps as they are at each moment. */
  readonly board: BoardDescription;
  private readonly state: { level: Level };

  constructor(
    board: BoardDescription,
    private readonly wiring: NonNullable<BoardDescription['clockSwitch']>,
    store: StateStore,
  ) {
    const state = (this.state = store.track<{ level: Level }>('clock switch', { level: 1 }));
    const straps = (): ClockStraps => (state.level === 0 ? wiring.whenLow : board);
    this.board = {
      ...board,
      get pll() {
        return straps().pll;
      },
      get busRatio() {
        return straps().busRatio;
      },
    };
  }

  attach(core: Parts): void {
    const pin = core.pins.pin(this.wiring.pin);
    const follow = (level: Level): void => {
      this.state.level = level;
      core.bus.configure();
      core.clocks.update();
    };
    pin.changed.on(follow);
    follow(pin.level);
  }
}
