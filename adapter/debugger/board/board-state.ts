import type { Machine } from '../../../emulator/machine';
import type { Pin } from '../../../emulator/pins/pin';
import { PORT_PINS } from '../../../emulator/pins/pin-table';
import type { BoardState, PinState } from '../../protocol/board';
import { LedMeter } from './led-meter';

const ledMeters = new WeakMap<Machine, LedMeter[]>();

function metersOf(machine: Machine): LedMeter[] {
  const meters =
    ledMeters.get(machine) ?? (machine.board.leds ?? []).map((led) => new LedMeter(machine, led));
  ledMeters.set(machine, meters);
  return meters;
}

function pinState(pin: Pin): PinState {
  const { name } = pin.function;
  return {
    name: pin.name,
    function: name,
    direction: name.startsWith('AD') ? 'analog' : pin.isOutput ? 'out' : 'in',
    level: pin.level,
    driven: pin.drivenFromOutside,
  };
}

export function boardState(machine: Machine, averaged: boolean): BoardState {
  const { board, chip, buttons, display, speaker } = machine;
  return {
    name: board.name,
    chip: board.chip,
    pins: PORT_PINS.map(({ name }) => pinState(chip.pins.pin(name))),
    analogVolts: board.analogVolts,
    analogCodes: chip.adc.inputCodes,
    leds: metersOf(machine).map((meter) => {
      const { name, pin, colour } = meter.description;
      return { name, pin, colour, brightness: meter.brightness(averaged) };
    }),
    buttons: buttons.map(({ description: { name, pin, key }, pressed }) => ({ name, pin, key, pressed })),
    display: display && { width: display.width, height: display.height },
    speaker: speaker && { sampleRate: speaker.sampleRate },
  };
}
