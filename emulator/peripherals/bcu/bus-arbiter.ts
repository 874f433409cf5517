import { watchBus } from '../../checks/watch-bus';
import { BUDGET, REQUEST_LEVEL } from '../../cpu/registers';
import type { PinFunction } from '../../pins/pin';
import type { Field } from '../../registers/io-registers';
import type { BusMaster, Core, Peripheral } from '../core';
import { Refresh } from './refresh';
import { WaitInput } from './wait-input';

type Owner = 'chip' | 'leaving' | 'outside' | 'returning';

/** Takes the bus from the CPU and DMA: for DRAM refresh, for #WAIT and for an external master. */
export class BusArbiter implements BusMaster, Peripheral {
  /** `owed` is in CPU clocks. */
  private readonly state: { owner: Owner; acknowledged: boolean; owed: number };
  private readonly refresh: Refresh;
  private readonly wait: WaitInput;
  private readonly watcher: Peripheral;
  private readonly allowsMaster: Field;
  private readonly powersDown: Field;
  private readonly request: PinFunction;
  private readonly acknowledge: PinFunction;
  private readonly busGet: PinFunction;

  constructor(private readonly core: Omit<Core, 'arena' | 'prescaler'>) {
    const { store, io, bus, cpu, pins, itc } = core;
    this.state = store.track('bus arbiter', { owner: 'chip', acknowledged: false, owed: 0 });
    this.refresh = new Refresh(core);
    this.wait = new WaitInput(core, (clocks) => this.stall(clocks));
    this.watcher = watchBus(core, this.refresh);
    this.allowsMaster = io.field('SEMAS');
    this.powersDown = io.field('SEPD');
    this.request = pins.function('#BUSREQ');
    this.acknowledge = pins.function('#BUSACK').drive(() => (this.state.acknowledged ? 0 : 1));
    this.busGet = pins
      .function('#BUSGET')
      .drive(() => (this.refresh.due || cpu.s[REQUEST_LEVEL] > 0 || itc.idmaRequest ? 0 : 1));

    const followRequest = (): void => {
      if (this.requested) cpu.counter.endSlice();
    };
    this.request.changed.listen({ wanted: () => this.heedsRequests, notify: followRequest });
    this.allowsMaster.register.afterWrite(() => {
      this.request.changed.demandChanged();
      this.busGet.outputChanged();
      followRequest();
    });
    this.refresh.requested.on(() => {
      this.busGet.outputChanged();
      cpu.counter.endSlice();
    });
    itc.changed.on(() => this.busGet.outputChanged());
    cpu.modeChanged.on(() => {
      if (cpu.mode === 'running') return;
      this.occupy(bus.sequence.interrupt());
      // With the bus clock stopped there will be no turn in which to do this.
      if (this.wait.phase === 'finishing') this.wait.hold();
    });
  }

  /** While true, neither the CPU nor DMA gets the bus, and only time passes. */
  get held(): boolean {
    return this.wait.phase === 'holding' || (this.state.owner === 'outside' && this.requested);
  }

  get wantsBus(): boolean {
    const { owed, owner } = this.state;
    return owed > 0 || owner !== 'chip' || this.wait.phase !== 'idle' || this.refresh.due || this.requested;
  }

  useBus(): void {
    const { state } = this;
    const { s } = this.core.cpu;
    if (this.wait.phase === 'finishing') {
      this.wait.hold();
      return;
    }
    if (state.owed === 0) {
      // Starting something ends the slice, so its clocks pass on the next turn.
      this.startNext();
      return;
    }
    const clocks = Math.min(state.owed, s[BUDGET]);
    s[BUDGET] -= clocks;
    state.owed -= clocks;
    if (state.owed > 0 || state.owner === 'chip') return;
    this.core.bus.catchUp();
    this.handOver(state.owner === 'leaving' ? 'outside' : 'chip');
  }

  reset(hot: boolean): void {
    this.core.bus.sequence.interrupt();
    this.refresh.reset();
    this.wait.reset();
    this.watcher.reset(hot);
    this.state.owed = 0;
    this.handOver('chip');
    this.request.changed.demandChanged();
    this.busGet.outputChanged();
  }

  private get heedsRequests(): boolean {
    return this.allowsMaster.isSet || this.powersDown.isSet;
  }

  private get requested(): boolean {
    return this.heedsRequests && this.request.level === 0;
  }

  private startNext(): void {
    const precharge = this.core.bus.sequence.interrupt();
    if (this.state.owner === 'chip' && this.refresh.due) {
      this.occupy(precharge + this.refresh.serve());
      this.busGet.outputChanged();
    } else {
      this.state.owner = this.state.owner === 'chip' ? 'leaving' : 'returning';
      this.occupy(precharge + 1);
    }
  }

  private handOver(owner: 'chip' | 'outside'): void {
    this.state.owner = owner;
    this.state.acknowledged = owner === 'outside' && this.allowsMaster.isSet;
    this.acknowledge.outputChanged();
  }

  private occupy(busCycles: number): void {
    this.stall(busCycles * this.core.board.busRatio);
  }

  private stall(clocks: number): void {
    this.state.owed += clocks;
    this.core.cpu.counter.endSlice();
  }
}
