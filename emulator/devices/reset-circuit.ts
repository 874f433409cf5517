import type { Core } from '../peripherals/core';

/** The #RESET and #NMI pins. A reset waits for the end of the instruction word that is under way. */
export class ResetCircuit {
  private readonly state: { pending: 'cold' | 'hot' | null };
  /** While #RESET is low the CPU stands still. */
  held = false;

  constructor(private readonly core: Pick<Core, 'store' | 'cpu' | 'pins'>) {
    const { store, cpu, pins } = core;
    const [nmi, reset] = [pins.pin('NMI'), pins.pin('RESET')];
    this.state = store.track('reset', { pending: null });
    store.afterRestore(() => (this.held = reset.level === 0));
    nmi.changed.on((level) => {
      if (level === 0 && !this.held) cpu.raiseNmi();
    });
    reset.changed.on((level) => {
      this.held = level === 0;
      this.request(nmi.level === 0);
    });
  }

  request(hot: boolean): void {
    // A hot start cannot bring back what a cold one, due at the same time, clears.
    this.state.pending = hot && this.state.pending !== 'cold' ? 'hot' : 'cold';
    this.core.cpu.counter.endSlice();
  }

  /** Hands over the reset that is due, once. */
  take(): 'cold' | 'hot' | null {
    const { pending } = this.state;
    this.state.pending = null;
    return pending;
  }
}
