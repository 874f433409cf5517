import type { Field } from '../../registers/io-registers';
import { Signal } from '../../signal';
import type { Core } from '../core';

const FIELDS = ['RPC2', 'RPC1', 'RPC0', 'RRA', 'RPRC'] as const;
const SELF_REFRESH_PRECHARGE = 6;

/** Asks for the bus to refresh DRAM: on each underflow of 8-bit timer 0, and around a self-refresh. */
export class Refresh {
  /** `due` has become true. */
  readonly requested = new Signal();
  private readonly fields: Record<(typeof FIELDS)[number], Field>;
  private readonly underflow: Signal;
  private readonly state: { underflowed: boolean; inSelfRefresh: boolean };

  constructor({ store, io, cpu, itc }: Pick<Core, 'store' | 'io' | 'cpu' | 'itc'>) {
    this.state = store.track('refresh', { underflowed: false, inSelfRefresh: false });
    this.fields = io.fields(FIELDS);
    this.underflow = itc.source('8TU0');
    const wanted = (): boolean => this.method === 'timer' && (cpu.mode === 'running' || cpu.mode === 'halt');
    this.underflow.listen({
      wanted,
      notify: () => {
        if (!wanted()) return;
        this.state.underflowed = true;
        this.requested.emit();
      },
    });
    cpu.modeChanged.on(() => {
      if (this.method === 'timer') this.underflow.demandChanged();
    });
    this.fields.RPC2.register.afterWrite(() => {
      this.state.underflowed &&= this.method === 'timer';
      this.underflow.demandChanged();
      if (this.due) this.requested.emit();
    });
  }

  get method(): 'none' | 'timer' | 'self' {
    if (!this.fields.RPC2.isSet) return 'none';
    return this.fields.RPC1.isSet ? 'self' : 'timer';
  }

  get due(): boolean {
    return this.state.underflowed || this.state.inSelfRefresh !== (this.method === 'self');
  }

  reset(): void {
    this.state.underflowed = false;
    this.state.inSelfRefresh = this.method === 'self';
    this.underflow.demandChanged();
  }

  /** Starts what is due, and returns its length in bus cycles. */
  serve(): number {
    const { state } = this;
    const { RPC0, RRA, RPRC } = this.fields;
    const lead = 1 + (RPC0.value + 1);
    if (state.inSelfRefresh !== (this.method === 'self')) {
      state.inSelfRefresh = !state.inSelfRefresh;
      return state.inSelfRefresh ? lead : SELF_REFRESH_PRECHARGE;
    }
    state.underflowed = false;
    return lead + (RRA.value + 2) + (RPRC.value + 1);
  }
}
