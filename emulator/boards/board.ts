import type { Level } from '../pins/pin';

export const INTERNAL_ROM_BYTES = { S1C33209: 0, S1C33221: 0x20000, S1C33222: 0x10000 } as const;

type ChipModel = keyof typeof INTERNAL_ROM_BYTES;

/** The seven chip-enable pins, and the two port pins that can serve as further ones. */
export type ChipEnable = 'CE4' | 'CE5' | 'CE6' | 'CE7' | 'CE8' | 'CE9' | 'CE10' | 'P30' | 'P34';

export const FLASH_BYTES = { SST39VF400A: 0x80000, SST39VF160: 0x200000 } as const;

export type FlashPart = keyof typeof FLASH_BYTES;

export interface MemoryDescription {
  readonly kind: 'ram' | 'rom' | 'dram' | 'flash';
  readonly chipEnable: ChipEnable;
  /** In bytes; a power of two. */
  readonly size: number;
  /** Unless this is false, the device repeats through the areas that select it. */
  readonly mirrored?: boolean;
  /** Flash has one, and nothing else does. */
  readonly part?: FlashPart;
}

export interface ClockStraps {
  /** The multiplier that the PLLS pins select. */
  readonly pll: 1 | 2 | 4;
  /** CPU clocks per bus clock: 2 with #X2SPD low. */
  readonly busRatio: 1 | 2;
}

/** `to` follows the level of `from`. */
export interface WireDescription {
  readonly from: string;
  readonly to: string;
}

interface AnalogSourceDescription {
  readonly channel: number;
  readonly volts: number;
  /** The source gives 0 V while this pin is low. */
  readonly poweredBy?: string;
}

interface SerialWiring {
  /** The channel on the command line's standard streams; 0 if absent. */
  readonly console?: number;
  /** Each joins one channel's SOUT pin to a channel's SIN pin. */
  readonly links?: readonly { readonly from: number; readonly to: number }[];
}

interface DisplayDescription {
  readonly controller: 'S6B0741';
  readonly serialChannel: number;
  readonly select: string;
  readonly dataSelect: string;
  readonly reset: string;
}

interface SpeakerDescription {
  readonly pin: string;
  readonly enable?: { readonly pin: string; readonly activeLevel: Level };
}

export interface LedDescription {
  readonly name: string;
  readonly pin: string;
  /** The level that lights it. */
  readonly activeLevel: Level;
  readonly colour: 'red' | 'yellow' | 'green' | 'blue' | 'white';
}

export interface ButtonDescription {
  readonly name: string;
  readonly pin: string;
  /** What it puts on the pin while pressed. Released, it leaves the pin floating. */
  readonly activeLevel: Level;
  /** The key that presses it in the Board panel, as `KeyboardEvent.key` names it. */
  readonly key?: string;
}

export interface BoardDescription extends ClockStraps {
  readonly name: string;
  readonly chip: ChipModel;
  readonly osc3Hz: number;
  readonly osc1Hz: number;
  /** A port pin that is wired to the straps, and what they select while it is low. */
  readonly clockSwitch?: { readonly pin: string; readonly whenLow: ClockStraps };
  /** What the EA10MD pins select. */
  readonly bootFrom: 'external' | 'internal';
  readonly memory: readonly MemoryDescription[];
  /** The byte read where no device answers. */
  readonly openBus: number;
  readonly semihosting: boolean;
  /** Pins with a resistor to the supply. Any other pin that nothing drives reads low. */
  readonly pullUps: readonly string[];
  /** The A/D converter's reference, AVDD. */
  readonly analogVolts: number;
  readonly leds?: readonly LedDescription[];
  readonly buttons?: readonly ButtonDescription[];
  readonly analogSources?: readonly AnalogSourceDescription[];
  readonly wires?: readonly WireDescription[];
  readonly serial?: SerialWiring;
  readonly display?: DisplayDescription;
  readonly speaker?: SpeakerDescription;
  /** Lets a software-started IDMA transfer set FIDMA, as designed. Epson documents that the chip does not. */
  readonly idmaSoftwareInterrupt?: boolean;
}

export function consoleChannel(board: BoardDescription): number {
  return board.serial?.console ?? 0;
}
