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

export interface DisplaySize {
  width: number;
  height: number;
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
  display?: DisplaySize;
  speaker?: { sampleRate: number };
}

export interface BoardRequests {
  /** With `averaged`, an LED's brightness is its average since the last such request. */
  's1c33/board': { arguments: { averaged?: boolean }; response: BoardState };
  /** `pixels` is base64 of a level a byte, 0 white to 3 black, row by row; left out if `known` is the picture's id. */
  's1c33/screen': { arguments: { known?: string }; response: { id: string; pixels?: string } };
  /** Base64 of the signed 16-bit little-endian samples since the last request; the first quarter second at most. */
  's1c33/sound': { arguments: Record<string, never>; response: { samples: string } };
  /** `null` lets the pin float. */
  's1c33/drivePin': { arguments: { pin: string; level: 0 | 1 | null }; response: undefined };
  's1c33/setVoltage': { arguments: { channel: number; volts: number }; response: undefined };
  /** A release takes effect once the press has lasted 50 ms of emulated time. */
  's1c33/pressButton': { arguments: { name: string; pressed: boolean }; response: undefined };
}
