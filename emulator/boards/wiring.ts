// The passive parts of a board: wires, analog sources and address decoding.
import type { AddressMap } from '../bus/address-map';
import { externalArea, REGION_GRAIN_BITS, regionsByBlock } from '../bus/regions';
import type { Chip } from '../chip';
import type { Level } from '../pins/pin';
import type { BoardDescription } from './board';
import { linkWires } from './serial-links';

/** A serial link idles high, so that its receiver sees no break before the sender has its pin. */
export function pulledUpPins(board: BoardDescription): string[] {
  return [...board.pullUps, ...linkWires(board).map(({ from }) => from)];
}

/** Puts a decoder in front of the devices that answer only at the start of an area. */
function decodeFully(map: AddressMap, { memory }: BoardDescription): void {
  const sizes = new Map(
    memory.filter((one) => one.mirrored === false).map((one) => [one.chipEnable, one.size]),
  );
  if (sizes.size === 0) return;
  const regions = regionsByBlock();
  const starts = map.areas.map(
    (_, region) => regions.indexOf(externalArea(region) ?? 0) << REGION_GRAIN_BITS,
  );
  const selected = map.targetAt.bind(map);
  map.targetAt = (address) => {
    const region = map.regionAt(address);
    const chipEnable = map.areas[region]?.chipEnable;
    const size = chipEnable && sizes.get(chipEnable);
    return size && address - starts[region] >= size ? undefined : selected(address);
  };
}

export function wireUp({ board, bus, pins, adc }: Chip): void {
  const follow = (name: string, act: (level: Level) => void): void => {
    const pin = pins.pin(name);
    pin.changed.on(act);
    act(pin.level);
  };
  decodeFully(bus.map, board);
  for (const { from, to } of [...(board.wires ?? []), ...linkWires(board)]) {
    const end = pins.pin(to);
    follow(from, (level) => end.driveFromOutside(level));
  }
  for (const { channel, volts, poweredBy } of board.analogSources ?? []) {
    if (poweredBy === undefined) adc.setVoltage(channel, volts);
    else follow(poweredBy, (level) => adc.setVoltage(channel, level * volts));
  }
}
