import type { RegisterName } from './cpu/registers';

/** Everything that reaches the machine from outside. Replaying inputs at their clock counts replays the run. */
export type Input =
  | { readonly kind: 'register'; readonly name: RegisterName; readonly value: number }
  /** Changes ROM too. I/O registers are written as the CPU would write them. */
  | { readonly kind: 'memory'; readonly address: number; readonly bytes: readonly number[] }
  | { readonly kind: 'nmi' }
  | { readonly kind: 'reset'; readonly hot: boolean };
