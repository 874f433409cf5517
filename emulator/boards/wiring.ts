// The passive parts of a board: wires and analog sources.
import type { Chip } from '../chip';
import type { Level } from '../pins/pin';
import type { BoardDescription } from './board';
import { linkWires } from './serial-links';

/** A serial link idles high, so that its receiver sees no break before the sender has its pin. */
export function pulledUpPins(board: BoardDescription): string[] {
  return [...board.pullUps, ...linkWires(board).map(({ from }) => from)];
}

export function wireUp({ board, pins, adc }: Chip): void {
  const follow = (name: string, act: (level: Level) => void): void => {
    const pin = pins.pin(name);
    pin.changed.on(act);
    act(pin.level);
  };
  for (const { from, to } of [...(board.wires ?? []), ...linkWires(board)]) {
    const end = pins.pin(to);
    follow(from, (level) => end.driveFromOutside(level));
  }
  for (const { channel, volts, poweredBy } of board.analogSources ?? []) {
    if (poweredBy === undefined) adc.setVoltage(channel, volts);
    else follow(poweredBy, (level) => adc.setVoltage(channel, level * volts));
  }
}
