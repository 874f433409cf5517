// The requests behind the Board panel.

export interface PinState {
  name: string;
  /** What the port registers select; the pin's own name for a plain port. */
  function: string;
  direction: 'in' | 'out' | 'analog';
  level: 0 | 1;
  /** What is put on it from outside. The chip's own output wins over that. */
  driven: 0 | 1 | null;
}

export interface LedState {
  name: string;
  pin: string;
  colour: string;
  /** From 0 to 1. */
  brightness: number;
}

export interface ButtonState {
  name: string;
  pin: string;
  key?: string;
  pressed: boolean;
}

export interface BoardState {
  name: string;
  chip: string;
  pins: PinState[];
  /** The A/D converter's reference. */
  analogVolts: number;
  /** What each A/D input would convert to. */
  analogCodes: readonly number[];
  leds: LedState[];
  buttons: ButtonState[];
}

export interface BoardRequests {
  /** With `averaged`, an LED's brightness is its average since the last such request. */
  's1c33/board': { arguments: { averaged?: boolean }; response: BoardState };
  /** `null` lets the pin float. */
  's1c33/drivePin': { arguments: { pin: string; level: 0 | 1 | null }; response: undefined };
  's1c33/setVoltage': { arguments: { channel: number; volts: number }; response: undefined };
  /** A release takes effect once the press has lasted 50 ms of emulated time. */
  's1c33/pressButton': { arguments: { name: string; pressed: boolean }; response: undefined };
}
