import type { RegisterName } from './cpu/registers';
import type { Level } from './pins/pin';

/** Everything that reaches the machine from outside. Replaying inputs at their clock counts replays the run. */
export type Input =
  | { readonly kind: 'register'; readonly name: RegisterName; readonly value: number }
  /** Changes ROM too. I/O registers are written as the CPU would write them. */
  | { readonly kind: 'memory'; readonly address: number; readonly bytes: readonly number[] }
  /** `null` lets go of the pin. */
  | { readonly kind: 'pin'; readonly pin: string; readonly level: Level | null }
  /** One of the board's buttons. */
  | { readonly kind: 'button'; readonly index: number; readonly pressed: boolean }
  | { readonly kind: 'voltage'; readonly channel: number; readonly volts: number }
  /** Sent in the channel's own format. Unless `overrun` is set, each byte waits until the firmware can take it. */
  | {
      readonly kind: 'serial';
      readonly channel: number;
      readonly bytes: readonly number[];
      readonly overrun?: boolean;
    }
  /** What the next read of Epson's simulated I/O gets. */
  | { readonly kind: 'simulatedIo'; readonly bytes: readonly number[] }
  | { readonly kind: 'nmi' }
  | { readonly kind: 'reset'; readonly hot: boolean };

/** An input at an emulated time since power-on. */
export interface TimedInput {
  readonly seconds: number;
  readonly input: Exclude<Input, { kind: 'register' | 'memory' | 'simulatedIo' | 'button' }>;
}
