export interface Fault {
  readonly reason: 'fault';
  readonly kind: 'undefined-instruction' | 'delay-slot' | 'no-memory';
  /** The PC stays here. */
  readonly address: number;
  readonly message: string;
}

/** Why the machine returned from `run` or `step`. */
export type Stop =
  | { readonly reason: 'limit' }
  | { readonly reason: 'breakpoint' }
  /** A debugger has seen something that it watches for; the instruction or DMA unit that did it is done. */
  | { readonly reason: 'trigger' }
  /** The firmware itself asked for a stop. */
  | { readonly reason: 'brk' }
  | { readonly reason: 'exit'; readonly code: number }
  | Fault
  /** Standby that only an input can end. */
  | { readonly reason: 'stuck' };
